/* A simulation on its way through a folder. Every function here is collective unless it says so. */
#ifndef RAP_RUN_RUN_H
#define RAP_RUN_RUN_H

#include "io/folder.h"
#include "io/lock.h"
#include "io/root.h"
#include "io/series.h"
#include "run/simulation.h"

/* Why a run ends. Of two requests to stop, the later one here is reported. */
typedef enum {
    END_NOT_YET,
    END_WALL_LIMIT,
    END_STOP_FILE,
    END_REQUEST,
    END_TIME,
    END_MAX_STEPS,
    END_ERROR
} ending;

/* How far the output has got. A checkpoint stores it. */
typedef struct {
    int64_t snapshots;    /* the number of the next one */
    int64_t history_step; /* of the last row */
    double output_time;   /* the last one reached */
} output_marks;

typedef struct {
    rap_simulation *simulation;
    const setup *setup;
    solver *solver;
    MPI_Comm comm;

    rap_observer *observer;
    void *context;
    bool stop_requested; /* on this rank */

    folder_lock lock; /* on rank 0 */
    bool made_folder; /* on rank 0 */
    series series;    /* on rank 0 */
    output_marks marks;

    int64_t first_step;
    double began, step_seconds, io_seconds;
} run;

/* Not collective. Events without a text go to every rank's observer, the others to rank 0's. */
void run_notify(run *r, rap_event event);
void run_tell(run *r, rap_event event, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Not collective. END_TIME, END_MAX_STEPS or END_NOT_YET. */
ending end_reached(const setup *s, double time, int64_t step);

/* Steps until the run ends, and writes all that is due, the summary included. */
rap_status run_loop(run *r, rap_run_state *state, rap_error *error);

/* Comes before each write, since a folder can be moved away and its name given to another run. */
rap_status output_confirm_folder(run *r, rap_error *error);
/* Not collective. The time that the next step must not pass. */
double output_next_time(const run *r);
/* A snapshot and a history row, at the first time, an output time or the last. */
rap_status output_write(run *r, rap_error *error);
rap_status output_history(run *r, rap_error *error);
rap_status output_snapshot(run *r, const char *file, output_precision precision, rap_error *error);
/* Takes the history and the series back to the marks. */
rap_status output_rewind(run *r, rap_error *error);

/* `failure` is the message that goes with END_ERROR. */
rap_status report_write(run *r, ending why, const char *failure, rap_error *error);
/* Not collective. */
rap_run_state state_after(ending why);

/* Writes a checkpoint, and then removes the oldest ones. */
rap_status restart_save(run *r, rap_error *error);

/* What a simulation was restored from. */
typedef struct {
    path file;      /* empty if the folder has no checkpoint */
    bool fell_back; /* past a damaged checkpoint */
    bool end_moved; /* the setup ends at another time or step than the stored one */
} origin;

/* From a checkpoint, or from the newest good one in a folder. */
rap_status restart_load(run *r, const char *checkpoint_or_folder, origin *from, rap_error *error);
/* The setup stored there, made to write to the checkpoint's folder, and then overridden. */
rap_status restart_setup(MPI_Comm comm, const char *checkpoint_or_folder, int override_count,
                         const char *const *overrides, rap_setup **result, rap_error *error);
/* Not collective. Refuses a setup that is not the problem stored as `text` in `file`. */
rap_status restart_check_setup(const setup *s, const char *file, char *text, bool *end_moved,
                               rap_error *error);

#endif
