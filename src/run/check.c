/* Trying a setup without running it. */
#include "run/simulation.h"

/* Halves the longest axis until the mesh is one that a login node can spare the memory for. */
static void coarsen(mesh *m) {
    enum { MOST_CELLS = 1 << 22 };
    while (mesh_size(m) > MOST_CELLS)
        m->cells[box_longest_axis(mesh_box(m))] /= 2;
}

rap_status rap_setup_check(MPI_Comm comm, const rap_setup *problem, rap_error *error) {
    setup trial = *problem->parsed;
    memset(trial.ranks, 0, sizeof trial.ranks);
    if (!trial.initial_file)
        coarsen(&trial.mesh);
    rap_simulation *simulation = NULL;
    const rap_setup coarse = {.parsed = &trial};
    const rap_status status = rap_simulation_new(comm, &coarse, NULL, &simulation, error);
    rap_simulation_free(simulation);
    return status;
}
