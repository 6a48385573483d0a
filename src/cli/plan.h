/* How a setup would run on some number of ranks, as `check` prints it. */
#ifndef RAP_CLI_PLAN_H
#define RAP_CLI_PLAN_H

#include "cli.h"

typedef struct {
    int ranks;
    int split[AXES];
    int patch[AXES]; /* the cells of the largest */
    double bytes_per_rank;
    double most_bytes_per_rank; /* if the patches move */
    rap_projection work;        /* zeros unless it was counted */
} job_plan;

rap_status plan_job(const rap_setup *setup, int ranks, job_plan *plan, rap_error *error);

/* The plans follow the setup as comments, so that the output is itself a setup file. */
void print_plans(const rap_setup *setup, const job_plan *plans, int count);

/* An object for each plan, a line each. */
void print_plans_as_json(const rap_setup *setup, const job_plan *plans, int count);

#endif
