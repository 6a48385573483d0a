/* The sums of mass and energy that a history shows and a checkpoint keeps, under the same names. */
#ifndef RAP_RUN_BUDGETS_H
#define RAP_RUN_BUDGETS_H

#include "io/contents.h"
#include "solver/solver.h"

enum { MOST_BUDGETS = SIDES * BUDGETS };

typedef struct {
    int count;
    field_name names[MOST_BUDGETS];
    running_sum *sums[MOST_BUDGETS]; /* inside the progress */
} budget_list;

/* D_in_left and so on, for the open sides. */
budget_list budgets_of_sides(const setup *s, solver_progress *progress);
/* D_in_source and so on, for the setup's held cells and sources. */
budget_list budgets_of_terms(const setup *s, solver_progress *progress);

#endif
