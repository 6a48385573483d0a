/* Only the rims of a patch travel: each is packed into a strip, and the strips of a row or column
 * of ranks are exchanged along it. */
#include "grid/grid.h"

#include "grid/dmda.h"
#include "grid/reduce.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct halo {
    int planes;
    bool periodic[AXES];
    bool holds_petsc;
    dmda_line *lines[AXES]; /* NULL along an axis that is not split */
};

/* GHOSTS layers of cells across an axis, as runs of adjacent doubles in each row and plane. */
typedef struct {
    double *start;
    int rows, run;
} slab;

static slab slab_at(const field *f, axis a, int first) {
    if (a == AXIS_X)
        return (slab){field_row(f, 0, 0) + first, f->cells[AXIS_Y], GHOSTS};
    return (slab){field_row(f, 0, first), GHOSTS, f->cells[AXIS_X]};
}

/* The constant size lets the compiler inline the many short runs. */
static inline void copy_run(double *to, const double *from, int run) {
    if (run == GHOSTS)
        memcpy(to, from, GHOSTS * sizeof *to);
    else
        memcpy(to, from, (size_t)run * sizeof *to);
}

static void pack(field f, int planes, slab rim, double *strip) {
    for (int j = 0; j < rim.rows; j++)
        for (int plane = 0; plane < planes; plane++, strip += rim.run)
            copy_run(strip, rim.start + j * f.row_stride + plane * f.plane_stride, rim.run);
}

static void unpack(field f, int planes, const double *strip, slab ghosts) {
    for (int j = 0; j < ghosts.rows; j++)
        for (int plane = 0; plane < planes; plane++, strip += ghosts.run)
            copy_run(ghosts.start + j * f.row_stride + plane * f.plane_stride, strip, ghosts.run);
}

/* Filling outwards lets a period shorter than GHOSTS repeat itself. */
static void wrap_x(field f, int planes) {
    const int n = f.cells[AXIS_X];
    for (int j = 0; j < f.cells[AXIS_Y]; j++)
        for (int plane = 0; plane < planes; plane++) {
            double *row = field_row(&f, plane, j);
            for (int k = 0; k < GHOSTS; k++) {
                row[n + k] = row[k];
                row[-1 - k] = row[n - 1 - k];
            }
        }
}

static void wrap_y(field f, int planes) {
    const int n = f.cells[AXIS_Y];
    for (int k = 0; k < GHOSTS; k++)
        for (int plane = 0; plane < planes; plane++) {
            copy_run(field_row(&f, plane, n + k), field_row(&f, plane, k), f.cells[AXIS_X]);
            copy_run(field_row(&f, plane, -1 - k), field_row(&f, plane, n - 1 - k),
                     f.cells[AXIS_X]);
        }
}

static bool has_neighbour(const grid *g, axis a, bool upper) {
    return g->halo->periodic[a] || !g->at_edge[2 * a + upper];
}

static rap_status send_rims(const grid *g, const field *f, axis a, rap_error *error) {
    dmda_line *line = g->halo->lines[a];
    for (int upper = 0; upper < 2; upper++)
        if (has_neighbour(g, a, upper))
            pack(*f, g->halo->planes, slab_at(f, a, upper ? f->cells[a] - GHOSTS : 0),
                 dmda_line_outgoing(line, upper));
    return dmda_line_begin(line, error);
}

static rap_status receive_ghosts(const grid *g, const field *f, axis a, rap_error *error) {
    dmda_line *line = g->halo->lines[a];
    TRY(dmda_line_end(line, error));
    for (int upper = 0; upper < 2; upper++)
        if (has_neighbour(g, a, upper))
            unpack(*f, g->halo->planes, dmda_line_incoming(line, upper),
                   slab_at(f, a, upper ? f->cells[a] : -GHOSTS));
    return RAP_OK;
}

rap_status grid_exchange(grid *g, const field *f, rap_error *error) {
    const halo *h = g->halo;
    for (axis a = AXIS_X; a < AXES; a++) {
        if (h->lines[a])
            TRY(send_rims(g, f, a, error));
        else if (h->periodic[a])
            (a == AXIS_X ? wrap_x : wrap_y)(*f, h->planes);
    }
    for (axis a = AXIS_X; a < AXES; a++)
        if (h->lines[a])
            TRY(receive_ghosts(g, f, a, error));
    return RAP_OK;
}

static rap_status connect_line(grid *g, axis a, rap_error *error) {
    const axis across = a == AXIS_X ? AXIS_Y : AXIS_X;
    const int64_t strip = (int64_t)GHOSTS * g->halo->planes * g->patch.cells[across];
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_split(g->comm, g->patch.first[across], g->patch.first[a], &comm);
    if (2 * strip * g->ranks[a] > INT_MAX) {
        MPI_Comm_free(&comm);
        return FAIL(error, RAP_BAD_INPUT,
                    "the ghost cells of %d x %d ranks are too many for a 32-bit index; make the "
                    "patches squarer with parallel.ranks_x and parallel.ranks_y",
                    g->ranks[AXIS_X], g->ranks[AXIS_Y]);
    }
    return dmda_line_new(comm, (int)strip, g->halo->periodic[a], &g->halo->lines[a], error);
}

static rap_status decompose(grid *g, const setup *s, rap_error *error) {
    TRY(grid_choose_ranks(s, g->size, g->ranks, error));
    const rap_status started = dmda_acquire(error);
    g->halo->holds_petsc = started == RAP_OK;
    TRY(reduce_status(g->comm, started, error));
    TRY(reduce_status(g->comm, dmda_split(g->comm, &g->mesh, g->ranks, &g->patch, error), error));

    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis a = side_axis(where);
        const int gap = side_is_upper(where) ? g->mesh.cells[a] - g->patch.cells[a] : 0;
        g->at_edge[where] = g->patch.first[a] == gap;
    }
    g->halo->planes = PLANE_TRACERS + s->tracers;
    for (axis a = AXIS_X; a < AXES; a++) {
        g->halo->periodic[a] = s->periodic[a] && mesh_extends(&g->mesh, a);
        if (g->ranks[a] > 1)
            TRY(reduce_status(g->comm, connect_line(g, a, error), error));
    }
    return RAP_OK;
}

rap_status grid_new(MPI_Comm comm, const setup *s, grid **result, rap_error *error) {
    *result = NULL;
    grid *g = malloc(sizeof *g);
    halo *h = calloc(1, sizeof *h);
    rap_status status = g && h ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory for the grid");
    status = reduce_status(comm, status, error);
    if (status != RAP_OK || !g || !h) {
        free(g);
        free(h);
        return status;
    }
    *g = (grid){.mesh = s->mesh, .halo = h};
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
        dmda_line_free(g->halo->lines[a]);
    if (g->halo->holds_petsc)
        dmda_release();
    MPI_Comm_free(&g->comm);
    free(g->halo);
    free(g);
}
