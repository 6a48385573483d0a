/* The sources and held cells of one patch through the stages of a step, and what they give the gas.
 * Nothing here is collective. Every call takes NULL, for a setup that has neither. */
#ifndef RAP_SOLVER_FORCING_H
#define RAP_SOLVER_FORCING_H

#include "grid/state_range.h"
#include "scheme/scheme.h"
#include "solver/integrator.h"
#include "solver/solver.h"

typedef struct forcing forcing;

/* The memory that a patch of this size needs. */
double forcing_bytes(const setup *s, const int cells[AXES]);

/* For the patch of a scheme, which it tells of its fields. Gains go to `sums`, which outlives it.
 * False if memory runs out. Free the result either way. */
bool forcing_open(forcing **result, const setup *s, scheme *method,
                  running_sum sums[ACCOUNTS][BUDGETS]);
void forcing_free(forcing *f);

/* Evaluates the sources for a stage from this field at this time. Adds their pace to `bounds`, and
 * all prescribed states to `range`. It also reports a fault that the calls below have met, so that
 * the ranks need no other reduction to agree on it. */
rap_status forcing_prepare(forcing *f, const field *state, double time, speed_bounds *bounds,
                           state_range *range, rap_error *error);

/* Forgets the gains that are not booked, and all that has been evaluated. */
void forcing_reset(forcing *f);
/* Begins a try at a step, from a state that has been prepared at this time. */
void forcing_begin_step(forcing *f, const field *state, double time);
/* Before a stage, whose result holds at that time. */
void forcing_await_stage(forcing *f, int stage_index, double time);
/* Holds the cells of a field outside any stage, and finds `bounds` anew for this patch. */
void forcing_hold(forcing *f, const field *state, double time, speed_bounds *bounds);
/* Adds to the sums all that the gas has gained since the last try began, or since the last call. */
void forcing_book(forcing *f);

#endif
