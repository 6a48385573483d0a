/* What the public API's opaque types hold. */
#ifndef RAP_RUN_SIMULATION_H
#define RAP_RUN_SIMULATION_H

#include "io/contents.h"
#include "rapidity/rapidity.h"
#include "solver/solver.h"

struct rap_setup {
    setup *parsed;
};

struct rap_simulation {
    const rap_setup *setup;
    grid *grid;
    solver *solver;
};

/* Refuses to go on outside MPI_Init and MPI_Finalize, or with a null communicator. */
rap_status require_mpi(MPI_Comm comm, rap_error *error);

/* Collective. Refuses a mesh that these ranks cannot split or hold. */
rap_status require_room(MPI_Comm comm, const rap_setup *problem, rap_error *error);
rap_status require_exact(const setup *s, rap_error *error);

/* Collective. Gives every rank the setup whose source rank 0 holds. */
rap_status setup_share(MPI_Comm comm, const setup_source *on_root, int override_count,
                       const char *const *overrides, rap_setup **result, rap_error *error);

/* Collective. A simulation with no flow in it yet, and the flow at t = 0. */
rap_status simulation_allocate(MPI_Comm comm, const rap_setup *problem, const char *simd,
                               rap_simulation **result, rap_error *error);
/* `warning`, which may be NULL, gets any doubt about initial.file. */
rap_status simulation_start(rap_simulation *simulation, rap_error *warning, rap_error *error);

/* From the numbers of a file's fields to the solver's quantities, and back. */
quantity snapshot_quantity(int index);
quantity checkpoint_quantity(int index);
int field_of_quantity(quantity (*of_field)(int index), quantity what);

#endif
