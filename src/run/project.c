/* Counting the work of other numbers of ranks. */
#include "io/root.h"
#include "run/simulation.h"
#include "solver/projection.h"

#include <stdlib.h>

static rap_status project(rap_simulation *simulation, const setup *s, int count,
                          rap_projection *results, projection *found, rap_error *error) {
    for (int k = 0; k < count; k++)
        found[k].size = results[k].ranks;
    TRY(solver_project(simulation->solver, s, setup_goal(s), count, found, error));
    for (int k = 0; k < count; k++) {
        results[k] = (rap_projection){.ranks = found[k].size,
                                      .steps = solver_steps(simulation->solver),
                                      .moves = found[k].work.moves,
                                      .mean_work = found[k].work.mean,
                                      .busiest_work = found[k].work.busiest,
                                      .move_work = found[k].move_work,
                                      .split = {1, 1, 1},
                                      .halo_cells = found[k].halo_cells,
                                      .split_axes = found[k].split_axes};
        memcpy(results[k].split, found[k].ranks, sizeof found[k].ranks);
    }
    return RAP_OK;
}

rap_status rap_setup_project(MPI_Comm comm, const rap_setup *problem, int count,
                             rap_projection *results, rap_error *error) {
    TRY(require_mpi(comm, error));
    if (count < 1)
        return FAIL(error, RAP_BAD_INPUT, "a projection needs a number of ranks");
    for (int k = 0; k < count; k++)
        TRY(rap_setup_most_bytes(problem, results[k].ranks, &(double){0}, error));
    /* The setup's layout is for the projected ranks, not for those that run. */
    setup own = *problem->parsed;
    memset(own.ranks, 0, sizeof own.ranks);
    const rap_setup free_layout = {.parsed = &own};
    rap_simulation *simulation = NULL;
    TRY(rap_simulation_new(comm, &free_layout, NULL, &simulation, error));
    projection *found = calloc((size_t)count, sizeof *found);
    rap_status status =
        reduce_status(comm, found ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory"), error);
    if (status == RAP_OK && found)
        status = project(simulation, problem->parsed, count, results, found, error);
    free(found);
    rap_simulation_free(simulation);
    return status;
}
