/* The kernels for one instruction set. The build compiles this file once for each, with
 * RAP_KERNELS set to its name and RAP_LANES to its width. */
#include "scheme/cold_count.h"
#include "scheme/sweep.h"
#include "scheme/work_shares.h"

/* The widest strip no wider than STRIP_VECTORS that splits the row evenly. */
static int strip_width(int cells) {
    const int vectors = (cells + LANES - 1) / LANES;
    const int strips = (vectors + STRIP_VECTORS - 1) / STRIP_VECTORS;
    return (vectors + strips - 1) / strips * LANES;
}

static int at_most(int limit, int count) {
    return count < limit ? count : limit;
}

static speed_bounds advance(const scheme *s, const stage *what, limiter_counts *counts) {
    const unsigned mode = flush_subnormals();
    sweep w;
    sweep_open(&w, s, what);
    w.counts = *counts;
    forced_row forced;
    w.update.forced = forced_row_open(&forced, s, what->dt);
    const int nx = s->patch.cells[AXIS_X];
    const int width = strip_width(nx);
    for (int first = 0; first < nx; first += width)
        sweep_strip(&w, first, at_most(width, nx - first));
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
    for (int j = 0; j < f->cells[AXIS_Y]; j++) {
        for (int first = 0; first < nx; first += BATCH * LANES) {
            const cell_row row = {.first = field_row(f, PLANE_D, j) + first,
                                  .stride = f->plane_stride,
                                  .count = at_most(BATCH * LANES, nx - first),
                                  .per_radius = on_patch ? radii_that_bound(s, first) : NULL};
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
    for (int j = 0; j < f->cells[AXIS_Y]; j++) {
        for (int i = 0; i < f->cells[AXIS_X]; i += LANES) {
            const primitive w = conserved_to_primitive(
                load_conserved(field_row(f, PLANE_D, j) + i, f->plane_stride),
                eos_thermal(s->gas, load(field_row(f, PLANE_THETA, j) + i)));
            const flow moving = primitive_to_flow(w);
            store(field_row(into, PLANE_RHO, j) + i, w.rho);
            store(field_row(into, PLANE_VX, j) + i, moving.vx);
            store(field_row(into, PLANE_VY, j) + i, moving.vy);
            store(field_row(into, PLANE_P, j) + i, w.p);
            store(field_row(into, PLANE_LORENTZ, j) + i, lorentz_factor(w));
        }
    }
    restore_floating_point(mode);
}

static int64_t count_cold(const scheme *s, const field *f, speed_bounds bounds) {
    const unsigned mode = flush_subnormals();
    const stage nominal = {
        .from = f, .dt = s->options.cfl / scheme_rate(s, bounds), .bounds = bounds};
    sweep w;
    sweep_open(&w, s, &nominal);
    int64_t count = 0;
    const int nx = s->patch.cells[AXIS_X];
    const int width = strip_width(nx);
    for (int first = 0; first < nx; first += width)
        count += cold_cells_in_strip(&w, first, at_most(width, nx - first));
    restore_floating_point(mode);
    return count;
}

static void map_work(const scheme *s, const field *f, const field *into) {
    const stage nominal = {.from = f};
    sweep w = {.method = s, .stage = &nominal};
    const int nx = s->patch.cells[AXIS_X];
    const int width = strip_width(nx);
    for (int first = 0; first < nx; first += width)
        map_strip(&w, first, at_most(width, nx - first), into);
}

#define DEFINE_KERNELS(set) DEFINE_NAMED_KERNELS(set)
#define DEFINE_NAMED_KERNELS(set)                                                                  \
    const kernels kernels_##set = {.name = #set,                                                   \
                                   .lanes = LANES,                                                 \
                                   .workspace_bytes = workspace_bytes,                             \
                                   .advance = advance,                                             \
                                   .recover = recover_field,                                       \
                                   .to_primitive = to_primitive,                                   \
                                   .pace_heating = pace_heating,                                   \
                                   .count_cold = count_cold,                                       \
                                   .map_work = map_work}

DEFINE_KERNELS(RAP_KERNELS);
