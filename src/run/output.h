/* Snapshots, and when output is due. Every function here is collective unless it says so. */
#ifndef RAP_RUN_OUTPUT_H
#define RAP_RUN_OUTPUT_H

#include "run/run.h"

/* Not collective. The time that the next step must not pass. */
double output_next_time(const run *r);
/* A snapshot and a history row, at the first time, an output time or the last. */
rap_status output_write(run *r, rap_error *error);
rap_status output_snapshot(run *r, const char *file, output_precision precision, rap_error *error);
/* Takes the history and the series back to the marks. */
rap_status output_rewind(run *r, rap_error *error);

#endif
