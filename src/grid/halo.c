/* Only the skin of a patch travels: each side's is packed into a buffer, and the buffers of a line
 * of ranks are exchanged along it. */
#include "grid/halo.h"

#include <string.h>

/* The constant size lets the compiler inline the many short runs. */
static inline void copy_run(double *to, const double *from, int run) {
    if (run == GHOSTS)
        memcpy(to, from, GHOSTS * sizeof *to);
    else
        memcpy(to, from, (size_t)run * sizeof *to);
}

static void pack(field f, int planes, index_box skin, double *buffer) {
    const int run = skin.cells[AXIS_X];
    FOR_EACH_CELL (row, box_rows(skin))
        for (int plane = 0; plane < planes; plane++, buffer += run)
            copy_run(buffer, field_at(&f, plane, row), run);
}

static void unpack(field f, int planes, const double *buffer, index_box ghosts) {
    const int run = ghosts.cells[AXIS_X];
    FOR_EACH_CELL (row, box_rows(ghosts))
        for (int plane = 0; plane < planes; plane++, buffer += run)
            copy_run(field_at(&f, plane, row), buffer, run);
}

/* Each run of `upper` takes the cells a period below, and its twin `apart` lower those above. */
static inline void wrap_runs(field f, int planes, index_box upper, int run, ptrdiff_t period,
                             ptrdiff_t apart) {
    FOR_EACH_CELL (row, box_rows(upper)) {
        double *ghosts = field_at(&f, 0, row);
        for (int plane = 0; plane < planes; plane++, ghosts += f.plane_stride) {
            copy_run(ghosts, ghosts - period, run);
            copy_run(ghosts - apart, ghosts - apart + period, run);
        }
    }
}

/* A period shorter than GHOSTS repeats itself, so it is filled a layer at a time, outwards. */
static void wrap(field f, int planes, axis a) {
    const int n = f.cells[a];
    const int layers = n < GHOSTS ? 1 : GHOSTS;
    const ptrdiff_t step = field_step(&f, a);
    for (int done = 0; done < GHOSTS; done += layers) {
        const index_box upper = box_slice(field_box(&f), a, n + done, layers);
        const ptrdiff_t apart = (n + 2 * done + layers) * step;
        /* As in copy_run, but outside the loops. */
        if (upper.cells[AXIS_X] == GHOSTS)
            wrap_runs(f, planes, upper, GHOSTS, n * step, apart);
        else
            wrap_runs(f, planes, upper, upper.cells[AXIS_X], n * step, apart);
    }
}

static rap_status send_skins(const halo *h, const field *f, axis a, rap_error *error) {
    for (int upper = 0; upper < 2; upper++)
        if (h->has_neighbour[side_of(a, upper)])
            pack(*f, h->planes, box_skin(field_box(f), side_of(a, upper), GHOSTS),
                 dmda_line_outgoing(h->lines[a], upper));
    return dmda_line_begin(h->lines[a], error);
}

static rap_status receive_ghosts(const halo *h, const field *f, axis a, rap_error *error) {
    TRY(dmda_line_end(h->lines[a], error));
    for (int upper = 0; upper < 2; upper++)
        if (h->has_neighbour[side_of(a, upper)])
            unpack(*f, h->planes, dmda_line_incoming(h->lines[a], upper),
                   box_ghosts(field_box(f), side_of(a, upper), GHOSTS));
    return RAP_OK;
}

rap_status halo_begin(const halo *h, const field *f, rap_error *error) {
    for (axis a = AXIS_X; a < AXES; a++) {
        if (h->lines[a])
            TRY(send_skins(h, f, a, error));
        else if (h->has_neighbour[side_of(a, false)])
            wrap(*f, h->planes, a);
    }
    return RAP_OK;
}

rap_status halo_end(const halo *h, const field *f, rap_error *error) {
    for (axis a = AXIS_X; a < AXES; a++)
        if (h->lines[a])
            TRY(receive_ghosts(h, f, a, error));
    return RAP_OK;
}
