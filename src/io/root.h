/* Work that rank 0 does for all. */
#ifndef RAP_IO_ROOT_H
#define RAP_IO_ROOT_H

#include "grid/reduce.h"

#include <stdbool.h>
#include <stddef.h>

static inline bool is_root_of(MPI_Comm comm) {
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    return rank == 0;
}

/* Collective. Rank 0 alone makes the call; every rank gets its status and message. */
#define ON_ROOT(comm, call, error) reduce_status(comm, is_root_of(comm) ? (call) : RAP_OK, error)

/* Collective. The other ranks get a copy of rank 0's bytes, with a NUL after them, to free. */
rap_status root_share(MPI_Comm comm, char **bytes, size_t *size, rap_error *error);

#endif
