/* A setup behind the public API, and what the calls that take one require. */
#ifndef RAP_RUN_SETUP_H
#define RAP_RUN_SETUP_H

#include "rapidity/rapidity.h"
#include "setup/setup.h"

/* The public arrays of two hold x and y, however many axes a mesh has. */
enum { PUBLIC_AXES = 2 };

struct rap_setup {
    setup *parsed;
    bool vz_from_file; /* the third velocity is there for initial.file alone */
};

/* Refuses to go on outside MPI_Init and MPI_Finalize, or with a null communicator. */
rap_status require_mpi(MPI_Comm comm, rap_error *error);

/* Collective. Refuses a mesh that these ranks cannot split or hold. */
rap_status require_capacity(MPI_Comm comm, const rap_setup *problem, rap_error *error);
rap_status require_exact(const setup *s, rap_error *error);

/* Its resolved text, which it keeps. */
setup_source setup_as_source(const setup *s);

/* Collective. Gives every rank the setup whose source rank 0 holds. */
rap_status setup_share(MPI_Comm comm, const setup_source *on_root, int override_count,
                       const char *const *overrides, rap_setup **result, rap_error *error);

#endif
