/* The variables of one patch, with ghost cells. */
#ifndef RAP_SCHEME_FIELD_H
#define RAP_SCHEME_FIELD_H

#include "base/mesh.h"

#include <stddef.h>

/* A state's planes are its conserved variables, theta = p / rho and its tracers. Theta is kept so
 * that a cell is recovered once a stage. A flow with two velocities has no PLANE_MZ. */
enum { PLANE_D, PLANE_MX, PLANE_MY, PLANE_E, PLANE_MZ };

static inline int momentum_plane(axis a) {
    return a == AXIS_Z ? PLANE_MZ : PLANE_MX + (int)a;
}

static inline int theta_plane(int velocities) {
    return velocities + 2;
}

static inline int tracer_plane(int velocities, int tracer) {
    return theta_plane(velocities) + 1 + tracer;
}

static inline int state_planes(int velocities, int tracers) {
    return tracer_plane(velocities, tracers);
}

/* Doubles in a cache line, and in the widest vector. */
enum { LINE = 8 };

/* Rows along x hold their planes one after another, and make up layers across z. There are GHOSTS
 * cells beyond each end of every axis along which the mesh extends; the corners are never used. */
typedef struct {
    int cells[AXES];
    int planes;
    ptrdiff_t plane_stride, row_stride, layer_stride;
    double *origin; /* the first cell of plane 0 */
    double *memory;
} field;

static inline index_box field_box(const field *f) {
    return box_sized(f->cells);
}

/* From a cell to the next along the axis. */
static inline ptrdiff_t field_step(const field *f, axis a) {
    return a == AXIS_X ? 1 : a == AXIS_Y ? f->row_stride : f->layer_stride;
}

/* A field counts its cells from its patch's first. */
static inline double *field_at(const field *f, int plane, cell_index c) {
    return f->origin + plane * f->plane_stride + c.at[AXIS_X] + c.at[AXIS_Y] * f->row_stride +
           c.at[AXIS_Z] * f->layer_stride;
}

/* Cell 0 of row j of the first layer. */
static inline double *field_row(const field *f, int plane, int j) {
    return field_at(f, plane, (cell_index){.at[AXIS_Y] = j});
}

size_t field_bytes(const int cells[AXES], int planes);

/* Zeroed; `memory` is NULL if the allocation fails. */
field field_new(const int cells[AXES], int planes);
/* Its two halves, for memory that is to hold other fields later, of at most so many field_bytes. */
double *field_reserve(size_t bytes);
field field_place(double *memory, const int cells[AXES], int planes);
void field_free(field *f);

#endif
