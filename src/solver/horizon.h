/* How far a step may go before the formulas that drive the flow jump, or change too much for the
 * stages to follow. docs/method.md gives the rule. */
#ifndef RAP_SOLVER_HORIZON_H
#define RAP_SOLVER_HORIZON_H

#include "setup/setup.h"

#include <mpi.h>

/* The step that the flow alone would allow. */
typedef struct {
    double start, end;
    double dt;              /* before it was cut to `end` */
    double ssp_coefficient; /* of the integrator */
    double speed;           /* of the fastest wave */
    double shortest;        /* the step in which formulas that cannot be followed are sampled */
    bool may_be_shorter;    /* than that, in order to follow them */
} step_proposal;

typedef struct {
    double end;
    double last;     /* the stages' latest time: `end`, or just before a jump there */
    bool is_sampled; /* the formulas could not be followed */
} horizon;

/* Whether any formula that acts after the start depends on the time. */
bool horizon_is_needed(const setup *s);

/* Times that are no further apart than this count as one instant. */
double horizon_instant(const step_proposal *step, double time);

/* Collective. It depends on its arguments alone, not on the ranks or on earlier calls. */
horizon horizon_find(MPI_Comm comm, const setup *s, const step_proposal *step);

#endif
