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
    double pressure_ratio;    /* the sum of the ratios along the axes on which the mesh extends */
    const double *window;     /* the same row, as the window holds it */
    const double *per_radius; /* NULL without a geometric source */
} update_row;

/* A momentum changes only by more than one rounding of the pressure in its flux could. D and E lose
 * such changes to their own rounding. A momentum of zero would keep them, and they would run far
 * ahead of every wave as ever smaller numbers, through rows that are otherwise the same. */
INLINE real momentum_resolution(const update_row *row, int at) {
    return DBL_EPSILON / 4 * row->pressure_ratio * window_value(row->window, CELL_P, at);
}

INLINE void update_plane(const update_row *row, int plane, int flux_plane, int at) {
    const ptrdiff_t cell = plane * row->stride + at;
    const real u = load(row->from + cell);
    real loss = rounded(row->ratio[AXIS_X] * (window_value(row->flux_x, flux_plane, at + 1) -
                                              window_value(row->flux_x, flux_plane, at))) +
                rounded(row->ratio[AXIS_Y] * (window_value(row->flux_above, flux_plane, at) -
                                              window_value(row->flux_below, flux_plane, at)));
    if (row->per_radius) {
        const real radial_flux = plane == PLANE_E ? load(row->from + PLANE_MX * row->stride + at)
                                                  : u * window_value(row->window, CELL_V, at);
        loss += row->dt * load(row->per_radius + at) * radial_flux;
    }
    if (plane == PLANE_MX || plane == PLANE_MY)
        loss = choose(magnitude(loss) < momentum_resolution(row, at), splat(0), loss);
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
