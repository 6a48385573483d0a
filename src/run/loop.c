#include "run/loop.h"

#include "base/clock.h"
#include "run/history.h"
#include "run/output.h"
#include "run/restart.h"
#include "run/summary.h"
#include "run/symptoms.h"

enum { FLAG_STOP, FLAG_CHECKPOINT };

/* Seconds between looks for the STOP file, which spares a cluster's metadata server. */
static const double LOOK_INTERVAL = 0.5;

/* Only rank 0's count. */
typedef struct {
    double next_look, last_checkpoint, last_step_seconds;
} clocks;

static path stop_file(const run *r) {
    return path_in(r->setup->output.dir, "STOP");
}

/* Decided before a step, and acted on after it. Rank 0 alone reads the clock, so that clocks cannot
 * disagree. */
static void raise_flags(const run *r, clocks *c, double now, double flags[SOLVER_FLAGS]) {
    ending stop = END_NOT_YET;
    if (r->simulation->grid->rank == 0) {
        const double step_end = now + c->last_step_seconds;
        const double limit = r->setup->time.wall_limit;
        if (limit > 0 && step_end - r->began >= limit)
            stop = END_WALL_LIMIT;
        if (now >= c->next_look) {
            const path file = stop_file(r);
            stop = file_exists(file.text) ? END_STOP_FILE : stop;
            c->next_look = now + LOOK_INTERVAL;
        }
        flags[FLAG_CHECKPOINT] =
            step_end - c->last_checkpoint >= r->setup->checkpoint.wall_interval;
    }
    flags[FLAG_STOP] = r->stop_requested ? END_REQUEST : stop;
}

/* After a step that failed, the solver still holds the state from before it. */
static rap_status save_last_good(run *r, rap_error *error) {
    const path file = folder_path(r->setup->output.dir, FILE_LAST_GOOD, 0);
    rap_error fault;
    rap_status saved = restart_save(r, &fault);
    if (saved == RAP_OK)
        saved = output_snapshot(r, file.text, PRECISION_DOUBLE, &fault);
    if (saved != RAP_OK)
        return FAIL(error, RAP_FAILED, "%s\nthe last good state could not be saved: %s",
                    error->message, fault.message);
    return FAIL(error, RAP_FAILED, "%s\nthe last good state, at t = %g and step %lld, is in %s%s",
                error->message, solver_time(r->solver), (long long)solver_steps(r->solver),
                file.text, r->setup->checkpoint.enabled ? " and in the newest checkpoint" : "");
}

/* time.max_steps can fall anywhere. Its snapshot and row stay off the marks, so that a run that
 * goes on from here replaces them, and ends with the files of one that was never cut. */
static rap_status write_at_max_steps(run *r, rap_error *error) {
    const output_marks marks = r->marks;
    const rap_status status = output_write(r, error);
    r->marks = marks;
    return status;
}

static rap_status write_after_step(run *r, double until, ending why, rap_error *error) {
    if (solver_time(r->solver) >= until)
        return output_write(r, error);
    if (solver_steps(r->solver) % r->setup->output.history_every == 0)
        TRY(history_add_row(r, error));
    return why == END_MAX_STEPS ? write_at_max_steps(r, error) : RAP_OK;
}

static rap_status take_step(run *r, clocks *c, ending *why, rap_error *error) {
    const double start = clock_seconds();
    const double until = output_next_time(r);
    double flags[SOLVER_FLAGS] = {0};
    raise_flags(r, c, start, flags);
    const bool sampled = solver_samples_boundaries(r->solver);
    if (solver_balance(r->solver, setup_goal(r->setup), error) != RAP_OK ||
        solver_step(r->solver, until, flags, error) != RAP_OK)
        return save_last_good(r, error);
    if (!sampled && solver_samples_boundaries(r->solver))
        run_tell(r, RAP_EVENT_WARNING,
                 "near t = %g a boundary changes too often to be followed, and is only sampled; "
                 "if it is more than noise, set time.max_dt to about its period",
                 solver_time(r->solver));
    const double stepped = clock_seconds();
    c->last_step_seconds = stepped - start;
    r->step_seconds += stepped - start;
    if (solver_steps(r->solver) == r->first_step + 1)
        symptoms_after_first_step(r);

    *why = end_reached(r->setup, solver_time(r->solver), solver_steps(r->solver));
    if (*why == END_NOT_YET)
        *why = (ending)flags[FLAG_STOP];
    TRY(write_after_step(r, until, *why, error));
    if (*why != END_NOT_YET || flags[FLAG_CHECKPOINT] != 0) {
        TRY(restart_save(r, error));
        c->last_checkpoint = clock_seconds();
    }
    r->io_seconds += clock_seconds() - stepped;
    run_notify(r, RAP_EVENT_STEP);
    return RAP_OK;
}

static rap_status run_to_ending(run *r, ending *why, rap_error *error) {
    clocks c = {.last_checkpoint = clock_seconds()};
    *why = end_reached(r->setup, solver_time(r->solver), solver_steps(r->solver));
    if (r->marks.history_step < 0)
        TRY(output_write(r, error));
    if (*why != END_NOT_YET)
        TRY(restart_save(r, error));
    r->io_seconds += clock_seconds() - c.last_checkpoint;
    if (r->setup->balance == BALANCE_ON && r->simulation->grid->size > 1 &&
        !solver_may_move(r->solver))
        run_tell(r, RAP_EVENT_NOTE,
                 "the patches stay equal: memory is too short for any to grow, as they must to "
                 "share uneven work");
    run_notify(r, RAP_EVENT_START);
    while (*why == END_NOT_YET)
        TRY(take_step(r, &c, why, error));
    /* The request has been met, and must not stop the next launch as well. */
    TRY(run_confirm_folder(r, error));
    const path file = stop_file(r);
    if (is_root_of(r->comm) && file_remove(file.text, error) != RAP_OK)
        run_tell(r, RAP_EVENT_WARNING, "%s", error->message);
    return RAP_OK;
}

rap_status run_loop(run *r, rap_run_state *state, rap_error *error) {
    ending why = END_NOT_YET;
    const rap_status status = run_to_ending(r, &why, error);
    if (status != RAP_OK) {
        /* If there is no space even for this, a folder without a summary also reads as failed. */
        (void)run_summarize(r, END_ERROR, error->message, NULL);
        return status;
    }
    TRY(run_summarize(r, why, NULL, error));
    *state = state_after(why);
    return RAP_OK;
}
