/* A simulation behind the public API. */
#ifndef RAP_RUN_SIMULATION_H
#define RAP_RUN_SIMULATION_H

#include "run/quantities.h"
#include "run/setup.h"

struct rap_simulation {
    const rap_setup *setup;
    grid *grid;
    solver *solver;
    rap_error remap_report; /* empty unless it started with initial.remap */
};

/* Collective. A simulation with no flow in it yet, and the flow at time.start. */
rap_status simulation_allocate(MPI_Comm comm, const rap_setup *problem, const char *simd,
                               rap_simulation **result, rap_error *error);
/* `warning`, which may be NULL, gets any doubt about initial.file. */
rap_status simulation_start(rap_simulation *simulation, rap_error *warning, rap_error *error);

static inline solver_goal setup_goal(const setup *s) {
    return (solver_goal){.time = s->time.end, .step = s->time.max_steps};
}

#endif
