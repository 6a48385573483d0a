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

/* What flows out, by the planes of the faces that follow the cell and of those before it. */
INLINE real outflow(const update_row *row, int after, int before, int at) {
    return even_sum(row->ratio[AXIS_X] * (window_value(row->flux_x, after, at + 1) -
                                          window_value(row->flux_x, before, at)),
                    row->ratio[AXIS_Y] * (window_value(row->flux_above, after, at) -
                                          window_value(row->flux_below, before, at)));
}

INLINE real euler_step(const update_row *row, int plane, int at) {
    const real u = load(row->from + plane * row->stride + at);
    real loss = outflow(row, CELL_D + plane, CELL_D + plane, at);
    if (row->per_radius) {
        const real radial_flux = plane == PLANE_E ? load(row->from + PLANE_MX * row->stride + at)
                                                  : u * window_value(row->window, CELL_V, at);
        loss += row->dt * load(row->per_radius + at) * radial_flux;
    }
    if (plane == PLANE_MX || plane == PLANE_MY)
        loss = choose(magnitude(loss) < momentum_resolution(row, at), splat(0), loss);
    return u - loss;
}

/* Stores an Euler step, combined with the base if there is one. */
INLINE void combine(const update_row *row, ptrdiff_t cell, real stepped, real result_weight,
                    real kept_weight) {
    if (row->base) {
        /* Unlike a base + b stepped, this is exact where the two are equal. */
        const real base = load(row->base + cell);
        if (row->kept)
            store(row->kept + cell, base + kept_weight * (stepped - base));
        stepped = base + result_weight * (stepped - base);
    }
    store(row->result + cell, stepped);
}

/* A tracer is combined by mass. The margin keeps rounding from carrying it past either end. */
INLINE real share_of_mass(double weight, real stepped, real base) {
    return (1 - ROUNDING_MARGIN) * weight * stepped / (weight * stepped + (1 - weight) * base);
}

/* The geometric source scales D and D Y alike, and so leaves Y alone. */
INLINE void update_tracers(const update_row *row, int tracers, int at) {
    const real D = euler_step(row, PLANE_D, at);
    const real base = row->base ? load(row->base + at) : D;
    const real result_share = share_of_mass(row->result_weight, D, base);
    const real kept_share = share_of_mass(row->kept_weight, D, base);
    for (int tracer = 0; tracer < tracers; tracer++) {
        const ptrdiff_t cell = (PLANE_TRACERS + tracer) * row->stride + at;
        const real loss =
            outflow(row, tracer_flux_plane(tracer, LEFT), tracer_flux_plane(tracer, RIGHT), at);
        combine(row, cell, load(row->from + cell) - loss / D, result_share, kept_share);
    }
}

OUTLINE void update_cells(const update_row *what, int tracers, const batch *cells) {
    const update_row row = *what;
    for (int k = 0; k < cells->count; k++) {
        const int at = cells->at[k];
        UNROLL for (int plane = PLANE_D; plane <= PLANE_E; plane++) {
            combine(&row, plane * row.stride + at, euler_step(&row, plane, at),
                    splat(row.result_weight), splat(row.kept_weight));
        }
    }
    for (int k = 0; tracers > 0 && k < cells->count; k++)
        update_tracers(&row, tracers, cells->at[k]);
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
