#include "solver/integrator.h"

static const integrator SSPRK3 = {.stages = 3,
                                  .ssp_coefficient = 1,
                                  .stage = {
                                      {.time = 1},
                                      {.time = 1.0 / 2, .base = BASE_START, .weight = 1.0 / 4},
                                      {.time = 1, .base = BASE_START, .weight = 2.0 / 3},
                                  }};

static const integrator SSPRK43 = {.stages = 4,
                                   .ssp_coefficient = 2,
                                   .stage = {
                                       {.time = 1.0 / 2},
                                       {.time = 1},
                                       {.time = 1.0 / 2, .base = BASE_START, .weight = 1.0 / 3},
                                       {.time = 1},
                                   }};

/* Ketcheson (2008). With u the start and y the Euler steps, the result is
 * u / 25 + 9 y5 / 25 + 3 y10 / 5; the first two terms are 2/5 of what is kept. */
static const integrator SSPRK104 = {
    .stages = 10,
    .ssp_coefficient = 6,
    .keeps = true,
    .stage = {
        {.time = 1.0 / 6},
        {.time = 2.0 / 6},
        {.time = 3.0 / 6},
        {.time = 4.0 / 6},
        {.time = 2.0 / 6, .base = BASE_START, .weight = 2.0 / 5, .kept_weight = 9.0 / 10},
        {.time = 3.0 / 6},
        {.time = 4.0 / 6},
        {.time = 5.0 / 6},
        {.time = 1},
        {.time = 1, .base = BASE_KEPT, .weight = 3.0 / 5},
    }};

const integrator *integrator_of(integrator_type type) {
    switch (type) {
    case INTEGRATOR_SSPRK3:
        return &SSPRK3;
    case INTEGRATOR_SSPRK43:
        return &SSPRK43;
    case INTEGRATOR_SSPRK104:
        return &SSPRK104;
    }
    __builtin_unreachable();
}

/* Follows an L that is 1 in one stage alone through a step of 1 from u = 0. */
void integrator_weights(const integrator *method, double b[MOST_STAGES]) {
    for (int source = 0; source < method->stages; source++) {
        double u = 0;
        double kept = 0;
        for (int k = source; k < method->stages; k++) {
            const integrator_stage *next = &method->stage[k];
            const double euler = k == source ? 1 / method->ssp_coefficient : u;
            const double base = next->base == BASE_KEPT ? kept : 0;
            u = next->base == BASE_NONE ? euler : base + next->weight * (euler - base);
            if (next->kept_weight > 0)
                kept = base + next->kept_weight * (euler - base);
        }
        b[source] = u;
    }
}
