/* Filling a solver: from formulas, from primitive variables, or from a checkpoint's. */
#include "grid/labels.h"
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

/* The cell is counted as the fields count it. */
typedef rap_status cell_state(const solver *v, cell_index c, point_state *state, rap_error *error);

static rap_status fill_patch(solver *v, cell_state *state_of, rap_error *error) {
    FOR_EACH_CELL (c, field_box(&v->state)) {
        point_state state;
        TRY(state_of(v, c, &state, error));
        field_put_state(&v->state, c, v->setup->gas, &state);
        state_range_include(&v->range, &state, v->setup->tracers);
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

static rap_status state_from_formulas(const solver *v, cell_index c, point_state *state,
                                      rap_error *error) {
    const mesh_point centre = mesh_cell_centre(&v->grid->mesh, box_to_global(v->grid->patch, c));
    return setup_initial_state(v->setup, centre.at[AXIS_X], centre.at[AXIS_Y], state, error);
}

rap_status solver_start(solver *v, rap_error *error) {
    return start(v, state_from_formulas, error);
}

/* Reads a quantity into a plane, by way of the second spare. */
static rap_status read_plane(solver *v, solver_source *source, void *context, int what,
                             const field *into, int plane, rap_error *error) {
    double *values = v->spare[1].memory;
    TRY(source(context, (quantity)what, values, error));
    field_from_array(into, plane, values);
    return RAP_OK;
}

/* The first spare holds rho, vx, vy, p and the tracers. */
static rap_status state_from_spare(const solver *v, cell_index c, point_state *state,
                                   rap_error *error) {
    const field *f = &v->spare[0];
    const double rho = *field_at(f, PLANE_RHO, c);
    const double vx = *field_at(f, PLANE_VX, c);
    const double vy = *field_at(f, PLANE_VY, c);
    const double p = *field_at(f, PLANE_P, c);
    const double lorentz = 1 / sqrt(1 - norm_squared(vx, vy));
    state->flow = (primitive){.rho = rho, .ux = lorentz * vx, .uy = lorentz * vy, .p = p};
    const char *fault = NULL;
    if (!(rho > 0 && p > 0 && isfinite(rho + p)))
        fault = "rho and p must be positive and finite";
    else if (!isfinite(lorentz))
        fault = "speeds are in units of c and must be below 1";
    else if (!is_representable(primitive_to_conserved(v->setup->gas, state->flow)))
        fault = "doubles cannot hold this state: q is lost in the rounding of E";
    for (int k = 0; k < v->setup->tracers; k++) {
        state->tracers[k] = *field_at(f, PLANE_TRACERS + k, c);
        if (!isfinite(state->tracers[k]))
            fault = "a tracer there is not finite";
    }
    if (!fault)
        return RAP_OK;
    const label cell = label_cell(&v->grid->mesh, box_to_global(v->grid->patch, c));
    return FAIL(error, RAP_BAD_INPUT, "%s has rho = %g, vx = %g, vy = %g, p = %g; %s", cell.text,
                rho, vx, vy, p, fault);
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
