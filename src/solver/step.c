/* One time step: its size, its stages, and its retry when the flow outruns it. */
#include "base/clock.h"
#include "solver/internal.h"

/* The CFL number up to which an Euler stage is proved to stay admissible. */
#define CFL_BOUND 0.5

/* A retry aims at no more than this, so that it is always clearly shorter than the last try. */
#define RETRY_CFL 0.45

/* How a try at a step went. */
typedef struct {
    field *result; /* NULL if a stage would have broken the bound */
    survey bounds; /* of the result, or of that stage */
    limiter_counts counts;
} attempt;

static double step_size(const solver *v, survey bounds, double cfl) {
    const mesh *m = &v->grid->mesh;
    double finest = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_extends(m, a))
            finest = fmin(finest, mesh_spacing(m, a));
    return v->integrator->ssp_coefficient * cfl * pow(finest, v->setup->time.dt_power - 1) /
           scheme_rate(m, bounds);
}

static rap_status try_step(solver *v, double dt, double end, double *flags, attempt *tried,
                           rap_error *error) {
    const integrator *method = v->integrator;
    const field *bases[] = {[BASE_NONE] = NULL, [BASE_START] = &v->state, [BASE_KEPT] = &v->kept};
    *tried = (attempt){.result = &v->state, .bounds = v->bounds, .counts = v->counts};
    /* An earlier try may have left the sides at a later time. They have been at this one before, so
     * no rank can fail here. */
    TRY(boundaries_set_time(v->boundaries, v->progress.time, error));
    for (int k = 0; k < method->stages; k++) {
        const integrator_stage *next = &method->stage[k];
        const stage what = {
            .from = tried->result,
            .base = bases[next->base],
            .result = {.into = &v->spare[k % 2], .weight = next->weight},
            .kept = {.into = next->kept_weight > 0 ? &v->kept : NULL, .weight = next->kept_weight},
            .dt = dt / method->ssp_coefficient,
            .bounds = tried->bounds};
        if (k > 0 && what.dt * scheme_rate(&v->grid->mesh, what.bounds) > CFL_BOUND) {
            tried->result = NULL;
            return RAP_OK;
        }
        inflow_await_stage(&v->inflow, k, &v->method);
        const double start = clock_seconds();
        tried->bounds = v->method.kernels->advance(&v->method, &what, &tried->counts);
        tried->result = &v->spare[k % 2];
        v->seconds.kernels += clock_seconds() - start;
        TRY(solver_prepare(v, tried->result,
                           next->time == 1 ? end : v->progress.time + next->time * dt,
                           &tried->bounds, k + 1 == method->stages ? flags : NULL, error));
    }
    return RAP_OK;
}

static rap_status take_step(solver *v, double until, double *flags, rap_error *error) {
    const double now = v->progress.time;
    const double cfl = v->setup->scheme.cfl;
    double dt = step_size(v, v->bounds, cfl);
    for (;;) {
        const double end = fmin(now + dt, until);
        if (!(end > now) || !isfinite(end))
            return FAIL(error, RAP_FAILED, "a step of %g does not advance the time from t=%.17g",
                        dt, now);
        if (end == until)
            dt = fmin(dt, until - now);
        attempt tried;
        TRY(try_step(v, dt, end, flags, &tried, error));
        if (tried.result) {
            const field old = v->state;
            v->state = *tried.result;
            *tried.result = old;
            v->bounds = tried.bounds;
            v->counts = tried.counts;
            inflow_accept_step(&v->inflow, &v->method, dt);
            v->progress.time = end;
            v->progress.dt = dt;
            v->progress.step++;
            return RAP_OK;
        }
        v->progress.retries++;
        dt = step_size(v, tried.bounds, fmin(cfl, RETRY_CFL));
    }
}

rap_status solver_step(solver *v, double until, double flags[SOLVER_FLAGS], rap_error *error) {
    /* The input passed its checks at the start, so whatever goes wrong now is a failed run. */
    return take_step(v, until, flags, error) == RAP_OK ? RAP_OK : RAP_FAILED;
}
