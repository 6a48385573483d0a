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
    bool periodic[AXES];
    partition *cuts;
    int ranks[AXES]; /* those of the cuts */
    patch patch;
    bool on_side[SIDES]; /* this side of the patch lies on that side of the mesh */
    halo halo;
    bool holds_petsc;
} grid;

/* How `size` ranks would split the mesh. A count that does not fit is refused with counts that
 * would, and so is a mesh too large for the index type. Not collective. */
rap_status grid_choose_ranks(const setup *s, int size, int ranks[AXES], rap_error *error);

/* Steps through the layouts of `size` ranks that the setup allows, from all zeros. False after the
 * last. Not collective. */
bool grid_next_layout(const setup *s, int size, int ranks[AXES]);

/* The cells of the largest of equal patches, which is rank 0's. Not collective. */
void grid_largest_patch(const mesh *m, const int ranks[AXES], int cells[AXES]);

/* Collective. The patches are equal. If PETSc is not running, it runs from here until the last grid
 * is freed; otherwise it is left alone. Briefly takes DMDA_CELL_BYTES, so check the memory first.
 */
rap_status grid_new(MPI_Comm comm, const setup *s, grid **result, rap_error *error);
void grid_free(grid *g);

/* Collective. The grid with other cuts, which shares the rest with `g`. Of the two, the one that is
 * not kept goes to grid_drop_cuts, also after a failure. */
rap_status grid_recut(const grid *g, const partition *cuts, grid *result, rap_error *error);
void grid_drop_cuts(grid *g);

/* Collective. Refuses if the ranks of some node, each needing its `bytes`, would not fit in it. */
rap_status grid_check_memory(MPI_Comm comm, double bytes, rap_error *error);

#endif
