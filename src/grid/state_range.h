/* The extremes of the states that a setup prescribes. All are maxima, so that ranks can merge them
 * in one reduction. */
#ifndef RAP_GRID_STATE_RANGE_H
#define RAP_GRID_STATE_RANGE_H

#include "setup/setup.h"

typedef struct {
    double rho;
    double tracer[MAX_TRACERS], negated_tracer[MAX_TRACERS];
} state_range;

state_range state_range_empty(void);
void state_range_include(state_range *range, const point_state *state, int tracers);
void state_range_merge(state_range *range, const state_range *other, int tracers);

#endif
