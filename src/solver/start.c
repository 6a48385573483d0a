/* Filling a solver: from formulas, from primitive variables, or from a checkpoint's. */
#include "grid/labels.h"
#include "grid/reduce.h"
#include "solver/internal.h"

#include <stdio.h>

/* The power of 1000 nearest to the greatest density, so that densities near 1 have the unit 1. It
 * is rounded to a power of two, so that scaling by it is exact. */
static double density_unit(double greatest_rho) {
    return exp2(round(log2(1000) * round(log10(greatest_rho) / 3)));
}

static rap_status settle(solver *v, rap_error *error) {
    v->counts = (limiter_counts){0};
    memset(v->inflow.sums, 0, sizeof v->inflow.sums);
    v->bounds = v->method.kernels->recover(&v->method, &v->state, true);
    /* Held cells are part of the initial state. */
    forcing_reset(v->forcing);
    forcing_hold(v->forcing, &v->state, v->progress.time, &v->bounds);
    memset(v->gains, 0, sizeof v->gains);
    const rap_status status =
        solver_prepare(v, &v->state, v->progress.time, &v->bounds, NULL, error);
    return status == RAP_OK ? RAP_OK : RAP_BAD_INPUT;
}

static void put_state(solver *v, cell_index c, const point_state *state) {
    field_put_state(&v->state, c, v->setup, state);
    state_range_include(&v->range, state, v->setup->tracers);
}

static rap_status start(solver *v, rap_status (*fill)(solver *v, rap_error *error),
                        rap_error *error) {
    v->progress =
        (solver_progress){.time = v->setup->time.start, .inflow_since = v->setup->time.start};
    v->range = state_range_empty();
    TRY(reduce_status(v->grid->comm, fill(v, error), error));
    TRY(settle(v, error));
    v->method.density_unit = density_unit(v->range.rho);
    return RAP_OK;
}

static rap_status fill_from_formulas(solver *v, rap_error *error) {
    const patch own = v->grid->patch;
    point_row row = {.time = v->progress.time};
    point_state states[ROW_POINTS];
    FOR_EACH_CELL (c, field_box(&v->state)) {
        const int point = point_row_follow(&row, &v->grid->mesh, own, box_to_global(own, c));
        if (point == 0)
            TRY(setup_initial_row(v->setup, &row, states, error));
        put_state(v, c, &states[point]);
    }
    return RAP_OK;
}

rap_status solver_start(solver *v, rap_error *error) {
    return start(v, fill_from_formulas, error);
}

static bool has_quantity(const solver *v, int what) {
    return v->setup->velocities == 3 || (what != QUANTITY_VZ && what != QUANTITY_MZ);
}

/* W follows from the velocities. */
static bool is_given_at_start(const solver *v, int what) {
    return has_quantity(v, what) && what != QUANTITY_LORENTZ &&
           (what < QUANTITY_D || what >= QUANTITY_TRACER);
}

/* Reads a quantity into its plane, if the setup has it, by way of the second spare. */
static rap_status read_plane(solver *v, solver_source *source, void *context, int what,
                             const field *into, rap_error *error) {
    if (!has_quantity(v, what))
        return RAP_OK;
    double *values = v->spare[1].memory;
    TRY(source(context, (quantity)what, values, error));
    field_from_array(into, solver_plane_of(v, (quantity)what), values);
    return RAP_OK;
}

/* The first spare holds rho, the velocities, p and the tracers. */
static rap_status state_from_spare(const solver *v, cell_index c, point_state *state,
                                   rap_error *error) {
    const field *f = &v->spare[0];
    const double rho = *field_at(f, PLANE_RHO, c);
    const double vx = *field_at(f, PLANE_VX, c);
    const double vy = *field_at(f, PLANE_VY, c);
    const int velocities = v->setup->velocities;
    const double vz = velocities == 3 ? *field_at(f, PLANE_VZ, c) : 0;
    const double p = *field_at(f, PLANE_P, c);
    const double lorentz = 1 / sqrt(1 - NORM_SQUARED(vx, vy, vz));
    state->flow =
        (primitive){.rho = rho, .ux = lorentz * vx, .uy = lorentz * vy, .p = p, .uz = lorentz * vz};
    const char *fault = NULL;
    if (!(rho > 0 && p > 0 && isfinite(rho + p)))
        fault = "rho and p must be positive and finite";
    else if (!isfinite(lorentz))
        fault = "speeds are in units of c and must be below 1";
    else if (!is_representable(primitive_to_conserved(v->setup->gas, state->flow)))
        fault = "doubles cannot hold this state: q is lost in the rounding of E";
    for (int k = 0; k < v->setup->tracers; k++) {
        state->tracers[k] = *field_at(f, tracer_plane(velocities, k), c);
        if (!isfinite(state->tracers[k]))
            fault = "a tracer there is not finite";
    }
    if (!fault)
        return RAP_OK;
    const label cell = label_cell(&v->grid->mesh, box_to_global(v->grid->patch, c));
    char third[32] = "";
    if (velocities == 3)
        (void)snprintf(third, sizeof third, " vz = %g,", vz);
    return FAIL(error, RAP_BAD_INPUT, "%s has rho = %g, vx = %g, vy = %g,%s p = %g; %s", cell.text,
                rho, vx, vy, third, p, fault);
}

static rap_status fill_from_spare(solver *v, rap_error *error) {
    FOR_EACH_CELL (c, field_box(&v->state)) {
        point_state state;
        TRY(state_from_spare(v, c, &state, error));
        put_state(v, c, &state);
    }
    return RAP_OK;
}

rap_status solver_start_from(solver *v, solver_source *source, void *context, rap_error *error) {
    for (int what = QUANTITY_RHO; what < QUANTITY_TRACER + v->setup->tracers; what++)
        if (is_given_at_start(v, what))
            TRY(read_plane(v, source, context, what, &v->spare[0], error));
    return start(v, fill_from_spare, error);
}

static rap_status read_cells(solver *v, solver_cell_source *source, void *context,
                             rap_error *error) {
    FOR_EACH_CELL (c, field_box(&v->state)) {
        double values[QUANTITY_TRACER + MAX_TRACERS];
        TRY(source(context, box_to_global(v->grid->patch, c), values, error));
        for (int what = QUANTITY_RHO; what < QUANTITY_TRACER + v->setup->tracers; what++)
            if (is_given_at_start(v, what))
                *field_at(&v->spare[0], solver_plane_of(v, (quantity)what), c) = values[what];
    }
    return RAP_OK;
}

rap_status solver_start_by_cell(solver *v, solver_cell_source *source, void *context,
                                rap_error *error) {
    TRY(reduce_status(v->grid->comm, read_cells(v, source, context, error), error));
    return start(v, fill_from_spare, error);
}

rap_status solver_restore(solver *v, const solver_progress *progress, solver_source *source,
                          void *context, rap_error *error) {
    for (int what = QUANTITY_D; what < QUANTITY_TRACER + v->setup->tracers; what++)
        TRY(read_plane(v, source, context, what, &v->state, error));
    v->progress = *progress;
    v->method.density_unit = progress->density_unit;
    v->range = state_range_empty();
    for (int k = 0; k < v->setup->tracers; k++) {
        v->range.tracer[k] = progress->tracer_max[k];
        v->range.negated_tracer[k] = -progress->tracer_min[k];
    }
    return settle(v, error);
}
