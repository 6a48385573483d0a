/* One Euler stage on a patch.
 *
 * In three dimensions a first sweep, of the slices that rise along z, leaves in the result what
 * flows out that way. The sweep along y then reads it before it writes over it. So the window stays
 * six rows whatever the patch's size, and no further field is needed. */
#ifndef RAP_SCHEME_STAGE_H
#define RAP_SCHEME_STAGE_H

#include "scheme/sweep.h"

/* Clips are rare, so whole words of them are passed over. */
static int count_clipped(const uint8_t clipped[ROW_VECTORS], int cells) {
    uint64_t found = 0;
    for (size_t k = 0; k < ROW_VECTORS; k += sizeof found) {
        uint64_t word;
        memcpy(&word, clipped + k, sizeof word);
        found |= word;
    }
    int count = 0;
    for (int at = 0; found && at < cells; at += LANES)
        count += __builtin_popcount(clipped[at / LANES] & lane_set(first_lanes(cells - at)));
    return count;
}

INLINE update_row update_row_at(const sweep *w, int j, const double *window_row) {
    update_row row = w->update;
    row.from = strip_row(w, &w->from, j);
    row.base = strip_row(w, &w->base, j);
    row.result = strip_row(w, &w->result, j);
    row.kept = strip_row(w, &w->kept, j);
    row.flux_below = w->flux_below;
    row.flux_above = w->above.flux;
    row.window = window_row;
    row.metric[AXIS_X] = metric_from(w->method->metric[AXIS_X], w->first);
    row.metric[AXIS_Y] = metric_from(w->method->metric[w->up], j);
    return row;
}

static void finish_row_along_z(sweep *w, int j, vector_set changed) {
    const update_row row = update_row_at(w, j, w->rows[LEFT_CELL]);
    const vector_set held = vectors_between(0, w->width);
    changed = j == 0 ? held : changed & held;
    w->tally.rows++;
    w->tally.visits += __builtin_popcountll(held);
    repeat_row_below(&w->result, row.result, held & ~changed);
    find_outflow_z(&row, w->method->tracers, changed);
}

static void update_strip_row(sweep *w, int j, const double *window_row, vector_set changed) {
    const scheme *method = w->method;
    const update_row row = update_row_at(w, j, window_row);
    const vector_set held = vectors_between(0, w->width);
    changed = j == 0 ? held : changed & held;
    if (row.base)
        changed |= differing_from_below(&w->base, row.base, held & ~changed);
    if (HAS_VZ && row.has_outflow_z) {
        changed |= w->changed_outflow_z;
        w->changed_outflow_z =
            j + 1 < w->height
                ? differing_from_below(&w->result, strip_row(w, &w->result, j + 1), held)
                : 0;
    }
    if (row.forced) {
        row.forced->layer = w->slice;
        changed = forced_row_begin(row.forced, j, w->first, w->width, changed);
    }
    w->tally.rows++;
    w->tally.visits += __builtin_popcountll(held);
    w->tally.updates += __builtin_popcountll(changed);

    repeat_row_below(&w->result, row.result, held & ~changed);
    if (row.kept)
        repeat_row_below(&w->kept, row.kept, held & ~changed);
    const cell_row result = {.first = row.result,
                             .stride = row.stride,
                             .count = w->width,
                             .per_radius = radii_that_bound(method, w->first),
                             WITH_VZ(.spin_rate = spin_rate_of(method))};
    while (changed) {
        const batch cells = take_batch(&changed);
        update_cells(&row, method->tracers, &cells);
        recover_cells(method->gas, &result, &cells, &w->found);
    }
    if (row.shape != GEOMETRY_CARTESIAN)
        w->counts.clipped_momenta += count_clipped(w->clipped, w->width);
    if (row.forced)
        w->counts.limited_sources += forced_row_end(row.forced, j, w->first, w->width);
}

static void advance_strip(sweep *w) {
    if (!mesh_extends(&w->method->mesh, w->up)) {
        shift_window(w, 0, false);
        if (has_faces_along_x(w))
            fluxes_along_x(w, 0, STENCIL - 1, w->changed[STENCIL - 1]);
        update_strip_row(w, 0, w->rows[STENCIL - 1], UINT64_MAX);
        return;
    }
    for (int j = -GHOSTS; j < GHOSTS; j++)
        shift_window(w, j, j > -GHOSTS);
    fluxes_along_y(w, -1);
    for (int j = 0; j < w->height; j++) {
        shift_window(w, j + GHOSTS, true);
        vector_set changed = fluxes_along_y(w, j);
        if (has_faces_along_x(w))
            changed |= fluxes_along_x(w, j, LEFT_CELL, j ? w->changed[LEFT_CELL] : UINT64_MAX);
        if (HAS_VZ && w->up == AXIS_Z)
            finish_row_along_z(w, j, changed);
        else
            update_strip_row(w, j, w->rows[LEFT_CELL], changed);
    }
}

#endif
