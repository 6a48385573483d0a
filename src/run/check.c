/* Trying a setup without running it. */
#include "io/root.h"
#include "run/review.h"
#include "run/simulation.h"

/* Halves the longest axis until the mesh is one that a login node can spare the memory for. */
static index_box coarsened(index_box cells) {
    enum { MOST_CELLS = 1 << 22 };
    while (box_size(cells) > MOST_CELLS)
        cells.cells[box_longest_axis(cells)] /= 2;
    return cells;
}

/* `warning` gets any doubt about initial.file. */
static rap_status try_start(MPI_Comm comm, const rap_setup *problem, rap_error *warning,
                            rap_error *error) {
    TRY(require_mpi(comm, error));
    const setup *s = problem->parsed;
    setup trial = *s;
    trial.balance = BALANCE_OFF;
    memset(trial.ranks, 0, sizeof trial.ranks);
    const index_box all = mesh_box(&s->mesh), tried = s->initial_file ? all : coarsened(all);
    const rap_setup coarse = {.parsed = &trial};
    rap_simulation *simulation = NULL;
    rap_status status =
        reduce_status(comm, setup_mesh_resized(s, tried.cells, &trial.mesh, error), error);
    if (status == RAP_OK)
        status = simulation_allocate(comm, &coarse, NULL, &simulation, error);
    if (status == RAP_OK)
        status = simulation_start(simulation, warning, error);
    rap_simulation_free(simulation);
    setup_mesh_free(&trial.mesh);
    return status;
}

rap_status rap_setup_check(MPI_Comm comm, const rap_setup *problem, rap_error *error) {
    return try_start(comm, problem, NULL, error);
}

rap_status rap_setup_check_observed(MPI_Comm comm, const rap_setup *problem, rap_observer *observer,
                                    void *context, rap_error *error) {
    enum { MOST_CELLS = 1 << 24 }; /* a second or two of formulas */
    rap_error warnings[2] = {{.message = ""}, {.message = ""}};
    TRY(try_start(comm, problem, &warnings[0], error));
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm_dup(comm, &own);
    review_setup(own, problem->parsed, MOST_CELLS, &warnings[1]);
    MPI_Comm_free(&own);
    for (int k = 0; k < 2 && observer && is_root_of(comm); k++)
        if (warnings[k].message[0])
            (void)observer(context, RAP_EVENT_WARNING, NULL, warnings[k].message);
    return RAP_OK;
}
