/* Where a sweep would compute and where it would copy, found by its own comparisons. */
#ifndef RAP_SCHEME_WORK_SHARES_H
#define RAP_SCHEME_WORK_SHARES_H

#include "scheme/sweep.h"

/* The corners of the ghosts are never filled, and so differ from the rows next to them. On the map,
 * each would pass for a disturbance that is about to spread. */
INLINE void shift_own_changes(sweep *w, int j) {
    shift_changes(w, j, true);
    if (j <= 0 || j >= w->height)
        w->changed[STENCIL - 1] &= vectors_between(0, w->width / LANES * LANES);
}

/* A sweep computes a patch's first row in any case. That is left out, since it moves with the cuts.
 */
static void map_strip(sweep *w) {
    const bool has_rows = mesh_extends(&w->method->mesh, w->up);
    for (int k = 0; k < STENCIL; k++)
        w->changed[k] = has_rows ? 0 : UINT64_MAX;
    for (int j = 1 - GHOSTS; has_rows && j < GHOSTS; j++)
        shift_own_changes(w, j);
    for (int j = 0; j < w->height; j++) {
        if (has_rows)
            shift_own_changes(w, j + GHOSTS);
        const vector_set along_x = widened(w->changed[LEFT_CELL]), along_y = changed_in_window(w);
        double *shares = strip_row(w, &w->result, j);
        for (int at = 0; at < w->width; at += LANES) {
            real share = splat(computed_share(holds(along_x, at), holds(along_y, at)));
            if (w->up == AXIS_Z)
                share = splat(holds(along_y, at));
            else if (w->update.has_outflow_z)
                share += (has_rows ? SHARE_ALONG_Z : 1) * (load(shares + at) - share);
            store(shares + at, share);
        }
    }
}

#endif
