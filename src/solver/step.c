/* One time step: its size, its stages, and its retry when the flow outruns it. */
#include "base/clock.h"
#include "solver/horizon.h"
#include "solver/internal.h"

/* The CFL number up to which an Euler stage is proved to stay admissible. */
#define CFL_BOUND 0.5

/* A retry aims at no more than this, so that it is always clearly shorter than the last try. */
#define RETRY_CFL 0.45

/* Following the boundaries may take this many steps for each that light would need, and the
 * spare ones besides. So a formula that switches without end cannot stall a run. */
enum { STEPS_PER_LIGHT_STEP = 32, SPARE_STEPS = 20000 };

/* The stages see the boundaries at times from `first` to `last`, which keep inside any jumps at the
 * two ends of the step. */
typedef struct {
    double dt, end;
    double first, last;
} step_times;

/* How a try at a step went. */
typedef struct {
    field *result;       /* NULL if a stage would have broken the bound */
    speed_bounds bounds; /* of the result, or of that stage */
    limiter_counts counts;
} attempt;

/* Sources need no shorter steps than the waves to stay admissible, but may to be followed. */
static double step_rate(const solver *v, speed_bounds bounds) {
    return fmax(scheme_rate(&v->method, bounds), bounds.pace);
}

static double step_size(const solver *v, speed_bounds bounds, double cfl) {
    const mesh *m = &v->grid->mesh;
    double finest = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_extends(m, a))
            finest = fmin(finest, v->method.least_width[a]);
    const double dt = v->integrator->ssp_coefficient * cfl *
                      pow(finest, v->setup->time.dt_power - 1) / step_rate(v, bounds);
    return v->setup->time.max_dt > 0 && dt > v->setup->time.max_dt ? v->setup->time.max_dt : dt;
}

double solver_next_dt(const solver *v) {
    return step_size(v, v->bounds, v->setup->scheme.cfl);
}

/* Steps of time.max_dt that add up to `until` but for rounding leave no sliver of a step. */
static double step_end(const solver *v, double dt, double until) {
    const double end = v->progress.time + dt;
    return dt == v->setup->time.max_dt && until - end < 1e-9 * dt ? until : fmin(end, until);
}

static step_proposal propose(const solver *v, double start, double until) {
    const double cfl = v->setup->scheme.cfl, dt = step_size(v, v->bounds, cfl);
    step_proposal step = {.start = start,
                          .end = step_end(v, dt, until),
                          .dt = dt,
                          .ssp_coefficient = v->integrator->ssp_coefficient};
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_extends(&v->grid->mesh, a))
            step.speed = fmax(step.speed, v->bounds.speed[a]);
    step.shortest = step_size(v, bounds_of_light(), cfl) / STEPS_PER_LIGHT_STEP;
    const double elapsed = start - v->setup->time.start;
    step.may_be_shorter = (double)v->progress.step < SPARE_STEPS + elapsed / step.shortest;
    return step;
}

/* Cuts the step to the boundaries' horizon. After a jump at its very start, as where t > 1 meets
 * an output at 1, the ghosts and the wave speeds are first brought past it. */
static rap_status keep_to_horizon(solver *v, double until, step_times *times, rap_error *error) {
    const double began = clock_seconds();
    step_proposal step = propose(v, times->first, until);
    horizon found = horizon_find(v->grid->comm, v->setup, &step);
    v->seconds.boundaries += clock_seconds() - began;
    const double past = step.start + horizon_instant(&step, step.start);
    if (found.last < past && past < step.end) {
        forcing_begin_step(v->forcing, &v->state, step.start);
        forcing_hold(v->forcing, &v->state, past, &v->bounds);
        forcing_book(v->forcing);
        TRY(solver_prepare(v, &v->state, past, &v->bounds, NULL, error));
        step = propose(v, past, until);
        found = horizon_find(v->grid->comm, v->setup, &step);
    }
    v->samples_boundaries |= found.is_sampled;
    *times = (step_times){.dt = step.dt, .end = found.end, .first = step.start, .last = found.last};
    if (found.end < step.end)
        times->dt = fmin(step.dt, found.end - v->progress.time);
    return RAP_OK;
}

static double stage_time(const solver *v, const step_times *times, double fraction) {
    const double time = fraction == 1 ? times->end : v->progress.time + fraction * times->dt;
    return fmin(fmax(time, times->first), times->last);
}

static rap_status try_step(solver *v, const step_times *times, double *flags, attempt *tried,
                           rap_error *error) {
    const integrator *method = v->integrator;
    const field *bases[] = {[BASE_NONE] = NULL, [BASE_START] = &v->state, [BASE_KEPT] = &v->kept};
    *tried = (attempt){.result = &v->state, .bounds = v->bounds, .counts = v->counts};
    /* An earlier try may have left the sides at a later time. They have been at this one before, so
     * no rank can fail here. */
    TRY(boundaries_set_time(v->boundaries, times->first, error));
    forcing_begin_step(v->forcing, &v->state, times->first);
    for (int k = 0; k < method->stages; k++) {
        const integrator_stage *next = &method->stage[k];
        double work = patch_ghost_work(&v->costs, v->grid->patch);
        const stage what = {
            .from = tried->result,
            .base = bases[next->base],
            .result = {.into = &v->spare[k % 2], .weight = next->weight},
            .kept = {.into = next->kept_weight > 0 ? &v->kept : NULL, .weight = next->kept_weight},
            .dt = times->dt / method->ssp_coefficient,
            .bounds = tried->bounds,
            .work = &work};
        if (k > 0 && what.dt * step_rate(v, what.bounds) > CFL_BOUND) {
            tried->result = NULL;
            return RAP_OK;
        }
        inflow_await_stage(&v->inflow, k, &v->method);
        forcing_await_stage(v->forcing, k, stage_time(v, times, next->time));
        const double start = clock_seconds();
        tried->bounds = v->method.kernels->advance(&v->method, &what, &tried->counts);
        tried->result = &v->spare[k % 2];
        v->seconds.kernels += clock_seconds() - start;
        v->work.last_own = llround(work);
        v->work.own += v->work.last_own;
        const bool ends = k + 1 == method->stages;
        if (ends && times->last < times->end)
            forcing_hold(v->forcing, tried->result, times->end, &tried->bounds);
        TRY(solver_prepare(v, tried->result, ends ? times->end : stage_time(v, times, next->time),
                           &tried->bounds, ends ? flags : NULL, error));
        v->work.busiest += v->work.last_busiest;
    }
    return RAP_OK;
}

static rap_status take_step(solver *v, double until, double *flags, rap_error *error) {
    const double now = v->progress.time;
    const double cfl = v->setup->scheme.cfl;
    step_times times = {.dt = solver_next_dt(v), .first = now, .last = until};
    if (horizon_is_needed(v->setup))
        TRY(keep_to_horizon(v, until, &times, error));
    else
        times.end = step_end(v, times.dt, until);
    for (;;) {
        if (!(times.end > now) || !isfinite(times.end))
            return FAIL(error, RAP_FAILED, "a step of %g does not advance the time from t=%.17g",
                        times.dt, now);
        if (times.end == until)
            times.dt = fmin(times.dt, until - now);
        attempt tried;
        TRY(try_step(v, &times, flags, &tried, error));
        if (tried.result) {
            const field old = v->state;
            v->state = *tried.result;
            *tried.result = old;
            v->bounds = tried.bounds;
            v->counts = tried.counts;
            inflow_accept_step(&v->inflow, &v->method, times.dt);
            forcing_book(v->forcing);
            v->progress.time = times.end;
            v->progress.dt = times.dt;
            v->progress.step++;
            v->work.steps++;
            return RAP_OK;
        }
        v->progress.retries++;
        times.dt = step_size(v, tried.bounds, fmin(cfl, RETRY_CFL));
        times.end = fmin(now + times.dt, times.end);
    }
}

rap_status solver_step(solver *v, double until, double flags[SOLVER_FLAGS], rap_error *error) {
    /* The input passed its checks at the start, so whatever goes wrong now is a failed run. */
    return take_step(v, until, flags, error) == RAP_OK ? RAP_OK : RAP_FAILED;
}
