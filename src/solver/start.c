/* Filling a solver: from formulas, from primitive variables, or from a checkpoint's. */
#include "grid/reduce.h"
#include "solver/internal.h"

/* The power of 1000 nearest to the greatest density, so that densities near 1 have the unit 1. It
 * is rounded to a power of two, so that scaling by it is exact. */
static double density_unit(double greatest_rho) {
    return exp2(round(log2(1000) * round(log10(greatest_rho) / 3)));
}

static rap_status settle(solver *v, rap_error *error) {
    v->counts = (limiter_counts){0};
    v->bounds = v->method.kernels->recover(&v->method, &v->state, true);
    const rap_status status =
        solver_prepare(v, &v->state, v->progress.time, &v->bounds, NULL, error);
    return status == RAP_OK ? RAP_OK : RAP_BAD_INPUT;
}

typedef rap_status cell_state(const solver *v, int i, int j, point_state *state, rap_error *error);

static rap_status fill_patch(solver *v, cell_state *state_of, rap_error *error) {
    for (int j = 0; j < v->state.cells[AXIS_Y]; j++) {
        for (int i = 0; i < v->state.cells[AXIS_X]; i++) {
            point_state state;
            TRY(state_of(v, i, j, &state, error));
            field_put_state(&v->state, field_row(&v->state, PLANE_D, j) + i, v->setup->gas, &state);
            state_range_include(&v->range, &state, v->setup->tracers);
        }
    }
    return RAP_OK;
}

static rap_status start(solver *v, cell_state *state_of, rap_error *error) {
    v->progress = (solver_progress){0};
    v->range = state_range_empty();
    TRY(reduce_status(v->grid->comm, fill_patch(v, state_of, error), error));
    TRY(settle(v, error));
    v->method.density_unit = density_unit(v->range.rho);
    return RAP_OK;
}

static double centre(const solver *v, axis a, int index) {
    return mesh_centre(&v->grid->mesh, a, v->grid->patch.first[a] + index);
}

static rap_status state_from_formulas(const solver *v, int i, int j, point_state *state,
                                      rap_error *error) {
    return setup_initial_state(v->setup, centre(v, AXIS_X, i), centre(v, AXIS_Y, j), state, error);
}

rap_status solver_start(solver *v, rap_error *error) {
    return start(v, state_from_formulas, error);
}

/* Reads a quantity into a plane, by way of the second spare. */
static rap_status read_plane(solver *v, solver_source *source, void *context, int what,
                             const field *into, int plane, rap_error *error) {
    double *values = v->spare[1].memory;
    TRY(source(context, (quantity)what, values, error));
    const size_t nx = (size_t)into->cells[AXIS_X];
    for (int j = 0; j < into->cells[AXIS_Y]; j++)
        memcpy(field_row(into, plane, j), values + (size_t)j * nx, nx * sizeof(double));
    return RAP_OK;
}

/* The first spare holds rho, vx, vy, p and the tracers. */
static rap_status state_from_spare(const solver *v, int i, int j, point_state *state,
                                   rap_error *error) {
    const field *f = &v->spare[0];
    const double rho = field_row(f, PLANE_RHO, j)[i];
    const double vx = field_row(f, PLANE_VX, j)[i];
    const double vy = field_row(f, PLANE_VY, j)[i];
    const double p = field_row(f, PLANE_P, j)[i];
    const double lorentz = 1 / sqrt(1 - norm_squared(vx, vy));
    state->flow = (primitive){rho, lorentz * vx, lorentz * vy, p};
    const char *fault = NULL;
    if (!(rho > 0 && p > 0 && isfinite(rho + p)))
        fault = "rho and p must be positive and finite";
    else if (!isfinite(lorentz))
        fault = "speeds are in units of c and must be below 1";
    else if (!is_representable(primitive_to_conserved(v->setup->gas, state->flow)))
        fault = "doubles cannot hold this state: q is lost in the rounding of E";
    for (int k = 0; k < v->setup->tracers; k++) {
        state->tracers[k] = field_row(f, PLANE_TRACERS + k, j)[i];
        if (!isfinite(state->tracers[k]))
            fault = "a tracer there is not finite";
    }
    if (!fault)
        return RAP_OK;
    const patch *own = &v->grid->patch;
    return FAIL(error, RAP_BAD_INPUT,
                "cell (%d, %d) at x=%g, y=%g has rho = %g, vx = %g, vy = %g, p = %g; %s",
                own->first[AXIS_X] + i, own->first[AXIS_Y] + j, centre(v, AXIS_X, i),
                centre(v, AXIS_Y, j), rho, vx, vy, p, fault);
}

rap_status solver_start_from(solver *v, solver_source *source, void *context, rap_error *error) {
    for (int what = QUANTITY_RHO; what <= QUANTITY_P; what++)
        TRY(read_plane(v, source, context, what, &v->spare[0], PLANE_RHO + what - QUANTITY_RHO,
                       error));
    for (int k = 0; k < v->setup->tracers; k++)
        TRY(read_plane(v, source, context, QUANTITY_TRACER + k, &v->spare[0], PLANE_TRACERS + k,
                       error));
    return start(v, state_from_spare, error);
}

rap_status solver_restore(solver *v, const solver_progress *progress, solver_source *source,
                          void *context, rap_error *error) {
    for (int what = QUANTITY_D; what < QUANTITY_TRACER + v->setup->tracers; what++) {
        TRY(read_plane(v, source, context, what, &v->state, solver_plane_of((quantity)what),
                       error));
    }
    v->progress = *progress;
    v->method.density_unit = progress->density_unit;
    v->range = state_range_empty();
    for (int k = 0; k < v->setup->tracers; k++) {
        v->range.tracer[k] = progress->tracer_max[k];
        v->range.negated_tracer[k] = -progress->tracer_min[k];
    }
    return settle(v, error);
}
