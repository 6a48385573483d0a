/* The conservative update of a row, and the convex combinations of a Runge-Kutta stage. */
#ifndef RAP_SCHEME_UPDATE_H
#define RAP_SCHEME_UPDATE_H

#include "scheme/curvature.h"
#include "scheme/faces.h"
#include "scheme/forcing.h"

/* One row of a strip. Pointers are at its cell 0, or face 0, of plane 0. */
typedef struct {
    const double *from, *base; /* base may be NULL */
    double *result, *kept;     /* kept may be NULL */
    ptrdiff_t stride;
    double result_weight, kept_weight;
    const double *flux_x, *flux_below, *flux_above; /* all zeros along an axis of one cell */
    double ratio[SLICE_AXES];                       /* dt / dx, times the density unit */
    double pressure_ratio; /* the sum of the ratios along the axes on which the mesh extends */
    const double *window;  /* the same row, as the window holds it */

    bool ignores_noise;
    bool has_outflow_z; /* `result` holds what flows out along z, by its planes */

    /* For a mesh that is curved or stretched. */
    geometry shape;
    metric_table metric[SLICE_AXES]; /* from this row's cell 0 */
    double dt, density_unit;
    uint8_t *clipped; /* a lane_set for each vector */

    forced_row *forced; /* NULL without sources and held cells */
} update_row;

/* A momentum changes only by more than one rounding of the pressure in its flux could. D and E lose
 * such changes to their own rounding. A momentum of zero would keep them, and they would run far
 * ahead of every wave as ever smaller numbers, through rows that are otherwise the same. */
INLINE real momentum_resolution(const update_row *row, int at) {
    return DBL_EPSILON / 4 * row->pressure_ratio * window_value(row->window, CELL_P, at);
}

/* The fluxes through a cell's two faces along an axis, by their planes. */
typedef struct {
    real after, before;
} flux_pair;

INLINE flux_pair fluxes_along(axis a, const update_row *row, int after, int before, int at) {
    return a == AXIS_X ? (flux_pair){.after = window_value(row->flux_x, after, at + 1),
                                     .before = window_value(row->flux_x, before, at)}
                       : (flux_pair){.after = window_value(row->flux_above, after, at),
                                     .before = window_value(row->flux_below, before, at)};
}

/* METRIC_MEAN and METRIC_SPREAD along each axis, times dt and the density unit. */
typedef struct {
    real mean[SLICE_AXES], spread[SLICE_AXES];
} cell_ratios;

INLINE real per_radius_at(const update_row *row, int at) {
    return load(metric_plane(row->metric[AXIS_X], METRIC_PER_POSITION) + at);
}

INLINE cell_ratios ratios_at(const update_row *row, int at) {
    const real length = splat(row->dt * row->density_unit);
    const real along_y =
        row->shape == GEOMETRY_SPHERICAL ? length * per_radius_at(row, at) : length;
    return (cell_ratios){
        .mean = {length * load(metric_plane(row->metric[AXIS_X], METRIC_MEAN) + at),
                 along_y * *metric_plane(row->metric[AXIS_Y], METRIC_MEAN)},
        .spread = {length * load(metric_plane(row->metric[AXIS_X], METRIC_SPREAD) + at),
                   along_y * *metric_plane(row->metric[AXIS_Y], METRIC_SPREAD)}};
}

/* What flows out along an axis. `ratios` is NULL on a uniform Cartesian mesh. */
INLINE real outflow_along(axis a, const update_row *row, const cell_ratios *ratios, flux_pair f) {
    if (!ratios)
        return row->ratio[a] * (f.after - f.before);
    return rounded(ratios->mean[a] * (f.after - f.before)) +
           ratios->spread[a] * (f.after + f.before);
}

/* The same for the momentum along that axis, against which the cell's side walls push with its
 * pressure. They balance in gas at rest, but for the rounding of p, which is that of E. */
INLINE real thrust_along(axis a, const update_row *row, const cell_ratios *ratios, flux_pair f,
                         int at) {
    const real p = window_value(row->window, CELL_P, at);
    const real thrust =
        outflow_along(a, row, ratios, (flux_pair){.after = f.after - p, .before = f.before - p});
    const real noise =
        32 * DBL_EPSILON * magnitude(ratios->spread[a]) * window_value(row->window, CELL_E, at);
    return choose(magnitude(thrust) < noise, splat(0), thrust);
}

/* The fluxes of mz on a curved mesh carry angular momentum, at their own distance from the axis. */
INLINE flux_pair at_arms(axis a, const update_row *row, flux_pair f, int at) {
    const double *before = metric_plane(row->metric[a], METRIC_FACE_ARM);
    const double *after = metric_plane(row->metric[a], METRIC_FACE_ARM + 1);
    return (flux_pair){.after = rounded(f.after * (a == AXIS_X ? load(after + at) : splat(*after))),
                       .before =
                           rounded(f.before * (a == AXIS_X ? load(before + at) : splat(*before)))};
}

/* What flows out along an axis, by the planes of the face that follows the cell and of that before
 * it. */
INLINE real outflow_of(axis a, const update_row *row, const cell_ratios *ratios, int after,
                       int before, int at) {
    flux_pair f = fluxes_along(a, row, after, before, at);
    if (HAS_VZ && ratios && after == PLANE_MZ && row->shape != GEOMETRY_CARTESIAN)
        f = at_arms(a, row, f, at);
    return ratios && after == CELL_M + (int)a ? thrust_along(a, row, ratios, f, at)
                                              : outflow_along(a, row, ratios, f);
}

/* The same along all axes, for a plane of the state. */
INLINE real outflow(const update_row *row, const cell_ratios *ratios, int plane, int after,
                    int before, int at) {
    const real along_x = outflow_of(AXIS_X, row, ratios, after, before, at);
    const real along_y = outflow_of(AXIS_Y, row, ratios, after, before, at);
    if (HAS_VZ && row->has_outflow_z)
        return even_sum_of_three(along_x, along_y, load(row->result + plane * row->stride + at));
    return even_sum(along_x, along_y);
}

INLINE void store_outflow_z(bool uniform, update_row row, int tracers, vector_set set) {
    for (; set; set &= set - 1) {
        const int at = first_cell(set);
        cell_ratios stretched;
        if (!uniform)
            stretched = ratios_at(&row, at);
        const cell_ratios *ratios = uniform ? NULL : &stretched;
        UNROLL for (int c = 0; c < COMPONENTS; c++) {
            store(row.result + plane_in_slice(AXIS_Z, c) * row.stride + at,
                  outflow_of(AXIS_Y, &row, ratios, c, c, at));
        }
        store(row.result + PLANE_THETA * row.stride + at, splat(0));
        for (int tracer = 0; tracer < tracers; tracer++)
            store(row.result + (PLANE_TRACERS + tracer) * row.stride + at,
                  outflow_of(AXIS_Y, &row, ratios, tracer_flux_plane(tracer, LEFT),
                             tracer_flux_plane(tracer, RIGHT), at));
    }
}

/* In a slice that rises along z, leaves in the result what flows out that way. */
OUTLINE void find_outflow_z(const update_row *row, int tracers, vector_set set) {
    if (row->metric[AXIS_X].values)
        store_outflow_z(false, *row, tracers, set);
    else
        store_outflow_z(true, *row, tracers, set);
}

/* The axes turn under a flow along the polar angle, and under a rotation. */
INLINE void add_turning(const update_row *row, int at, conserved *loss) {
    const double length = row->dt * row->density_unit;
    if (row->shape == GEOMETRY_SPHERICAL) {
        const real turn = length * turning_rate(window_value(row->window, CELL_V + AXIS_Y, at),
                                                per_radius_at(row, at));
        loss->mx -= turn * window_value(row->window, CELL_M + AXIS_Y, at);
        loss->my += turn * window_value(row->window, CELL_M + AXIS_X, at);
    }
#if RAP_VELOCITIES == 3
    if (row->shape != GEOMETRY_CARTESIAN) {
        const real flung =
            length * window_value(row->window, CELL_MZ, at) *
            turning_rate(window_value(row->window, CELL_VZ, at), per_radius_at(row, at));
        loss->mx -= flung;
        loss->my -= flung * *metric_plane(row->metric[AXIS_Y], METRIC_COTANGENT);
    }
#endif
}

INLINE real resolved(real change, real resolution) {
    return choose(magnitude(change) < resolution, splat(0), change);
}

/* Rounding makes noise in the fluxes, which sustains itself and spreads faster than light through
 * gas that could otherwise be copied. So the hybrid leaves a cell as it is if all of its change is
 * within this many roundings. That keeps it admissible. */
#define NOISE_ROUNDINGS 4

INLINE mask is_noise(conserved u, conserved loss, real resolution) {
    const double share = NOISE_ROUNDINGS * DBL_EPSILON;
    const mask keeps_mass = magnitude(loss.D) < share * u.D;
    if (!any(keeps_mass))
        return keeps_mass;
    const real momentum = VECTOR_SUM(magnitude(u.mx), magnitude(u.my), magnitude(u.mz));
    const real push = VECTOR_SUM(magnitude(loss.mx), magnitude(loss.my), magnitude(loss.mz));
    return keeps_mass & (magnitude(loss.E) < share * u.E) &
           (push < share * momentum + 4 * NOISE_ROUNDINGS * resolution);
}

INLINE variable_set euler_step(const update_row *row, const cell_ratios *ratios, int at) {
    variable_set loss;
    UNROLL for (int c = 0; c < COMPONENTS; c++) {
        loss.component[c] = outflow(row, ratios, c, c, c, at);
    }
    if (ratios)
        add_turning(row, at, &loss.u);
    const real resolution = momentum_resolution(row, at);
    loss.u.mx = resolved(loss.u.mx, resolution);
    loss.u.my = resolved(loss.u.my, resolution);
    WITH_VZ(loss.u.mz = resolved(loss.u.mz, resolution);)
    const conserved u = load_conserved(row->from + at, row->stride);
    const conserved stepped = add_scaled(u, splat(-1), loss.u);
    return (variable_set){.u = row->ignores_noise
                                   ? choose_conserved(is_noise(u, loss.u, resolution), u, stepped)
                                   : stepped};
}

/* Clips the momentum of an Euler step on a curved mesh where it must, and says where it did. */
INLINE mask keep_admissible(const update_row *row, int at, conserved *stepped, mask *orbits) {
    const conserved u = scaled(splat(1 / row->density_unit), *stepped);
    const real margin = clip_margin(load_conserved(row->window + at, PITCH));
    const mask doubt = needs_clip(u, margin);
    if (__builtin_expect(!any(doubt), 1))
        return doubt;
    conserved clipped = clip_momentum(row->shape, u, margin);
    if (HAS_VZ && row->forced)
        *orbits = clip_orbits(row->forced, row->shape, row->window, at, doubt, &u, &clipped);
    *stepped = choose_conserved(doubt, scaled(splat(row->density_unit), clipped), *stepped);
    return doubt & ((clipped.mx != u.mx) | (clipped.my != u.my) WITH_VZ(| (clipped.mz != u.mz)));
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

/* The fluxes have left the mass `carried`, and the sources D. */
INLINE void update_tracers(const update_row *row, const cell_ratios *ratios, int tracers,
                           real carried, real D, int at) {
    const real base = row->base ? load(row->base + at) : D;
    const real result_share = share_of_mass(row->result_weight, D, base);
    const real kept_share = share_of_mass(row->kept_weight, D, base);
    for (int tracer = 0; tracer < tracers; tracer++) {
        const ptrdiff_t cell = (PLANE_TRACERS + tracer) * row->stride + at;
        const real loss =
            outflow(row, ratios, PLANE_TRACERS + tracer, tracer_flux_plane(tracer, LEFT),
                    tracer_flux_plane(tracer, RIGHT), at);
        real stepped = load(row->from + cell) - loss / carried;
        if (row->forced)
            stepped = mix_injected(row->forced, tracer, at, stepped, carried, D);
        combine(row, cell, stepped, result_share, kept_share);
    }
}

INLINE void update_batch(bool uniform, bool forced, update_row row, int tracers,
                         const batch *cells) {
    if (!forced)
        row.forced = NULL;
    for (int k = 0; k < cells->count; k++) {
        const int at = cells->at[k];
        cell_ratios ratios;
        if (!uniform)
            ratios = ratios_at(&row, at);
        variable_set stepped = euler_step(&row, uniform ? NULL : &ratios, at);
        mask orbits = {0};
        if (!uniform && row.shape != GEOMETRY_CARTESIAN)
            row.clipped[at / LANES] =
                (uint8_t)lane_set(keep_admissible(&row, at, &stepped.u, &orbits));
        const real carried = stepped.u.D;
        if (forced)
            add_sources(row.forced, row.window, at, orbits, &stepped.u);
        UNROLL for (int plane = PLANE_D; plane < COMPONENTS; plane++) {
            combine(&row, plane * row.stride + at, stepped.component[plane],
                    splat(row.result_weight), splat(row.kept_weight));
        }
        if (tracers > 0)
            update_tracers(&row, uniform ? NULL : &ratios, tracers, carried, stepped.u.D, at);
        if (forced)
            hold_cells(row.forced, row.result, row.stride, tracers, at);
    }
}

OUTLINE void update_forced_cells(const update_row *row, int tracers, const batch *cells) {
    if (row->metric[AXIS_X].values)
        update_batch(false, true, *row, tracers, cells);
    else
        update_batch(true, true, *row, tracers, cells);
}

OUTLINE void update_cells(const update_row *row, int tracers, const batch *cells) {
    if (row->forced)
        update_forced_cells(row, tracers, cells);
    else if (row->metric[AXIS_X].values)
        update_batch(false, false, *row, tracers, cells);
    else
        update_batch(true, false, *row, tracers, cells);
}

/* Copies these vectors of every plane from the row below. `row` is cell 0 of the strip. */
INLINE void repeat_row_below(const field *f, double *row, vector_set set) {
    const ptrdiff_t plane_stride = f->plane_stride;
    const ptrdiff_t row_stride = f->row_stride;
    const int planes = f->planes;
    for (; set; set &= set - 1) {
        double *cell = row + first_cell(set);
        UNROLL for (int plane = 0; plane < PLANE_TRACERS; plane++, cell += plane_stride)
            store(cell, load(cell - row_stride));
        for (int plane = PLANE_TRACERS; plane < planes; plane++, cell += plane_stride)
            store(cell, load(cell - row_stride));
    }
}

#endif
