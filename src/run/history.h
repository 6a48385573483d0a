/* The columns of a run's history. */
#ifndef RAP_RUN_HISTORY_H
#define RAP_RUN_HISTORY_H

#include "run/item_list.h"
#include "run/run.h"

/* Adds an item for each column, for its name. */
void history_columns(const setup *s, item_list *columns);

/* Refuses a column of [history] that is called as a built-in one, in either case. */
rap_status history_check_names(const setup *s, rap_error *error);

/* Collective. Does nothing if this step has its row. */
rap_status history_add_row(run *r, rap_error *error);

#endif
