/* The mesh split among ranks. */
#ifndef RAP_GRID_GRID_H
#define RAP_GRID_GRID_H

#include "base/error.h"
#include "grid/halo.h"
#include "setup/setup.h"

#include <mpi.h>

typedef struct {
    MPI_Comm comm; /* the grid's own duplicate */
    int rank, size;
    mesh mesh;
    int ranks[AXES];
    patch patch;
    bool on_side[SIDES]; /* this side of the patch lies on that side of the mesh */
    halo halo;
    bool holds_petsc;
} grid;

/* How `size` ranks would split the mesh. A count that does not fit is refused with counts that
 * would, and so is a mesh too large for the index type. Not collective. */
rap_status grid_choose_ranks(const setup *s, int size, int ranks[AXES], rap_error *error);

/* The cells of the largest patch, which is rank 0's. Not collective. */
void grid_largest_patch(const mesh *m, const int ranks[AXES], int cells[AXES]);

/* Collective. If PETSc is not running, it runs from here until the last grid is freed; otherwise
 * it is left alone. Briefly takes some 20 bytes a cell, so check the memory first. */
rap_status grid_new(MPI_Comm comm, const setup *s, grid **result, rap_error *error);
void grid_free(grid *g);

/* Collective. Fills the ghosts that belong to other patches or wrap around a periodic axis, in
 * all PLANE_TRACERS + tracers planes. Allocates nothing. */
rap_status grid_exchange(grid *g, const field *f, rap_error *error);

/* Collective. Refuses if the ranks of some node, each needing its `bytes`, would not fit in it. */
rap_status grid_check_memory(MPI_Comm comm, double bytes, rap_error *error);

#endif
