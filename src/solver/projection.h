/* The work that other numbers of ranks would count, found while one run goes by. Each has the
 * balancer that it would have, and its patches' work comes from a fine map of every step. */
#ifndef RAP_SOLVER_PROJECTION_H
#define RAP_SOLVER_PROJECTION_H

#include "solver/solver.h"

typedef struct {
    int size;
    solver_work work;
    double move_work; /* balancer_cost, for each plan */
    int ranks[AXES];  /* the last layout */
    /* Means over the stages: the most cells that a rank sends, and the axes that are split. */
    double halo_cells, split_axes;
} projection;

/* Collective. Steps to the goal, and fills in each projection, whose size is set. The setup is the
 * solver's, but for its [parallel]. */
rap_status solver_project(solver *v, const setup *s, solver_goal goal, int count, projection *found,
                          rap_error *error);

#endif
