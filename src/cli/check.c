#include "cli.h"
#include "plan.h"
#include "watch.h"

enum { MOST_PLANS = 256 };

typedef struct {
    int plans;
    int ranks[MOST_PLANS];
    bool plan_only, work, json;
} request;

static rap_status count_work(const rap_setup *setup, job_plan *plans, int count, rap_error *error) {
    rap_projection found[MOST_PLANS];
    for (int k = 0; k < count; k++)
        found[k].ranks = plans[k].ranks;
    const rap_status status = rap_setup_project(MPI_COMM_WORLD, setup, count, found, error);
    for (int k = 0; status == RAP_OK && k < count; k++)
        plans[k].work = found[k];
    return status;
}

static rap_status check(const rap_setup *setup, const request *asked, rap_error *error) {
    job_plan plans[MOST_PLANS];
    rap_status status = RAP_OK;
    for (int k = 0; status == RAP_OK && k < asked->plans; k++)
        status = plan_job(setup, asked->ranks[k], &plans[k], error);
    if (status == RAP_OK && !asked->plan_only)
        status = rap_setup_check_observed(MPI_COMM_WORLD, setup, watch_run, &(watch){.quiet = true},
                                          error);
    if (status == RAP_OK && asked->work)
        status = count_work(setup, plans, asked->plans, error);
    if (status == RAP_OK && is_root())
        (asked->json ? print_plans_as_json : print_plans)(setup, plans, asked->plans);
    return status;
}

rap_status command_check(int count, const char **words, rap_error *error) {
    const char *list = NULL;
    request asked = {.plans = 1};
    MPI_Comm_size(MPI_COMM_WORLD, &asked.ranks[0]);
    const flag flags[] = {{.name = "--ranks", .value = &list},
                          {.name = "--plan-only", .given = &asked.plan_only},
                          {.name = "--work", .given = &asked.work},
                          {.name = "--json", .given = &asked.json},
                          {0}};
    if (take_flags(flags, &count, words, error) != RAP_OK ||
        (list &&
         parse_counts("--ranks", list, MOST_PLANS, asked.ranks, &asked.plans, error) != RAP_OK))
        return RAP_BAD_INPUT;
    rap_setup *setup = NULL;
    rap_status status = load_setup(count, words, &setup, error);
    if (status == RAP_OK) {
        rap_setup_allow_balance(setup);
        status = check(setup, &asked, error);
    }
    rap_setup_free(setup);
    return status;
}
