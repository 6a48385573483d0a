/* The columns of a run's history. */
#ifndef RAP_RUN_HISTORY_H
#define RAP_RUN_HISTORY_H

#include "run/run.h"

/* Collective. Does nothing if this step has its row. */
rap_status history_add_row(run *r, rap_error *error);

#endif
