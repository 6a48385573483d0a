/* What is doubtful in a setup that is valid: states that the mesh misses, or does not resolve. */
#ifndef RAP_RUN_REVIEW_H
#define RAP_RUN_REVIEW_H

#include "setup/setup.h"

#include <mpi.h>

/* Collective. Gives `warnings` a line for each doubt, and leaves it empty if there is none. The
 * initial state of a mesh with more than `most_cells` is not looked at. */
void review_setup(MPI_Comm comm, const setup *s, int64_t most_cells, rap_error *warnings);

#endif
