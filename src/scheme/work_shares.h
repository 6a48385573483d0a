/* Where a sweep would compute and where it would copy, found by its own comparisons. */
#ifndef RAP_SCHEME_WORK_SHARES_H
#define RAP_SCHEME_WORK_SHARES_H

#include "scheme/sweep.h"

/* A sweep computes a patch's first row in any case. That is left out, since it moves with the cuts.
 */
static void map_strip(sweep *w, int first, int width, const field *into) {
    const bool has_rows = mesh_extends(&w->method->mesh, AXIS_Y);
    w->first = first;
    w->width = width;
    for (int k = 0; k < STENCIL; k++)
        w->changed[k] = has_rows ? 0 : UINT64_MAX;
    for (int j = 1 - GHOSTS; has_rows && j < GHOSTS; j++)
        shift_changes(w, j, true);
    for (int j = 0; j < w->method->patch.cells[AXIS_Y]; j++) {
        if (has_rows)
            shift_changes(w, j + GHOSTS, true);
        const vector_set along_x = widened(w->changed[LEFT_CELL]), along_y = changed_in_window(w);
        for (int at = 0; at < width; at += LANES)
            store(strip_row(w, into, j) + at,
                  splat(computed_share(holds(along_x, at), holds(along_y, at))));
    }
}

#endif
