#include "grid/state_range.h"

state_range state_range_empty(void) {
    state_range range = {0};
    for (int k = 0; k < MAX_TRACERS; k++)
        range.tracer[k] = range.negated_tracer[k] = -INFINITY;
    return range;
}

static void widen(double *most, double value) {
    if (value > *most)
        *most = value;
}

void state_range_include(state_range *range, const point_state *state, int tracers) {
    widen(&range->rho, state->flow.rho);
    for (int k = 0; k < tracers; k++) {
        widen(&range->tracer[k], state->tracers[k]);
        widen(&range->negated_tracer[k], -state->tracers[k]);
    }
}

void state_range_merge(state_range *range, const state_range *other, int tracers) {
    widen(&range->rho, other->rho);
    for (int k = 0; k < tracers; k++) {
        widen(&range->tracer[k], other->tracer[k]);
        widen(&range->negated_tracer[k], other->negated_tracer[k]);
    }
}
