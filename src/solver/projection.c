#include "solver/projection.h"

#include "grid/reduce.h"
#include "solver/internal.h"

#include <stdlib.h>

/* The map that the work is read from is as fine as a balancer's for this many ranks. */
enum { FINE_RANKS = 16384 };

typedef struct {
    balancer balancer;
    partition *cuts;
} job;

static rap_status job_open(job *j, const solver *v, const setup *s, int size, rap_error *error) {
    int ranks[AXES], cells[AXES];
    TRY(grid_choose_ranks(s, size, ranks, error));
    grid_largest_patch(&v->grid->mesh, ranks, cells);
    patch_costs costs = v->costs;
    costs.most_bytes = solver_field_bytes(s, cells, MOST_GROWTH);
    j->cuts = partition_new(size);
    if (!balancer_open(&j->balancer, s, size, costs) || !j->cuts)
        return FAIL(error, RAP_FAILED, "out of memory for the work of %d ranks", size);
    partition_equally(j->cuts, &v->grid->mesh, ranks);
    return RAP_OK;
}

static void job_balance(job *j, const grid *g, outlook run, const work_map *fine,
                        const field *shares, projection *found) {
    balancer *b = &j->balancer;
    if (b->size == 1 || !setup_balances(b->setup) || run.step < b->next_review)
        return;
    run.work = partition_work(j->cuts, &b->costs, fine);
    /* All ranks must come to the same decision, however they have rounded. */
    MPI_Bcast(&run.work, sizeof run.work, MPI_BYTE, 0, g->comm);
    const double steps = balancer_review(b, j->cuts, &run);
    if (steps == 0)
        return;
    found->move_work += balancer_cost(b, j->cuts);
    work_map_collect(&b->map, g->comm, g->patch, shares);
    if (balancer_plan(b, g->comm, j->cuts, &run, steps)) {
        memcpy(j->cuts, b->best, partition_bytes(b->size));
        found->work.moves++;
    }
}

static void job_count_step(const job *j, const work_map *fine, int64_t steps_before,
                           projection *found) {
    const rank_work work = partition_work(j->cuts, &j->balancer.costs, fine);
    found->work.mean += j->balancer.stages * work.mean;
    found->work.busiest += j->balancer.stages * work.busiest;
    const patch largest = partition_largest(j->cuts);
    double halo_cells = 0, split_axes = 0;
    for (axis a = AXIS_X; a < AXES; a++) {
        found->ranks[a] = j->cuts->ranks[a];
        if (found->ranks[a] > 1) {
            split_axes++;
            const int neighbours = found->ranks[a] > 2 || j->balancer.costs.periodic[a] ? 2 : 1;
            halo_cells += neighbours * (double)box_size(box_slice(largest, a, 0, GHOSTS));
        }
    }
    found->halo_cells += (halo_cells - found->halo_cells) / (double)(steps_before + 1);
    found->split_axes += (split_axes - found->split_axes) / (double)(steps_before + 1);
}

static rap_status follow(solver *v, solver_goal goal, work_map *fine, job *jobs, int count,
                         projection *found, rap_error *error) {
    const grid *g = v->grid;
    while (v->progress.time < goal.time && (goal.step == 0 || v->progress.step < goal.step)) {
        TRY(solver_balance(v, goal, error));
        const outlook run = solver_outlook(v, goal);
        const field *shares = solver_computed_shares(v);
        work_map_collect(fine, g->comm, g->patch, shares);
        work_map_foresee(fine, (double[AXES]){0});
        for (int k = 0; k < count; k++) {
            job_balance(&jobs[k], g, run, fine, shares, &found[k]);
            job_count_step(&jobs[k], fine, run.step, &found[k]);
        }
        TRY(solver_step(v, goal.time, (double[SOLVER_FLAGS]){0}, error));
    }
    return RAP_OK;
}

rap_status solver_project(solver *v, const setup *s, solver_goal goal, int count, projection *found,
                          rap_error *error) {
    work_map fine;
    job *jobs = calloc((size_t)count, sizeof *jobs);
    rap_status status = work_map_open(&fine, &v->grid->mesh, FINE_RANKS) && jobs
                            ? RAP_OK
                            : FAIL(error, RAP_FAILED, "out of memory for the map of the work");
    for (int k = 0; jobs && status == RAP_OK && k < count; k++) {
        found[k] = (projection){.size = found[k].size};
        status = job_open(&jobs[k], v, s, found[k].size, error);
    }
    const bool opened = jobs && status == RAP_OK;
    status = reduce_status(v->grid->comm, status, error);
    if (status == RAP_OK && opened)
        status = follow(v, goal, &fine, jobs, count, found, error);
    for (int k = 0; jobs && k < count; k++) {
        balancer_free(&jobs[k].balancer);
        free(jobs[k].cuts);
    }
    free(jobs);
    work_map_free(&fine);
    return status;
}
