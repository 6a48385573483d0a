/* The kernels for one instruction set and one number of velocities. The build compiles this file
 * for each, with RAP_KERNELS set to the name of the set and RAP_LANES to its width. */
#include "scheme/cold_count.h"
#include "scheme/stage.h"
#include "scheme/work_shares.h"

static speed_bounds advance(const scheme *s, const stage *what, limiter_counts *counts) {
    const unsigned mode = flush_subnormals();
    sweep w;
    sweep_open(&w, s, what);
    w.counts = *counts;
    forced_row forced;
    w.update.forced = forced_row_open(&forced, s, what->dt);
    sweep_patch(&w, advance_strip);
    *counts = w.counts;
    if (what->work)
        *what->work += tally_to_work(w.tally, LANES);
    restore_floating_point(mode);
    return bounds_of_lanes(&w.found);
}

static speed_bounds recover_field(const scheme *s, const field *f, bool on_patch) {
    const unsigned mode = flush_subnormals();
    lane_bounds found = {0};
    const int nx = f->cells[AXIS_X];
    FOR_EACH_CELL (start, box_rows(field_box(f))) {
        for (int first = 0; first < nx; first += BATCH * LANES) {
            const cell_row row = {.first = field_at(f, PLANE_D, start) + first,
                                  .stride = f->plane_stride,
                                  .count = at_most(BATCH * LANES, nx - first),
                                  .per_radius = on_patch ? radii_that_bound(s, first) : NULL,
                                  .spin_rate = spin_rate_of(s)};
            vector_set set = vectors_between(0, row.count);
            const batch cells = take_batch(&set);
            recover_cells(s->gas, &row, &cells, &found);
        }
    }
    restore_floating_point(mode);
    return bounds_of_lanes(&found);
}

static void to_primitive(const scheme *s, const field *f, const field *into) {
    const unsigned mode = flush_subnormals();
    FOR_EACH_CELL (row, box_rows(field_box(f))) {
        for (int i = 0; i < f->cells[AXIS_X]; i += LANES) {
            const primitive w = conserved_to_primitive(
                load_conserved(field_at(f, PLANE_D, row) + i, f->plane_stride),
                eos_thermal(s->gas, load(field_at(f, PLANE_THETA, row) + i)));
            const flow moving = primitive_to_flow(w);
            store(field_at(into, PLANE_RHO, row) + i, w.rho);
            store(field_at(into, PLANE_VX, row) + i, moving.vx);
            store(field_at(into, PLANE_VY, row) + i, moving.vy);
            store(field_at(into, PLANE_P, row) + i, w.p);
            store(field_at(into, PLANE_LORENTZ, row) + i, lorentz_factor(w));
            WITH_VZ(store(field_at(into, PLANE_VZ, row) + i, moving.vz);)
        }
    }
    restore_floating_point(mode);
}

static int64_t count_cold(const scheme *s, const field *f, speed_bounds bounds,
                          const field *scratch) {
    const unsigned mode = flush_subnormals();
    const stage nominal = {.from = f,
                           .result.into = scratch,
                           .dt = s->options.cfl / scheme_rate(s, bounds),
                           .bounds = bounds};
    sweep w;
    sweep_open(&w, s, &nominal);
    sweep_patch(&w, count_cold_strip);
    restore_floating_point(mode);
    return w.cold_cells;
}

static void map_work(const scheme *s, const field *f, const field *into) {
    const stage nominal = {.from = f, .result.into = into, .bounds = bounds_of_light()};
    sweep w;
    sweep_open(&w, s, &nominal);
    sweep_patch(&w, map_strip);
}

#define DEFINE_KERNELS(set, count) DEFINE_NAMED_KERNELS(set, count)
#define DEFINE_NAMED_KERNELS(set, count)                                                           \
    const kernels kernels_##set##_##count = {.name = #set,                                         \
                                             .lanes = LANES,                                       \
                                             .velocities = (count),                                \
                                             .workspace_bytes = workspace_bytes,                   \
                                             .advance = advance,                                   \
                                             .recover = recover_field,                             \
                                             .to_primitive = to_primitive,                         \
                                             .pace_heating = pace_heating,                         \
                                             .count_cold = count_cold,                             \
                                             .map_work = map_work}

DEFINE_KERNELS(RAP_KERNELS, RAP_VELOCITIES);
