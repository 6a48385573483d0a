/* What a run says of itself: events while it goes, and a summary when it ends. */
#include "base/clock.h"
#include "io/record.h"
#include "run/run.h"

#include <stdarg.h>

void run_notify(run *r, rap_event event) {
    if (r->observer)
        r->stop_requested |= r->observer(r->context, event, r->simulation, NULL);
}

void run_tell(run *r, rap_event event, const char *format, ...) {
    if (!r->observer || !is_root_of(r->comm))
        return;
    char text[RAP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    r->stop_requested |= r->observer(r->context, event, NULL, text);
}

rap_run_state state_after(ending why) {
    if (why == END_ERROR)
        return RAP_RUN_FAILED;
    return why == END_TIME || why == END_MAX_STEPS ? RAP_RUN_FINISHED : RAP_RUN_STOPPED;
}

static const struct {
    const char *key, *words;
} reasons[] = {
    [END_WALL_LIMIT] = {"wall_limit", " by time.wall_limit"},
    [END_STOP_FILE] = {"stop_file", " by the STOP file"},
    [END_REQUEST] = {"request", " on request"},
    [END_TIME] = {"end_time", ""},
    [END_MAX_STEPS] = {"max_steps", " by time.max_steps"},
    [END_ERROR] = {"error", ""},
};

enum { PHASES = 5 };

static void average_phases(const run *r, item phases[PHASES]) {
    static const char *const names[PHASES] = {"kernels", "exchange", "boundaries", "reduction",
                                              "io"};
    const solver_seconds own = solver_timing(r->solver);
    double seconds[PHASES] = {own.kernels, own.exchange, own.boundaries, own.reduction,
                              r->io_seconds};
    MPI_Allreduce(MPI_IN_PLACE, seconds, PHASES, MPI_DOUBLE, MPI_SUM, r->comm);
    for (int k = 0; k < PHASES; k++)
        phases[k] = NUMBER_ITEM(names[k], seconds[k] / r->simulation->grid->size);
}

/* A formula that fails at this time is no reason to fail a run that is done. */
static void measure_errors(run *r, item errors[2]) {
    double l1 = 0;
    double linf = 0;
    rap_error fault;
    if (solver_reduce_errors(r->solver, &l1, &linf, &fault) != RAP_OK) {
        run_tell(r, RAP_EVENT_WARNING, "the errors cannot be measured: %s", fault.message);
        return;
    }
    errors[0] = NUMBER_ITEM("l1_error", l1);
    errors[1] = NUMBER_ITEM("linf_error", linf);
    run_tell(r, RAP_EVENT_NOTE, "error of rho: L1 %.6e, Linf %.6e", l1, linf);
}

rap_status report_write(run *r, ending why, const char *failure, rap_error *error) {
    const grid *g = r->simulation->grid;
    const solver_progress progress = solver_reduce_progress(r->solver);
    const int64_t cells = (int64_t)g->mesh.cells[AXIS_X] * g->mesh.cells[AXIS_Y];
    const double work = (double)cells * (double)(progress.step - r->first_step);
    const double rate = work > 0 ? work / r->step_seconds : 0;
    const double wall = clock_seconds() - r->began;
    const char *state = rap_run_state_name(state_after(why));
    item phases[PHASES + 1] = {0};
    average_phases(r, phases);
    item last[2] = {0};
    if (failure)
        last[0] = TEXT_ITEM("error", failure);
    else if (r->setup->exact != EXACT_NONE)
        measure_errors(r, last);
    const item items[] = {TEXT_ITEM("status", state),
                          TEXT_ITEM("reason", reasons[why].key),
                          NUMBER_ITEM("time", progress.time),
                          NUMBER_ITEM("end_time", r->setup->time.end),
                          COUNT_ITEM("steps", progress.step),
                          COUNT_ITEM("first_step", r->first_step),
                          COUNT_ITEM("retries", progress.retries),
                          COUNT_ITEM("cells", cells),
                          COUNT_ITEM("nx", g->mesh.cells[AXIS_X]),
                          COUNT_ITEM("ny", g->mesh.cells[AXIS_Y]),
                          COUNT_ITEM("ranks", g->size),
                          COUNT_ITEM("ranks_x", g->ranks[AXIS_X]),
                          COUNT_ITEM("ranks_y", g->ranks[AXIS_Y]),
                          TEXT_ITEM("simd", solver_simd(r->solver)),
                          TEXT_ITEM("integrator", setup_choice(r->setup, "scheme", "integrator")),
                          TEXT_ITEM("version", RAP_VERSION),
                          NUMBER_ITEM("wall_seconds", wall),
                          NUMBER_ITEM("step_seconds", r->step_seconds),
                          NUMBER_ITEM("cell_steps_per_second", rate),
                          GROUP_ITEM("phase_seconds", phases),
                          last[0],
                          last[1],
                          {0}};
    TRY(output_confirm_folder(r, error));
    TRY(ON_ROOT(r->comm, summary_write(r->setup->output.dir, items, error), error));
    if (!failure)
        run_tell(r, RAP_EVENT_NOTE,
                 "%s%s at t = %g, step %lld, in %.1f s (%.2f M cell-steps/s); output is in %s",
                 state, reasons[why].words, progress.time, (long long)progress.step, wall,
                 rate / 1e6, r->setup->output.dir);
    return RAP_OK;
}

const char *rap_run_state_name(rap_run_state state) {
    static const char *const names[] = {[RAP_RUN_FINISHED] = "finished",
                                        [RAP_RUN_STOPPED] = "stopped",
                                        [RAP_RUN_FAILED] = "failed",
                                        [RAP_RUN_RUNNING] = "running"};
    return (unsigned)state <= RAP_RUN_RUNNING ? names[state] : NULL;
}

/* A run removes the summary when it begins, and writes it before it gives up the lock. */
rap_status rap_folder_state(const char *folder, rap_run_state *state, rap_error *error) {
    if (!is_folder(folder))
        return FAIL(error, RAP_BAD_INPUT, "there is no folder %s", folder);
    bool found = false;
    TRY(lock_is_held(folder, &found, error));
    *state = found ? RAP_RUN_RUNNING : RAP_RUN_FAILED;
    if (found)
        return RAP_OK;
    summary_outcome outcome = {.status = ""};
    if (summary_read(folder, &outcome))
        for (rap_run_state known = RAP_RUN_FINISHED; known < RAP_RUN_FAILED; known++)
            if (strcmp(outcome.status, rap_run_state_name(known)) == 0)
                *state = known;
    TRY(folder_holds_run(folder, &found, error));
    return found ? RAP_OK : FAIL(error, RAP_BAD_INPUT, "%s holds no run", folder);
}
