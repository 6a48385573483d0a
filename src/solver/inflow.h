/* What comes in through the open sides of one patch. Nothing here is collective. */
#ifndef RAP_SOLVER_INFLOW_H
#define RAP_SOLVER_INFLOW_H

#include "scheme/scheme.h"
#include "solver/integrator.h"
#include "solver/solver.h"

typedef struct {
    int faces;      /* 0 unless the patch lies on this side, and the side is open */
    double *areas;  /* of each face; negative on an upper side, where a positive flux leaves */
    double *fluxes; /* for each stage and each budget, those of the faces */
} open_side;

typedef struct {
    int stages;
    double weights[MOST_STAGES];
    open_side sides[SIDES];
    running_sum sums[SIDES][WAYS_IN][BUDGETS]; /* of the steps accepted since they were zeroed */
} inflow;

/* Leaves the sums as they are. False if memory runs out. Free it either way. */
bool inflow_open(inflow *in, const setup *s, const grid *g, const integrator *method);
void inflow_free(inflow *in);

/* Has the scheme leave its next fluxes where those of this stage are kept. */
void inflow_await_stage(const inflow *in, int stage_index, scheme *method);

/* Adds the step whose stages were the last to leave their fluxes. */
void inflow_accept_step(inflow *in, const scheme *method, double dt);

#endif
