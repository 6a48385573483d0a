/* What a run warns of as it goes, each thing once a launch. */
#ifndef RAP_RUN_SYMPTOMS_H
#define RAP_RUN_SYMPTOMS_H

#include "run/run.h"

/* Collective. */
void symptoms_after_first_step(run *r);

/* Collective. `totals` are those of the present step. */
void symptoms_check(run *r, const solver_progress *progress, const solver_totals *totals);

#endif
