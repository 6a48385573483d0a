/* All that a checkpoint holds besides the setup and the fields. */
#ifndef RAP_RUN_SAVED_STATE_H
#define RAP_RUN_SAVED_STATE_H

#include "io/checkpoint.h"
#include "run/budgets.h"
#include "run/run.h"

/* Its lists point into it: copy none. */
typedef struct {
    solver_progress progress;
    output_marks marks;
    char simd[32];
    bool lacks_inflow, lacks_clips; /* the checkpoint that was read is older than those */
    attribute_group groups[5];

    budget_list sides, terms;
    attribute attributes[16], inflow[MOST_BUDGETS + 2], clips[2], gains[ACCOUNTS * BUDGETS + 2];
} saved_state;

/* Fills the groups, for writing or reading. The lists must have begun as zeros. */
void saved_state_name(saved_state *state, const setup *s);

#endif
