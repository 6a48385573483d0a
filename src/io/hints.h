/* The hints that MPI-IO gets for each file: ours, then those of RAPIDITY_MPIIO_HINTS. */
#ifndef RAP_IO_HINTS_H
#define RAP_IO_HINTS_H

#include "base/error.h"

#include <mpi.h>

/* Collective. The variable holds NAME=VALUE words between spaces. Rank 0's counts, since launchers
 * do not all pass the environment on. After success the caller frees `hints`. */
rap_status hints_new(MPI_Comm comm, MPI_Info *hints, rap_error *error);

/* Collective. Refuses a malformed variable, for a caller that is about to remove earlier output. */
rap_status hints_check(MPI_Comm comm, rap_error *error);

#endif
