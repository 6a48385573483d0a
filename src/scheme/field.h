/* The variables of one patch, with ghost cells. */
#ifndef RAP_SCHEME_FIELD_H
#define RAP_SCHEME_FIELD_H

#include "base/mesh.h"

#include <stddef.h>

/* Theta = p / rho is a function of the four planes before it, kept so that a cell is recovered
 * once a stage. Tracer k is plane PLANE_TRACERS + k. */
enum { PLANE_D, PLANE_MX, PLANE_MY, PLANE_E, PLANE_THETA, PLANE_TRACERS };

/* Doubles in a cache line, and in the widest vector. */
enum { LINE = 8 };

/* Rows hold their planes one after another. There are GHOSTS cells beyond each end of every axis
 * along which the mesh extends; the corners are never used. */
typedef struct {
    int cells[AXES];
    int planes;
    ptrdiff_t plane_stride, row_stride;
    double *origin; /* cell (0, 0) of plane 0 */
    double *memory;
} field;

/* Cell 0 of row j. */
static inline double *field_row(const field *f, int plane, int j) {
    return f->origin + j * f->row_stride + plane * f->plane_stride;
}

size_t field_bytes(const int cells[AXES], int planes);

/* Zeroed; `memory` is NULL if there is no room. */
field field_new(const int cells[AXES], int planes);
/* Its two halves, for memory that is to hold other fields later, of at most so many field_bytes. */
double *field_reserve(size_t bytes);
field field_place(double *memory, const int cells[AXES], int planes);
void field_free(field *f);

#endif
