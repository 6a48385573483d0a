/* A simulation on its way through a folder. */
#ifndef RAP_RUN_RUN_H
#define RAP_RUN_RUN_H

#include "io/folder.h"
#include "io/lock.h"
#include "io/root.h"
#include "io/series.h"
#include "run/simulation.h"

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

    folder_lock lock;     /* on rank 0 */
    bool made_folder;     /* on rank 0 */
    series series;        /* on rank 0 */
    bool has_series_mesh; /* this launch has written it */
    output_marks marks;

    struct {
        bool cold_cells, cold_orbits, retries, measure, limited_sources;
    } warned;
    bool may_feed[SIDES]; /* the side is still watched for gas that comes in beside a nozzle */

    int64_t first_step, first_retries;
    double began, step_seconds, io_seconds;
} run;

/* Not collective. Events without a text go to every rank's observer, the others to rank 0's. */
void run_notify(run *r, rap_event event);
void run_tell(run *r, rap_event event, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Collective. Comes before each write, since a folder can be moved away and its name given to
 * another run. */
rap_status run_confirm_folder(run *r, rap_error *error);

#endif
