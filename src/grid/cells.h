/* Between the cells of a field and a setup's states, or plain arrays. */
#ifndef RAP_GRID_CELLS_H
#define RAP_GRID_CELLS_H

#include "scheme/field.h"
#include "setup/setup.h"

/* The planes of a setup's state. */
static inline int setup_planes(const setup *s) {
    return state_planes(s->velocities, s->tracers);
}

static inline conserved field_conserved(const field *f, cell_index c, int velocities) {
    return (conserved){.D = *field_at(f, PLANE_D, c),
                       .mx = *field_at(f, PLANE_MX, c),
                       .my = *field_at(f, PLANE_MY, c),
                       .E = *field_at(f, PLANE_E, c),
                       .mz = velocities == 3 ? *field_at(f, PLANE_MZ, c) : 0};
}

/* Writes all planes but theta. */
void field_put_state(const field *f, cell_index c, const setup *s, const point_state *state);

/* Between a plane and an array of the field's cells in the order of its box. */
void field_to_array(const field *f, int plane, double *values);
void field_from_array(const field *f, int plane, const double *values);

#endif
