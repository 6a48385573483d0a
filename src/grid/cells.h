/* The cells of a field, by index. A field counts them from its patch's first. */
#ifndef RAP_GRID_CELLS_H
#define RAP_GRID_CELLS_H

#include "scheme/field.h"
#include "setup/setup.h"

_Static_assert(PLANE_E - PLANE_MX == VELOCITY_COMPONENTS,
               "each component of the momentum has a plane");

static inline index_box field_box(const field *f) {
    return box_sized(f->cells);
}

/* From a cell to the next along the axis. */
static inline ptrdiff_t field_step(const field *f, axis a) {
    const ptrdiff_t steps[] = {[AXIS_X] = 1, [AXIS_Y] = f->row_stride};
    _Static_assert(sizeof steps == AXES * sizeof *steps, "an axis has no stride");
    return steps[a];
}

static inline double *field_at(const field *f, int plane, cell_index c) {
    double *place = f->origin + plane * f->plane_stride;
    for (axis a = AXIS_X; a < AXES; a++)
        place += c.at[a] * field_step(f, a);
    return place;
}

/* The plane of the momentum along an axis. */
static inline int momentum_plane(axis a) {
    return PLANE_MX + (int)a;
}

static inline conserved field_conserved(const field *f, cell_index c) {
    return (conserved){.D = *field_at(f, PLANE_D, c),
                       .mx = *field_at(f, PLANE_MX, c),
                       .my = *field_at(f, PLANE_MY, c),
                       .E = *field_at(f, PLANE_E, c)};
}

/* Writes all planes but theta. */
void field_put_state(const field *f, cell_index c, eos gas, const point_state *state);

/* Between a plane and an array of the field's cells in the order of its box. */
void field_to_array(const field *f, int plane, double *values);
void field_from_array(const field *f, int plane, const double *values);

#endif
