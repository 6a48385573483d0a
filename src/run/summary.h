/* What a run says of itself when it ends. */
#ifndef RAP_RUN_SUMMARY_H
#define RAP_RUN_SUMMARY_H

#include "run/ending.h"
#include "run/run.h"

/* Collective. `failure` is the message that goes with END_ERROR. */
rap_status run_summarize(run *r, ending why, const char *failure, rap_error *error);

#endif
