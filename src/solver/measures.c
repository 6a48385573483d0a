/* The user's integrals, extremes and probes. */
#include "grid/reduce.h"
#include "solver/internal.h"

typedef struct {
    const solver *solver;
    const field *primitives;
    int index;
} measurement;

/* Of the cells along x from `first`, an index within the patch. */
static rap_status evaluate(const measurement *m, cell_index first, int count, double *values,
                           rap_error *error) {
    const solver *v = m->solver;
    double u[VELOCITY_COMPONENTS][ROW_POINTS];
    flow_row flow = {.rho = field_at(m->primitives, PLANE_RHO, first),
                     .p = field_at(m->primitives, PLANE_P, first)};
    const double *lorentz = field_at(m->primitives, PLANE_LORENTZ, first);
    const int velocities = v->setup->velocities;
    for (axis a = AXIS_X; (int)a < velocities; a++) {
        const double *velocity = field_at(m->primitives, velocity_plane(a), first);
        for (int i = 0; i < count; i++)
            u[a][i] = lorentz[i] * velocity[i];
        flow.u[a] = u[a];
    }
    for (int k = 0; k < v->setup->tracers; k++)
        flow.tracers[k] = field_at(&v->state, tracer_plane(velocities, k), first);
    const cell_index start = box_to_global(v->grid->patch, first);
    point_row row = {.count = count, .time = v->progress.time, .flow = &flow};
    for (axis a = AXIS_X; a < AXES; a++)
        for (int i = 0; i < count; i++)
            row.at[a][i] = mesh_centre(&v->grid->mesh, a, start.at[a] + (a == AXIS_X ? i : 0));
    return setup_measure_row(v->setup, m->index, &row, values, error);
}

/* Leaves `value` alone on the ranks that do not hold the cell. */
static rap_status evaluate_probe(const measurement *m, cell_index cell, double *value,
                                 rap_error *error) {
    const patch own = m->solver->grid->patch;
    for (axis a = AXIS_X; a < AXES; a++) {
        cell.at[a] -= own.first[a];
        if (cell.at[a] < 0 || cell.at[a] >= own.cells[a])
            return RAP_OK;
    }
    return evaluate(m, cell, 1, value, error);
}

/* Fills `values` with the patch's terms, and finds the greatest of what the kind compares. */
static rap_status evaluate_patch(const measurement *m, measure_kind kind, double *values,
                                 double *most, rap_error *error) {
    const int nx = m->primitives->cells[AXIS_X];
    const double sign = kind == MEASURE_LEAST ? -1 : 1;
    FOR_EACH_CELL (first, box_rows(field_box(m->primitives))) {
        for (cell_index c = first; c.at[AXIS_X] < nx; c.at[AXIS_X] += ROW_POINTS) {
            const int left = nx - c.at[AXIS_X];
            TRY(evaluate(m, c, left < ROW_POINTS ? left : ROW_POINTS, values + c.at[AXIS_X],
                         error));
        }
        if (kind == MEASURE_INTEGRAL)
            solver_weigh_row(m->solver, first, values, values);
        for (int i = 0; i < nx; i++)
            *most = greater(kind == MEASURE_INTEGRAL ? fabs(values[i]) : sign * values[i], *most);
        values += nx;
    }
    return RAP_OK;
}

static rap_status reduce_measure(const measurement *m, double *result, rap_error *error) {
    const solver *v = m->solver;
    const measure *what = &v->setup->measures[m->index];
    double most = -INFINITY, *values = v->spare[1].memory;
    TRY(reduce_status(v->grid->comm,
                      what->kind == MEASURE_PROBE
                          ? evaluate_probe(m, what->cell, &most, error)
                          : evaluate_patch(m, what->kind, values, &most, error),
                      error));
    reduce_max(v->grid->comm, &most, 1);
    /* Adding 0 settles the sign of a zero, which depends on the order of the comparisons. */
    *result = (what->kind == MEASURE_LEAST ? -most : most) + 0.0;
    if (what->kind != MEASURE_INTEGRAL)
        return RAP_OK;
    const int nx = v->state.cells[AXIS_X];
    exact_sum sum = exact_sum_start(most, mesh_size(&v->grid->mesh));
    for (int64_t done = 0; done < box_size(v->grid->patch); done += nx)
        exact_sum_add(&sum, values + done, nx);
    *result = reduce_exact_sum(v->grid->comm, &sum) * solver_common_volume(v);
    return RAP_OK;
}

void solver_reduce_measures(solver *v, double *values, rap_error *doubt) {
    if (v->setup->measure_count == 0)
        return;
    measurement m = {.solver = v, .primitives = solver_primitive_planes(v)};
    for (m.index = v->setup->measure_count - 1; m.index >= 0; m.index--)
        if (reduce_measure(&m, &values[m.index], doubt) != RAP_OK)
            values[m.index] = NAN;
}
