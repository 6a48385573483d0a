/* The conservative update of a row, and the convex combinations of a Runge-Kutta stage. */
#ifndef RAP_SCHEME_UPDATE_H
#define RAP_SCHEME_UPDATE_H

#include "scheme/faces.h"
#include "scheme/source.h"

/* One row of a strip. Pointers are at its cell 0, or face 0, of plane 0. */
typedef struct {
    const double *from, *base; /* base may be NULL */
    double *result, *kept;     /* kept may be NULL */
    ptrdiff_t stride;
    double result_weight, kept_weight;
    const double *flux_x, *flux_below, *flux_above; /* all zeros along an axis of one cell */
    double ratio[AXES];                             /* dt / dx, times the density unit */
    double source_ratio;                            /* dt, likewise */
    double fastest_source;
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

INLINE quadruple euler_step(const update_row *row, int at) {
    quadruple loss;
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        loss.component[c] = outflow(row, CELL_D + c, CELL_D + c, at);
    }
    if (row->per_radius) {
        const real spreading = window_value(row->window, CELL_V, at) * load(row->per_radius + at);
        loss.u = add_scaled(loss.u, splat(row->source_ratio),
                            source_loss(load_conserved(row->window + at, PITCH),
                                        window_value(row->window, CELL_P, at), spreading,
                                        row->fastest_source));
    }
    const real resolution = momentum_resolution(row, at);
    loss.u.mx = choose(magnitude(loss.u.mx) < resolution, splat(0), loss.u.mx);
    loss.u.my = choose(magnitude(loss.u.my) < resolution, splat(0), loss.u.my);
    return (quadruple){
        .u = add_scaled(load_conserved(row->from + at, row->stride), splat(-1), loss.u)};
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
    const real D = euler_step(row, at).u.D;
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
        const quadruple stepped = euler_step(&row, at);
        UNROLL for (int plane = PLANE_D; plane <= PLANE_E; plane++) {
            combine(&row, plane * row.stride + at, stepped.component[plane],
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
