/* When to step, write and stop. */
#ifndef RAP_RUN_LOOP_H
#define RAP_RUN_LOOP_H

#include "run/run.h"

/* Collective. Steps until the run ends, and writes all that is due, the summary included. */
rap_status run_loop(run *r, rap_run_state *state, rap_error *error);

#endif
