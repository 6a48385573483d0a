/* initial.remap: starting from a file that is on another mesh. */
#ifndef RAP_RUN_REMAP_H
#define RAP_RUN_REMAP_H

#include "solver/solver.h"

/* Collective. Starts the solver. `report` gets the change in the totals, and `warning`, which may
 * be NULL, any doubts. */
rap_status remap_start(const grid *g, const setup *s, solver *v, rap_error *report,
                       rap_error *warning, rap_error *error);

#endif
