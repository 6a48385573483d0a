#include "grid/grid.h"

#include "grid/labels.h"
#include "grid/reduce.h"

#include <limits.h>
#include <stdlib.h>

rap_status grid_exchange(grid *g, const field *f, rap_error *error) {
    return halo_exchange(&g->halo, f, error);
}

/* The ranks of a line are those whose patches differ along that axis alone. */
static rap_status connect_line(grid *g, axis a, bool periodic, rap_error *error) {
    const int64_t buffer = g->halo.planes * box_size(box_slice(g->patch, a, 0, GHOSTS));
    const cell_index foot = box_walk_start(box_slice(g->patch, a, 0, 1));
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_split(g->comm, (int)box_offset(mesh_box(&g->mesh), foot), g->patch.first[a], &comm);
    if (2 * buffer * g->ranks[a] > INT_MAX) {
        MPI_Comm_free(&comm);
        const label ranks = label_counts(g->ranks);
        return FAIL(error, RAP_BAD_INPUT,
                    "the ghost cells of %s ranks are too many for a 32-bit index; make the "
                    "patches squarer with parallel.ranks_x and parallel.ranks_y",
                    ranks.text);
    }
    return dmda_line_new(comm, (int)buffer, periodic, &g->halo.lines[a], error);
}

static rap_status decompose(grid *g, const setup *s, rap_error *error) {
    TRY(grid_choose_ranks(s, g->size, g->ranks, error));
    const rap_status started = dmda_acquire(error);
    g->holds_petsc = started == RAP_OK;
    TRY(reduce_status(g->comm, started, error));
    TRY(reduce_status(g->comm, dmda_split(g->comm, &g->mesh, g->ranks, &g->patch, error), error));

    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis a = side_axis(where);
        g->on_side[where] = box_shares_side(g->patch, mesh_box(&g->mesh), where);
        g->halo.has_neighbour[where] =
            !g->on_side[where] || (s->periodic[a] && mesh_extends(&g->mesh, a));
    }
    g->halo.planes = PLANE_TRACERS + s->tracers;
    for (axis a = AXIS_X; a < AXES; a++)
        if (g->ranks[a] > 1)
            TRY(reduce_status(g->comm, connect_line(g, a, s->periodic[a], error), error));
    return RAP_OK;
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
    *g = (grid){.mesh = s->mesh};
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
    for (axis a = AXIS_X; a < AXES; a++)
        dmda_line_free(g->halo.lines[a]);
    if (g->holds_petsc)
        dmda_release();
    MPI_Comm_free(&g->comm);
    free(g);
}
