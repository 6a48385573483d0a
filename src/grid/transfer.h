/* Carrying a field from one partition to another. */
#ifndef RAP_GRID_TRANSFER_H
#define RAP_GRID_TRANSFER_H

#include "grid/partition.h"
#include "scheme/field.h"

#include <mpi.h>

/* A rank's patch of a partition, and its cells. */
typedef struct {
    const partition *all;
    patch own;
    const field *cells;
} partitioned_field;

/* Collective. Each cell goes straight from its old rank to its new one, with no buffer between;
 * ghosts stay behind. `requests` holds two for each rank. */
void field_transfer(MPI_Comm comm, partitioned_field from, partitioned_field to,
                    MPI_Request *requests);

#endif
