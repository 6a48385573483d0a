/* Recovering cells and finding their wave speeds, in a field's own units. */
#ifndef RAP_SCHEME_CELLS_H
#define RAP_SCHEME_CELLS_H

#include "physics/recovery.h"
#include "scheme/curvature.h"
#include "scheme/window.h"

/* Speed bounds, lane by lane. */
typedef struct {
    real speed[VELOCITIES], source_rate;
    mask inadmissible;
} lane_bounds;

/* Some cells of one row. */
typedef struct {
    double *first; /* cell 0 of plane 0 */
    ptrdiff_t stride;
    int count;                /* the lanes past it hold no cell */
    const double *per_radius; /* NULL unless the turning of the axes bounds the step */
    double spin_rate;         /* the source rate of a rotation at the speed of light, or 0 */
} cell_row;

/* A sphere of one row has no CFL condition along the angle, so a stage may turn by a tenth of a
 * radian at most. */
INLINE const double *radii_that_bound(const scheme *s, int first) {
    return s->mesh.geometry == GEOMETRY_SPHERICAL && !mesh_extends(&s->mesh, AXIS_Y)
               ? metric_plane(s->metric[AXIS_X], METRIC_PER_POSITION) + first
               : NULL;
}

/* No wave runs around the axis, but a rotation flings the gas outwards. It counts as a speed across
 * the narrowest cell. */
INLINE double spin_rate_of(const scheme *s) {
    double rate = 0;
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_is_curved(&s->mesh, a))
            rate = fmax(rate, 2 / s->least_width[a]);
    return rate;
}

INLINE real speed_along_x(flow f, thermal heat) {
    return spectral_radius(f.vx, flow_sound_cone(f, heat));
}

INLINE void bound_recovered(eos gas, cell_row row, const batch *cells, const recovery *found,
                            lane_bounds *bounds_so_far) {
    lane_bounds so_far = *bounds_so_far;
    for (int k = 0; k < cells->count; k++) {
        const int at = cells->at[k];
        const mask present = first_lanes(row.count - at);
        const conserved u = load_conserved(row.first + at, row.stride);
        const thermal heat = eos_thermal(gas, found[k].theta);
        const flow f = conserved_to_flow(u, found[k].M2, heat);
        store(row.first + at + PLANE_THETA * row.stride, heat.theta);
        const real speed[VELOCITIES] = {speed_along_x(f, heat),
                                        speed_along_x(flow_swapped(f), heat),
                                        WITH_VZ(speed_along_x(flow_along_z(f), heat))};
        UNROLL for (int a = 0; a < VELOCITIES; a++) so_far.speed[a] =
            greater(choose(present, speed[a], splat(0)), so_far.speed[a]);
        so_far.inadmissible |= present & unless(heat.theta > 0);
        if (row.per_radius) {
            const real rate = 8 * magnitude(turning_rate(f.vy, load(row.per_radius + at)));
            so_far.source_rate = greater(choose(present, rate, splat(0)), so_far.source_rate);
        }
#if RAP_VELOCITIES == 3
        if (row.spin_rate > 0) {
            const real rate = row.spin_rate * magnitude(f.vz);
            so_far.source_rate = greater(choose(present, rate, splat(0)), so_far.source_rate);
        }
#endif
    }
    *bounds_so_far = so_far;
}

/* Every theta in every field comes from here, so that it is one function of the state. */
OUTLINE void recover_cells(eos gas, const cell_row *row, const batch *cells, lane_bounds *so_far) {
    recovery found[BATCH];
    for (int k = 0; k < cells->count; k++)
        recovery_pose(&found[k], load_conserved(row->first + cells->at[k], row->stride));
    recover(gas, found, cells->count);
    WITH_CONSTANT_GAS(gas, bound_recovered(gas, *row, cells, found, so_far));
}

INLINE speed_bounds bounds_of_lanes(const lane_bounds *lanes) {
    return (speed_bounds){.speed = {greatest_lane(lanes->speed[AXIS_X]),
                                    greatest_lane(lanes->speed[AXIS_Y]),
                                    WITH_VZ(greatest_lane(lanes->speed[AXIS_Z]))},
                          .source_rate = greatest_lane(lanes->source_rate),
                          .inadmissible = any(lanes->inadmissible)};
}

#endif
