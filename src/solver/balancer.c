#include "solver/balancer.h"

#include "grid/grid.h"
#include "solver/integrator.h"

#include <stdlib.h>
#include <string.h>

/* What a plan and its move cost, in the unit of scheme/work.h: for each cell of the largest patch,
 * for each rank, and whatever their size. */
static const double CELL_COST = 1, RANK_COST = 100, FIXED_COST = 10000;

/* They may take this share of the steps' work. */
static const double COST_SHARE = 0.015;

/* What does not grow with the patch is a millisecond or two. So many times that is little beside
 * the launch of even the shortest run, which may therefore plan as often. */
enum { LEAST_PLANS = 16 };

/* A run this even is only looked at, but that more often. */
static const double EVEN = 0.99;
enum { LOOKS_PER_PLAN = 8 };

static const double FIRST_PACE = 0.5, LEAST_PACE = 0.05;

bool balancer_open(balancer *b, const setup *s, int size, patch_costs costs) {
    *b = (balancer){.setup = s,
                    .size = size,
                    .stages = integrator_of(s->scheme.integrator)->stages,
                    .costs = costs,
                    .best = partition_new(size),
                    .trial = partition_new(size),
                    .next_review = 1,
                    .pace = FIRST_PACE};
    return work_map_open(&b->map, costs.mesh, size) && b->best && b->trial;
}

void balancer_free(balancer *b) {
    work_map_free(&b->map);
    free(b->best);
    free(b->trial);
}

static double cost_of_cells(const partition *now) {
    return CELL_COST * (double)box_size(partition_largest(now));
}

double balancer_cost(const balancer *b, const partition *now) {
    return cost_of_cells(now) + RANK_COST * b->size + FIXED_COST;
}

/* Each plan lasts until the steps have paid for it. */
double balancer_review(balancer *b, const partition *now, const outlook *run) {
    const double allowance = COST_SHARE * b->stages * run->work.mean;
    const double all_steps = (double)run->step + run->steps_left;
    const double steps =
        ceil(fmax(cost_of_cells(now) / allowance,
                  fmin(balancer_cost(b, now) / allowance, all_steps / LEAST_PLANS)));
    const bool plans = steps <= run->steps_left && run->work.mean < EVEN * run->work.busiest;
    b->next_review = run->step + (int64_t)ceil(plans ? steps : steps / LOOKS_PER_PLAN);
    return !plans ? 0 : run->steps_left < 2 * steps ? run->steps_left : steps;
}

/* A rank that a front enters holds up all the others, while one that waits for it wastes only
 * itself. So the more ranks there are, the later the time for which the cuts are placed. */
static void foresee(balancer *b, const outlook *run, double steps) {
    const double total = work_map_total(&b->map);
    if (b->last_plan.growth > 0) {
        const double growth =
            (total - b->last_plan.total) / (double)(run->step - b->last_plan.step);
        b->pace = fmin(fmax(b->pace * growth / b->last_plan.growth, LEAST_PACE), 1);
    }
    const double ahead = steps * (1 - 1.0 / b->size);
    double distance[AXES];
    for (axis a = AXIS_X; a < AXES; a++)
        distance[a] = b->pace * run->drift[a] * ahead;
    work_map_foresee(&b->map, distance);
    b->last_plan.step = run->step;
    b->last_plan.total = total;
    b->last_plan.growth = (work_map_sum(&b->map, b->map.cells) - total) / ahead;
}

/* The ranks share out the layouts. Leaves the best in `best`, and gives its busiest rank's work. */
static double try_layouts(balancer *b, MPI_Comm comm) {
    int ranks = 1, turn = 0;
    struct {
        double work;
        int rank;
    } least = {.work = INFINITY};
    MPI_Comm_size(comm, &ranks);
    MPI_Comm_rank(comm, &least.rank);
    for (int layout[AXES] = {0}; grid_next_layout(b->setup, b->size, layout);) {
        if (turn++ % ranks != least.rank)
            continue;
        partition_equally(b->trial, b->costs.mesh, layout);
        if (!partition_fits(b->trial, &b->costs))
            continue;
        partition_improve(b->trial, &b->costs, &b->map);
        const double work = partition_work(b->trial, &b->costs, &b->map).busiest;
        if (work < least.work) {
            least.work = work;
            memcpy(b->best, b->trial, partition_bytes(b->size));
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &least, 1, MPI_DOUBLE_INT, MPI_MINLOC, comm);
    MPI_Bcast(b->best, (int)partition_bytes(b->size), MPI_BYTE, least.rank, comm);
    return least.work;
}

bool balancer_plan(balancer *b, MPI_Comm comm, const partition *now, const outlook *run,
                   double steps) {
    foresee(b, run, steps);
    const double gain = partition_work(now, &b->costs, &b->map).busiest - try_layouts(b, comm);
    /* The map's sums need not round alike on all ranks. */
    bool pays = gain * b->stages * steps > balancer_cost(b, now);
    MPI_Bcast(&pays, 1, MPI_C_BOOL, 0, comm);
    return pays;
}

/* The layouts take turns. */
void balancer_shuffle(balancer *b, const partition *now, int64_t seed) {
    int layout[AXES];
    memcpy(layout, now->ranks, sizeof layout);
    do {
        while (!grid_next_layout(b->setup, b->size, layout))
            memset(layout, 0, sizeof layout);
        partition_equally(b->best, b->costs.mesh, layout);
    } while (!partition_fits(b->best, &b->costs));
    partition_shuffle(b->best, &b->costs, (uint64_t)seed);
}
