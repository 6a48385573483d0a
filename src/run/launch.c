/* Taking a folder, and starting or continuing the run in it. Nothing in the folder changes until
 * the setup and the first state have both been found good. */
#include "base/clock.h"
#include "io/hints.h"
#include "io/record.h"
#include "run/history.h"
#include "run/loop.h"
#include "run/output.h"
#include "run/restart.h"
#include "run/review.h"
#include "run/summary.h"

#include <stdlib.h>
#include <unistd.h>

/* On rank 0. */
static rap_status take_folder(run *r, rap_error *error) {
    const char *folder = r->setup->output.dir;
    r->made_folder = !file_exists(folder);
    TRY(make_folder(folder, error));
    return lock_take(folder, &r->lock, error);
}

/* On rank 0. */
static rap_status require_empty(const char *folder, const char *way_out, rap_error *error) {
    bool holds = false;
    TRY(folder_holds_run(folder, &holds, error));
    return holds ? FAIL(error, RAP_BAD_INPUT, "%s already holds a run; %schoose another output.dir",
                        folder, way_out)
                 : RAP_OK;
}

/* On rank 0. */
static rap_status clear_folder(run *r, bool keep, rap_error *error) {
    const setup *s = r->setup;
    path input = {.text = ""};
    if (s->initial_file && realpath(s->initial_file, input.text)) {
        const path parent = path_parent(input.text);
        run_file file;
        if (same_file(parent.text, s->output.dir) &&
            run_file_parse(strrchr(input.text, '/') + 1, &file))
            return FAIL(error, RAP_BAD_INPUT,
                        "starting again in %s would remove initial.file, %s; copy it elsewhere, or "
                        "choose another output.dir",
                        s->output.dir, s->initial_file);
    }
    if (keep) {
        path superseded;
        TRY(folder_rewind(s->output.dir, -1, 0, &superseded, error));
        run_tell(r, RAP_EVENT_WARNING,
                 "%s holds no checkpoint, so the run starts from t = %g; the earlier files are now "
                 "in %s",
                 s->output.dir, s->time.start, superseded.text);
    }
    return folder_clear(s->output.dir, error);
}

/* `keep` sets aside what the folder holds, which is otherwise removed. */
static rap_status start_afresh(run *r, bool keep, rap_run_state *state, rap_error *error) {
    rap_error doubt = {.message = ""};
    const rap_status status = simulation_start(r->simulation, &doubt, error);
    if (doubt.message[0])
        run_tell(r, RAP_EVENT_WARNING, "%s", doubt.message);
    TRY(status);
    TRY(ON_ROOT(r->comm, clear_folder(r, keep, error), error));
    if (r->setup->initial_remap)
        run_tell(r, RAP_EVENT_NOTE, "%s", r->simulation->remap_report.message);
    review_setup(r->comm, r->setup, INT64_MAX, &doubt);
    if (doubt.message[0])
        run_tell(r, RAP_EVENT_WARNING, "%s", doubt.message);
    r->marks = (output_marks){.history_step = -1};
    return run_loop(r, state, error);
}

static void tell_nothing_to_do(run *r, double time, int64_t step) {
    const bool by_time = end_reached(r->setup, time, step) == END_TIME;
    run_tell(r, RAP_EVENT_NOTE,
             "nothing to do: the run is at t = %g, step %lld; raise time.%s to go on", time,
             (long long)step, by_time ? "end" : "max_steps");
}

static bool ended_as(rap_run_state state, const char *folder, summary_outcome *outcome) {
    return summary_read(folder, outcome) && strcmp(outcome->status, rap_run_state_name(state)) == 0;
}

/* On rank 0. Whether this run will end before it comes to the snapshot. */
static bool lies_past_the_end(const run *r, int64_t snapshot) {
    const path file = folder_path(r->setup->output.dir, FILE_SNAPSHOT, snapshot);
    snapshot_header header;
    const int64_t last_step = r->setup->time.max_steps;
    return snapshot_read_header(file.text, &header, NULL, NULL) == RAP_OK &&
           (header.time > r->setup->time.end || (last_step > 0 && header.step > last_step));
}

/* On rank 0. Without a checkpoint, the snapshots tell which problem the folder holds, and the
 * summary whether it is done. With neither, it may be any problem. */
static rap_status look_without_checkpoint(run *r, bool *done, bool *keep, rap_error *error) {
    const char *folder = r->setup->output.dir;
    int64_t number = -1;
    TRY(folder_newest(folder, FILE_SNAPSHOT, INT64_MAX, &number, error));
    if (number >= 0) {
        const path file = folder_path(folder, FILE_SNAPSHOT, number);
        char *text = NULL;
        TRY(snapshot_read_header(file.text, &(snapshot_header){0}, &text, error));
        const rap_status status =
            restart_check_setup(r->setup, file.text, text, &(origin){0}, error);
        free(text);
        TRY(status);
    }
    summary_outcome outcome;
    *done = number >= 0 && ended_as(RAP_RUN_FINISHED, folder, &outcome) &&
            end_reached(r->setup, outcome.time, outcome.steps) != END_NOT_YET;
    if (*done)
        tell_nothing_to_do(r, outcome.time, outcome.steps);
    /* What a launch that died has left is simply written again. */
    *keep = summary_read(folder, &outcome) || (number >= 0 && lies_past_the_end(r, number));
    if (number >= 0 && !*keep)
        run_tell(r, RAP_EVENT_NOTE, "%s holds no checkpoint; starting from t = %g", folder,
                 r->setup->time.start);
    return RAP_OK;
}

static rap_status start_unless_done(run *r, rap_run_state *state, rap_error *error) {
    bool done = false;
    bool keep = false; /* on rank 0 */
    TRY(ON_ROOT(r->comm, look_without_checkpoint(r, &done, &keep, error), error));
    MPI_Bcast(&done, 1, MPI_C_BOOL, 0, r->comm);
    if (!done)
        return start_afresh(r, keep, state, error);
    *state = RAP_RUN_FINISHED;
    return RAP_OK;
}

/* What a folder holds, seen from the checkpoint that was loaded. */
typedef struct {
    bool latest;        /* the checkpoint is the folder's newest good one */
    bool later_results; /* files from after it, which this run would not simply write again */
    bool odd_history;
    bool finished;
} folder_view;

/* On rank 0. */
static rap_status view_folder(const run *r, const char *source, const origin *from,
                              folder_view *view, rap_error *error) {
    const char *folder = r->setup->output.dir;
    const path home = path_parent(from->file.text);
    if (!same_file(home.text, folder))
        return require_empty(folder, "resume that folder to continue it, or ", error);
    int64_t newest = -1;
    int64_t snapshot = -1;
    TRY(folder_newest(folder, FILE_CHECKPOINT, INT64_MAX, &newest, error));
    TRY(folder_newest(folder, FILE_SNAPSHOT, INT64_MAX, &snapshot, error));
    const path usual = folder_path(folder, FILE_CHECKPOINT, r->first_step);
    view->latest =
        same_file(from->file.text, usual.text) && (is_folder(source) || newest == r->first_step);
    summary_outcome last = {0};
    view->finished = ended_as(RAP_RUN_FINISHED, folder, &last);
    const bool ended = view->finished || ended_as(RAP_RUN_STOPPED, folder, &last);
    /* What follows the latest checkpoint is as a rule the tail of a launch that died. */
    const bool ended_later = ended && last.steps > r->first_step;
    const bool repeats_it = from->fell_back && r->setup->time.end >= last.time;
    view->later_results =
        (newest > r->first_step || snapshot >= r->marks.snapshots) &&
        (!view->latest || (ended_later && !repeats_it) || lies_past_the_end(r, snapshot));
    item_list columns = {0};
    history_columns(r->setup, &columns);
    bool intact = true;
    TRY(history_is_intact(folder, columns.items, r->marks.history_step, &intact, error));
    view->odd_history = !intact;
    return RAP_OK;
}

/* On rank 0. */
static rap_status rewind_folder(run *r, folder_view view, rap_error *error) {
    const bool keep = view.later_results || view.odd_history;
    path superseded;
    TRY(folder_rewind(r->setup->output.dir, r->first_step, r->marks.snapshots,
                      keep ? &superseded : NULL, error));
    if (view.later_results)
        run_tell(r, RAP_EVENT_WARNING, "the files from after this checkpoint are now in %s",
                 superseded.text);
    if (view.odd_history)
        run_tell(r, RAP_EVENT_WARNING,
                 "history.csv is not as the run left it, and goes on from its first odd line; the "
                 "whole file is now in %s",
                 superseded.text);
    return RAP_OK;
}

/* To a run that an earlier release began. */
static void tell_what_is_new(run *r, const origin *from) {
    if (from->gains_safeguards)
        run_tell(r, RAP_EVENT_NOTE,
                 "this checkpoint is from before scheme.safeguards, and the run goes on with them; "
                 "resuming it with scheme.safeguards=false goes on with the scheme that wrote it");
    if (from->lacks_inflow)
        run_tell(r, RAP_EVENT_NOTE,
                 "this checkpoint does not say what has crossed the sides, so the history's D_in "
                 "and E_in columns count from t = %g, and are nan in earlier rows",
                 solver_time(r->solver));
}

static rap_status resume_from(run *r, const char *source, rap_run_state *state, rap_error *error) {
    origin from;
    TRY(restart_load(r, source, &from, error));
    if (!from.file.text[0])
        return start_unless_done(r, state, error);
    const double time = solver_time(r->solver);
    r->first_step = solver_steps(r->solver);
    r->first_retries = solver_retries(r->solver);
    folder_view view = {0};
    TRY(ON_ROOT(r->comm, view_folder(r, source, &from, &view, error), error));
    MPI_Bcast(&view, sizeof view, MPI_BYTE, 0, r->comm);

    const ending reached = end_reached(r->setup, time, r->first_step);
    if (reached != END_NOT_YET) {
        tell_nothing_to_do(r, time, r->first_step);
        /* The last launch may have died between its last checkpoint and its summary. */
        if (view.latest && !view.finished && !from.end_moved)
            TRY(run_summarize(r, reached, NULL, error));
        *state = RAP_RUN_FINISHED;
        return RAP_OK;
    }
    run_tell(r, RAP_EVENT_NOTE, "resuming from %s", from.file.text);
    tell_what_is_new(r, &from);
    TRY(ON_ROOT(r->comm, rewind_folder(r, view, error), error));
    TRY(output_rewind(r, error));
    /* Or else an extension that dies early would be resumed as a run that is already finished. */
    if (from.end_moved)
        TRY(restart_save(r, error));
    return run_loop(r, state, error);
}

/* `source` is where to resume from, for RAP_START_RESUME. */
static rap_status launch(run *r, rap_start start, const char *source, rap_run_state *state,
                         rap_error *error) {
    r->setup = r->simulation->setup->parsed;
    r->solver = r->simulation->solver;
    r->comm = r->simulation->grid->comm;
    TRY(hints_check(r->comm, error));
    rap_status status = ON_ROOT(r->comm, take_folder(r, error), error);
    if (status == RAP_OK && start != RAP_START_RESUME && start != RAP_START_OVERWRITE) {
        const char *way_out = "continue it with --resume, replace it with --overwrite, or ";
        status = ON_ROOT(r->comm, require_empty(r->setup->output.dir, way_out, error), error);
    }
    if (status == RAP_OK)
        status = start == RAP_START_RESUME ? resume_from(r, source, state, error)
                                           : start_afresh(r, false, state, error);
    lock_release(&r->lock);
    if (r->made_folder)
        rmdir(r->setup->output.dir); /* succeeds only if nothing was written */
    free(r->series.entries);
    /* No rank returns, perhaps to end the job or to start another run, while the lock is held. */
    MPI_Barrier(r->comm);
    return status;
}

static rap_status run_setup(MPI_Comm comm, const rap_setup *problem, rap_start start,
                            const char *source, run r, rap_run_state *state, rap_error *error) {
    rap_run_state outcome = RAP_RUN_FAILED;
    rap_error fault;
    r.began = clock_seconds();
    setup resumed = *problem->parsed;
    const rap_setup as_resumed = {.parsed = &resumed};
    rap_status status = require_mpi(comm, &fault);
    if (status == RAP_OK && start == RAP_START_RESUME)
        resumed.velocities = restart_velocities(comm, problem, source);
    if (resumed.velocities != problem->parsed->velocities)
        problem = &as_resumed;
    if (status == RAP_OK)
        status = simulation_allocate(comm, problem, NULL, &r.simulation, &fault);
    if (status == RAP_OK)
        status = launch(&r, start, source, &outcome, &fault);
    rap_simulation_free(r.simulation);
    if (state)
        *state = outcome;
    return status == RAP_OK ? RAP_OK : FAIL(error, status, "%s", fault.message);
}

rap_status rap_run(MPI_Comm comm, const rap_setup *problem, rap_start start, rap_observer *observer,
                   void *context, rap_run_state *state, rap_error *error) {
    return run_setup(comm, problem, start, rap_setup_folder(problem),
                     (run){.observer = observer, .context = context}, state, error);
}

rap_status rap_resume(MPI_Comm comm, const char *checkpoint_or_folder, int override_count,
                      const char *const *overrides, rap_observer *observer, void *context,
                      rap_run_state *state, rap_error *error) {
    if (state)
        *state = RAP_RUN_FAILED;
    TRY(require_mpi(comm, error));
    rap_setup *problem = NULL;
    rap_error fault;
    rap_status status =
        restart_setup(comm, checkpoint_or_folder, override_count, overrides, &problem, &fault);
    if (status == RAP_OK)
        status = run_setup(comm, problem, RAP_START_RESUME, checkpoint_or_folder,
                           (run){.observer = observer, .context = context}, state, &fault);
    rap_setup_free(problem);
    return status == RAP_OK ? RAP_OK : FAIL(error, status, "%s", fault.message);
}
