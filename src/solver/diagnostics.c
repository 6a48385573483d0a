/* Reading the state out: fields, totals and errors. */
#include "base/metric.h"
#include "grid/reduce.h"
#include "setup/terms.h"
#include "solver/internal.h"

int solver_plane_of(const solver *v, quantity what) {
    if (what >= QUANTITY_TRACER)
        return tracer_plane(v->setup->velocities, (int)(what - QUANTITY_TRACER));
    return what >= QUANTITY_D ? PLANE_D + (int)(what - QUANTITY_D)
                              : PLANE_RHO + (int)(what - QUANTITY_RHO);
}

const field *solver_primitive_planes(solver *v) {
    v->method.kernels->to_primitive(&v->method, &v->state, &v->spare[0]);
    return &v->spare[0];
}

double *solver_read(solver *v, quantity what) {
    const field *from = what < QUANTITY_D ? solver_primitive_planes(v) : &v->state;
    double *values = v->spare[1].memory;
    field_to_array(from, solver_plane_of(v, what), values);
    return values;
}

/* Collective. Rank 0 alone brings what came in before the last start or restore. */
static void reduce_inflow(const solver *v, running_sum sums[SIDES][BUDGETS]) {
    if (v->grid->rank > 0)
        memset(sums, 0, SIDES * sizeof *sums);
    for (side where = SIDE_LEFT; where < SIDES; where++)
        for (way_in way = WAY_INLET; setup_boundary_is_open(v->setup, where) && way < WAYS_IN;
             way++)
            for (budget what = BUDGET_D; what < BUDGETS; what++)
                running_sum_merge(&sums[where][what], &v->inflow.sums[where][way][what]);
    reduce_running_sums(v->grid->comm, (running_sum *)sums, SIDES * BUDGETS);
}

/* Likewise. */
static void reduce_gains(const solver *v, running_sum sums[ACCOUNTS][BUDGETS]) {
    if (v->grid->rank > 0)
        memset(sums, 0, ACCOUNTS * sizeof *sums);
    for (account k = 0; k < ACCOUNTS; k++)
        for (budget what = BUDGET_D; what < BUDGETS; what++)
            running_sum_merge(&sums[k][what], &v->gains[k][what]);
    reduce_running_sums(v->grid->comm, (running_sum *)sums, ACCOUNTS * BUDGETS);
}

void solver_reduce_ways_in(const solver *v, side where, double energy[WAYS_IN]) {
    running_sum sums[WAYS_IN];
    for (way_in way = WAY_INLET; way < WAYS_IN; way++)
        sums[way] = v->inflow.sums[where][way][BUDGET_E];
    reduce_running_sums(v->grid->comm, sums, WAYS_IN);
    for (way_in way = WAY_INLET; way < WAYS_IN; way++)
        energy[way] = running_sum_value(&sums[way]);
}

solver_progress solver_reduce_progress(const solver *v) {
    int64_t counts[] = {v->counts.limited_states, v->counts.limited_fluxes,
                        v->counts.nonfinite_states, v->counts.clipped_momenta,
                        v->counts.limited_sources};
    reduce_count(v->grid->comm, counts, 5);
    solver_progress progress = v->progress;
    progress.limited_states += counts[0];
    progress.limited_fluxes += counts[1];
    progress.nonfinite_states += counts[2];
    progress.clipped_momenta += counts[3];
    progress.limited_sources += counts[4];
    progress.density_unit = v->method.density_unit;
    memcpy(progress.tracer_min, v->method.tracer_min, sizeof progress.tracer_min);
    memcpy(progress.tracer_max, v->method.tracer_max, sizeof progress.tracer_max);
    reduce_inflow(v, progress.inflow);
    if (v->forcing)
        reduce_gains(v, progress.gains);
    return progress;
}

/* The greatest sign * value. Separate maxima let the loop vectorise. */
static double greatest_of(const double *values, int count, double sign) {
    enum { WAYS = 4 };
    double most[WAYS] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    int i = 0;
    for (; i + WAYS <= count; i += WAYS)
        for (int k = 0; k < WAYS; k++)
            most[k] = greater(sign * values[i + k], most[k]);
    for (; i < count; i++)
        most[0] = greater(sign * values[i], most[0]);
    return greater(greater(most[0], most[1]), greater(most[2], most[3]));
}

static double greatest_in(const field *f, int plane, double sign) {
    double most = -INFINITY;
    FOR_EACH_CELL (first, box_rows(field_box(f)))
        most = greater(greatest_of(field_at(f, plane, first), f->cells[AXIS_X], sign), most);
    return most;
}

const double *solver_weigh_row(const solver *v, cell_index first, const double *row,
                               double *weighted) {
    if (mesh_is_uniform_plane(&v->grid->mesh))
        return row;
    double across = 1;
    for (axis a = AXIS_X + 1; a < AXES; a++)
        across *= metric_plane(v->method.metric[a], METRIC_WEIGHT)[first.at[a]];
    const double *along = metric_plane(v->method.metric[AXIS_X], METRIC_WEIGHT);
    for (int i = 0; i < v->state.cells[AXIS_X]; i++)
        weighted[i] = row[i] * (along[i] * across);
    return weighted;
}

double solver_common_volume(const solver *v) {
    const mesh *m = &v->grid->mesh;
    double volume = 1;
    for (axis a = AXIS_X; a < AXES && mesh_is_uniform_plane(m); a++)
        volume *= mesh_spacing(m, a);
    return volume;
}

/* In place of a plane: mz times the distance from the axis. */
enum { ANGULAR_MOMENTUM = -1 };

/* A row of a plane of the state, times D if it is a tracer, and times the cells' volumes unless
 * they are all the same. It may be in the second spare. */
static const double *weighted_row(const solver *v, int plane, cell_index first) {
    const int nx = v->state.cells[AXIS_X];
    const double *row = field_at(&v->state, plane == ANGULAR_MOMENTUM ? PLANE_MZ : plane, first);
    double *weighted = v->spare[1].memory;
    if (plane == ANGULAR_MOMENTUM) {
        const mesh *m = &v->grid->mesh;
        const cell_index place = box_to_global(v->grid->patch, first);
        const double across = mesh_arm(m, AXIS_Y, place.at[AXIS_Y] + 0.5);
        for (int i = 0; i < nx; i++)
            weighted[i] = row[i] * (mesh_arm(m, AXIS_X, place.at[AXIS_X] + i + 0.5) * across);
        row = weighted;
    } else if (plane > theta_plane(v->setup->velocities)) {
        for (int i = 0; i < nx; i++)
            weighted[i] = row[i] * field_at(&v->state, PLANE_D, first)[i];
        row = weighted;
    }
    return solver_weigh_row(v, first, row, weighted);
}

static double greatest_weighted_energy(const solver *v) {
    double most = 0;
    FOR_EACH_CELL (first, box_rows(field_box(&v->state)))
        most =
            greater(greatest_of(weighted_row(v, PLANE_E, first), v->state.cells[AXIS_X], 1), most);
    return most;
}

/* Collective. No term of a weighted row exceeds `largest`. */
static double integrate(solver *v, int plane, double largest) {
    const mesh *m = &v->grid->mesh;
    exact_sum sum = exact_sum_start(largest, mesh_size(m));
    FOR_EACH_CELL (first, box_rows(field_box(&v->state)))
        exact_sum_add(&sum, weighted_row(v, plane, first), v->state.cells[AXIS_X]);
    return reduce_exact_sum(v->grid->comm, &sum) * solver_common_volume(v);
}

/* Gas in orbit breaks up into rings where p / rho is below this share of vz^2 dR / R, with dR the
 * change across the cell in the distance R from the axis. The share is measured. */
static const double COLD_ORBIT = 0.1;

/* Collective. `w` holds the primitive planes. */
static int64_t count_cold_orbits(const solver *v, const field *w) {
    const mesh *m = &v->grid->mesh;
    if (v->setup->velocities == 2 || m->geometry == GEOMETRY_CARTESIAN ||
        !setup_has_term(v->setup, TERM_GRAVITY))
        return 0;
    int64_t count = 0;
    FOR_EACH_CELL (c, field_box(w)) {
        double spread = 0;
        for (axis a = AXIS_X; a < AXES; a++)
            if (mesh_is_curved(m, a))
                spread =
                    greater(fabs(metric_plane(v->method.metric[a], METRIC_FACE_ARM + 1)[c.at[a]] -
                                 metric_plane(v->method.metric[a], METRIC_FACE_ARM)[c.at[a]]),
                            spread);
        const double vz = *field_at(w, PLANE_VZ, c);
        count +=
            *field_at(w, PLANE_P, c) < COLD_ORBIT * spread * vz * vz * *field_at(w, PLANE_RHO, c);
    }
    reduce_count(v->grid->comm, &count, 1);
    return count;
}

solver_totals solver_reduce_totals(solver *v) {
    const field *w = solver_primitive_planes(v);
    double most[] = {greatest_in(w, PLANE_RHO, -1), greatest_in(w, PLANE_P, -1),
                     greatest_in(w, PLANE_LORENTZ, 1), greatest_weighted_energy(v)};
    reduce_max(v->grid->comm, most, 4);
    /* In an admissible state E exceeds D and |m|. */
    const double energy = most[3];
    solver_totals totals = {.min_rho = -most[0], .min_p = -most[1], .max_lorentz = most[2]};
    totals.cold_orbits = count_cold_orbits(v, w);
    totals.D = integrate(v, PLANE_D, energy);
    const int velocities = v->setup->velocities;
    for (axis a = AXIS_X; (int)a < velocities; a++)
        totals.momentum[a] = integrate(v, momentum_plane(a), energy);
    if (velocities == 3 && v->grid->mesh.geometry != GEOMETRY_CARTESIAN)
        totals.angular_momentum =
            integrate(v, ANGULAR_MOMENTUM, energy * v->grid->mesh.max[AXIS_X]);
    totals.E = integrate(v, PLANE_E, energy);
    for (int k = 0; k < v->setup->tracers; k++) {
        const double value = fmax(fabs(v->method.tracer_min[k]), fabs(v->method.tracer_max[k]));
        totals.tracers[k] = integrate(v, tracer_plane(velocities, k), value * energy);
    }
    totals.cold_cells =
        v->method.kernels->count_cold(&v->method, &v->state, v->bounds, &v->spare[0]);
    reduce_count(v->grid->comm, &totals.cold_cells, 1);
    return totals;
}

/* Turns the patch's densities into their absolute errors. */
static rap_status subtract_exact(const solver *v, double *rho, rap_error *error) {
    point_row row = {.time = v->progress.time};
    point_state exact[ROW_POINTS];
    FOR_EACH_CELL (c, v->grid->patch) {
        const int point = point_row_follow(&row, &v->grid->mesh, v->grid->patch, c);
        if (point == 0)
            TRY(setup_exact_row(v->setup, &row, exact, error));
        *rho = fabs(*rho - exact[point].flow.rho);
        rho++;
    }
    return RAP_OK;
}

rap_status solver_reduce_errors(solver *v, double *l1, double *linf, rap_error *error) {
    const grid *g = v->grid;
    double *errors = solver_read(v, QUANTITY_RHO);
    TRY(reduce_status(g->comm, subtract_exact(v, errors, error), error));
    const int cells = (int)box_size(g->patch);
    *linf = 0;
    for (int k = 0; k < cells; k++)
        *linf = fmax(*linf, errors[k]);
    reduce_max(g->comm, linf, 1);
    exact_sum sum = exact_sum_start(*linf, mesh_size(&g->mesh));
    exact_sum_add(&sum, errors, cells);
    *l1 = reduce_exact_sum(g->comm, &sum) / (double)mesh_size(&g->mesh);
    return RAP_OK;
}
