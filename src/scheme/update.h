/* The conservative update of a row, and the convex combinations of a Runge-Kutta stage. */
#ifndef RAP_SCHEME_UPDATE_H
#define RAP_SCHEME_UPDATE_H

#include "scheme/faces.h"

/* One row of a strip. Pointers are at its cell 0, or face 0, of plane 0. */
typedef struct {
    const double *from, *base; /* base may be NULL */
    double *result, *kept;     /* kept may be NULL */
    ptrdiff_t stride;
    double result_weight, kept_weight;
    const double *flux_x, *flux_below, *flux_above; /* all zeros along an axis of one cell */
    double ratio[AXES];                             /* dt / dx, times the density unit */
    double dt;
    const double *per_radius, *vx; /* for the geometric source; per_radius may be NULL */
} update_row;

INLINE void update_plane(const update_row *row, int plane, int flux_plane, int at) {
    const ptrdiff_t cell = plane * row->stride + at;
    const ptrdiff_t face = (ptrdiff_t)flux_plane * PITCH + at;
    const real u = load(row->from + cell);
    real loss =
        rounded(row->ratio[AXIS_X] * (load(row->flux_x + face + 1) - load(row->flux_x + face))) +
        rounded(row->ratio[AXIS_Y] * (load(row->flux_above + face) - load(row->flux_below + face)));
    if (row->per_radius) {
        const real radial_flux = plane == PLANE_E ? load(row->from + PLANE_MX * row->stride + at)
                                                  : u * load(row->vx + at);
        loss += row->dt * load(row->per_radius + at) * radial_flux;
    }
    real result = u - loss;
    if (row->base) {
        /* Unlike a base + b result, this is exact where the two are equal. */
        const real base = load(row->base + cell);
        if (row->kept)
            store(row->kept + cell, base + row->kept_weight * (result - base));
        result = base + row->result_weight * (result - base);
    }
    store(row->result + cell, result);
}

OUTLINE void update_cells(const update_row *what, int tracers, const batch *cells) {
    const update_row row = *what;
    for (int k = 0; k < cells->count; k++) {
        const int at = cells->at[k];
        UNROLL for (int plane = PLANE_D; plane <= PLANE_E; plane++) {
            update_plane(&row, plane, CELL_D + plane, at);
        }
    }
    for (int tracer = 0; tracer < tracers; tracer++)
        for (int k = 0; k < cells->count; k++)
            update_plane(&row, PLANE_TRACERS + tracer, FLUX_TRACERS + tracer, cells->at[k]);
}

/* Copies these vectors of every plane from the row below. `row` is cell 0 of the strip. */
INLINE void repeat_row_below(const field *f, double *row, vector_set set) {
    const ptrdiff_t plane_stride = f->plane_stride;
    const ptrdiff_t row_stride = f->row_stride;
    for (; set; set &= set - 1) {
        double *cell = row + first_cell(set);
        for (int plane = 0; plane < f->planes; plane++, cell += plane_stride)
            store(cell, load(cell - row_stride));
    }
}

#endif
