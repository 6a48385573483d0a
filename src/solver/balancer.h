/* When to move the cuts between patches, and where to. It goes by counted work alone, so a run
 * makes the same moves on any machine with the same vectors. docs/clusters.md gives the rule. */
#ifndef RAP_SOLVER_BALANCER_H
#define RAP_SOLVER_BALANCER_H

#include "grid/cuts.h"
#include "setup/setup.h"

/* How a run stands. The same on every rank. */
typedef struct {
    int64_t step;       /* counted from the start or restore */
    double steps_left;  /* at the present step's length */
    double drift[AXES]; /* the cells that the fastest wave crosses in a step */
    rank_work work;     /* of the last stage */
} outlook;

typedef struct {
    const setup *setup;
    int size, stages;
    patch_costs costs;
    work_map map;
    partition *best, *trial;
    int64_t next_review; /* a step */

    /* The edge of the disturbed gas is taken to move at this share of the fastest wave's speed.
     * Each plan corrects it by how the map has grown since the last. */
    double pace;
    struct {
        int64_t step;
        double total, growth; /* of the map, and what was foreseen of it for each step */
    } last_plan;
} balancer;

/* For `size` ranks, which need not be those that run. False if memory runs out. Free it either way.
 */
bool balancer_open(balancer *b, const setup *s, int size, patch_costs costs);
void balancer_free(balancer *b);

/* The work that a plan and its move are taken to cost the busiest rank. */
double balancer_cost(const balancer *b, const partition *now);

/* Not collective; for the step of next_review, which it moves on. Gives the steps for which to
 * plan, or 0 if no plan is worth its cost. */
double balancer_review(balancer *b, const partition *now, const outlook *run);

/* Collective, once the map has been collected. Whether a move to `best` pays. */
bool balancer_plan(balancer *b, MPI_Comm comm, const partition *now, const outlook *run,
                   double steps);

/* Not collective. Makes `best` some partition that fits, the same for the same seed. */
void balancer_shuffle(balancer *b, const partition *now, int64_t seed);

#endif
