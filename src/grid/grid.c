#include "grid/grid.h"

#include "grid/cells.h"
#include "grid/labels.h"
#include "grid/reduce.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The ranks of a line are those whose patches differ along that axis alone. */
static rap_status connect_line(grid *g, axis a, rap_error *error) {
    const int64_t buffer = g->halo.planes * box_size(box_slice(g->patch, a, 0, GHOSTS));
    int apart = 1;
    for (axis before = AXIS_X; before < a; before++)
        apart *= g->ranks[before];
    const int line = g->rank - g->rank / apart % g->ranks[a] * apart;
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_split(g->comm, line, g->rank, &comm);
    if (buffer > INT_MAX || 2 * buffer * g->ranks[a] > dmda_most_points()) {
        MPI_Comm_free(&comm);
        const label ranks = label_counts(g->ranks);
        return FAIL(error, RAP_BAD_INPUT,
                    "the ghost cells of %s ranks are too many for a 32-bit index; make the "
                    "patches squarer with parallel.ranks_x and the like",
                    ranks.text);
    }
    return dmda_line_new(comm, (int)buffer, g->periodic[a], &g->halo.lines[a], error);
}

static rap_status allocate_cuts(grid *g, rap_error *error) {
    g->cuts = partition_new(g->size);
    TRY(reduce_status(
        g->comm, g->cuts ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory for the grid"), error));
    return g->cuts ? RAP_OK : RAP_FAILED;
}

static rap_status connect_patch(grid *g, rap_error *error) {
    memcpy(g->ranks, g->cuts->ranks, sizeof g->ranks);
    TRY(reduce_status(g->comm, dmda_split(g->comm, &g->mesh, g->cuts, &g->patch, error), error));
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis a = side_axis(where);
        g->on_side[where] = box_shares_side(g->patch, mesh_box(&g->mesh), where);
        g->halo.has_neighbour[where] =
            !g->on_side[where] || (g->periodic[a] && mesh_extends(&g->mesh, a));
    }
    for (axis a = AXIS_X; a < AXES; a++)
        if (g->ranks[a] > 1)
            TRY(reduce_status(g->comm, connect_line(g, a, error), error));
    return RAP_OK;
}

static rap_status decompose(grid *g, const setup *s, rap_error *error) {
    int ranks[AXES];
    TRY(grid_choose_ranks(s, g->size, ranks, error));
    const rap_status started = dmda_acquire(error);
    g->holds_petsc = started == RAP_OK;
    TRY(reduce_status(g->comm, started, error));
    TRY(allocate_cuts(g, error));
    partition_equally(g->cuts, &g->mesh, ranks);
    return connect_patch(g, error);
}

rap_status grid_recut(const grid *g, const partition *cuts, grid *result, rap_error *error) {
    *result = *g;
    result->halo = (halo){.planes = g->halo.planes};
    TRY(allocate_cuts(result, error));
    memcpy(result->cuts, cuts, partition_bytes(g->size));
    return connect_patch(result, error);
}

void grid_drop_cuts(grid *g) {
    for (axis a = AXIS_X; a < AXES; a++)
        dmda_line_free(g->halo.lines[a]);
    free(g->cuts);
}

rap_status grid_new(MPI_Comm comm, const setup *s, grid **result, rap_error *error) {
    *result = NULL;
    grid *g = malloc(sizeof *g);
    rap_status status = g ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory for the grid");
    status = reduce_status(comm, status, error);
    if (status != RAP_OK || !g) {
        free(g);
        return status;
    }
    *g = (grid){.mesh = s->mesh, .halo.planes = setup_planes(s)};
    memcpy(g->periodic, s->periodic, sizeof g->periodic);
    MPI_Comm_dup(comm, &g->comm);
    MPI_Comm_rank(g->comm, &g->rank);
    MPI_Comm_size(g->comm, &g->size);
    status = decompose(g, s, error);
    if (status == RAP_OK)
        *result = g;
    else
        grid_free(g);
    return status;
}

void grid_free(grid *g) {
    if (!g)
        return;
    grid_drop_cuts(g);
    if (g->holds_petsc)
        dmda_release();
    MPI_Comm_free(&g->comm);
    free(g);
}
