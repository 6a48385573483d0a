/* Sharing the work: what the balancer is told, and the move that it asks for. */
#include "base/clock.h"
#include "grid/reduce.h"
#include "grid/transfer.h"
#include "solver/internal.h"

outlook solver_outlook(const solver *v, solver_goal goal) {
    const double dt = solver_next_dt(v);
    outlook run = {.step = v->work.steps, .steps_left = (goal.time - v->progress.time) / dt};
    if (goal.step > 0)
        run.steps_left = fmin(run.steps_left, (double)(goal.step - v->progress.step));
    for (axis a = AXIS_X; a < AXES; a++)
        run.drift[a] = v->bounds.speed[a] * dt / mesh_spacing(&v->grid->mesh, a);
    return run;
}

const field *solver_computed_shares(solver *v) {
    v->method.kernels->map_work(&v->method, &v->state, &v->spare[0]);
    return &v->spare[0];
}

/* The new state takes the memory of a spare, so nothing large is allocated. */
static void carry_fields(solver *v, const grid *before) {
    const grid *g = v->grid;
    const field old = v->state;
    v->state = field_place(v->spare[0].memory, g->patch.cells, old.planes);
    field_transfer(
        g->comm, (partitioned_field){.all = before->cuts, .own = before->patch, .cells = &old},
        (partitioned_field){.all = g->cuts, .own = g->patch, .cells = &v->state}, v->requests);
    v->spare[0] = field_place(old.memory, g->patch.cells, old.planes);
    v->spare[1] = field_place(v->spare[1].memory, g->patch.cells, old.planes);
    if (v->kept.memory)
        v->kept = field_place(v->kept.memory, g->patch.cells, old.planes);
}

/* Until all that can fail has been done, the old patch stays whole. */
static rap_status move(solver *v, const partition *cuts, rap_error *error) {
    grid moved;
    rap_status status = grid_recut(v->grid, cuts, &moved, error);
    if (status != RAP_OK) {
        grid_drop_cuts(&moved);
        return status;
    }
    grid before = *v->grid;
    solver old = *v;
    *v->grid = moved;
    status = reduce_status(moved.comm, solver_open_patch(v, error), error);
    if (status != RAP_OK) {
        solver_close_patch(v);
        grid_drop_cuts(&moved);
        *v->grid = before;
        *v = old;
        return status;
    }
    v->method.density_unit = old.method.density_unit;
    carry_fields(v, &before);
    solver_close_patch(&old);
    grid_drop_cuts(&before);
    v->work.moves++;
    return solver_prepare(v, &v->state, v->progress.time, &v->bounds, NULL, error);
}

static bool plan(solver *v, solver_goal goal) {
    const grid *g = v->grid;
    balancer *b = &v->balancer;
    if (v->setup->balance == BALANCE_SHUFFLE) {
        balancer_shuffle(b, g->cuts, v->progress.step);
        return true;
    }
    outlook run = solver_outlook(v, goal);
    int64_t total = v->work.last_own;
    reduce_count(g->comm, &total, 1);
    run.work = (rank_work){.mean = (double)total / g->size, .busiest = v->work.last_busiest};
    const double steps = balancer_review(b, g->cuts, &run);
    if (steps == 0)
        return false;
    work_map_collect(&b->map, g->comm, g->patch, solver_computed_shares(v));
    return balancer_plan(b, g->comm, g->cuts, &run, steps);
}

rap_status solver_balance(solver *v, solver_goal goal, rap_error *error) {
    if (!solver_may_move(v) || v->work.steps < v->balancer.next_review)
        return RAP_OK;
    const double start = clock_seconds();
    solver_seconds seconds = v->seconds;
    const rap_status status = plan(v, goal) ? move(v, v->balancer.best, error) : RAP_OK;
    seconds.balance += clock_seconds() - start;
    v->seconds = seconds;
    return status == RAP_OK ? RAP_OK : RAP_FAILED;
}

solver_work solver_reduce_work(const solver *v) {
    int64_t total = v->work.own;
    reduce_count(v->grid->comm, &total, 1);
    return (solver_work){
        .mean = (double)total / v->grid->size, .busiest = v->work.busiest, .moves = v->work.moves};
}
