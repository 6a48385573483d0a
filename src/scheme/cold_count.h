/* Counting the cells whose pressure the mesh cannot resolve, with the window of a sweep. */
#ifndef RAP_SCHEME_COLD_COUNT_H
#define RAP_SCHEME_COLD_COUNT_H

#include "scheme/sweep.h"

static int cold_cells_in_row(const sweep *w, const double *row) {
    const mesh *m = &w->method->mesh;
    const double two_lambda[AXES] = {w->along_x.two_lambda, w->above.two_lambda};
    stencil around[AXES] = {w->along_x.around, w->above.around};
    for (int k = 0; k < STENCIL; k++) {
        around[AXIS_X].cell[k] = row + k - LEFT_CELL;
        around[AXIS_Y].cell[k] = w->rows[k];
    }
    int count = 0;
    for (int at = 0; at < w->width; at += LANES) {
        unsigned cold = 0;
        for (axis a = AXIS_X; a < AXES; a++)
            if (mesh_extends(m, a))
                cold |= lane_set(has_numerical_pressure(w->method->gas, &around[a], LEFT_CELL, at,
                                                        two_lambda[a]));
        count += __builtin_popcount(cold & lane_set(first_lanes(w->width - at)));
    }
    return count;
}

static int64_t cold_cells_in_strip(sweep *w, int first, int width) {
    w->first = first;
    w->width = width;
    if (!mesh_extends(&w->method->mesh, AXIS_Y)) {
        shift_window(w, 0, false);
        return cold_cells_in_row(w, w->rows[STENCIL - 1]);
    }
    int64_t count = 0;
    for (int j = -GHOSTS; j < w->method->patch.cells[AXIS_Y] + GHOSTS; j++) {
        shift_window(w, j, j > -GHOSTS);
        if (j >= GHOSTS)
            count += cold_cells_in_row(w, w->rows[LEFT_CELL]);
    }
    return count;
}

#endif
