/* Counting the cells whose pressure the mesh cannot resolve, with the window of a sweep. */
#ifndef RAP_SCHEME_COLD_COUNT_H
#define RAP_SCHEME_COLD_COUNT_H

#include "scheme/sweep.h"

/* The sweep along z marks its cold cells in the result, so that a cell counts once. */
static void count_cold_row(sweep *w, int j, const double *row) {
    const bool has_faces[SLICE_AXES] = {has_faces_along_x(w),
                                        mesh_extends(&w->method->mesh, w->up)};
    const double two_lambda[SLICE_AXES] = {w->along_x.two_lambda, w->above.two_lambda};
    stencil around[SLICE_AXES] = {w->along_x.around, w->above.around};
    for (int k = 0; k < STENCIL; k++) {
        around[AXIS_X].cell[k] = row + k - LEFT_CELL;
        around[AXIS_Y].cell[k] = w->rows[k];
    }
    double *marks = strip_row(w, &w->result, j);
    for (int at = 0; at < w->width; at += LANES) {
        mask cold = {0};
        for (int a = 0; a < SLICE_AXES; a++)
            if (has_faces[a])
                cold |= has_numerical_pressure(w->method->gas, &around[a], LEFT_CELL, at,
                                               two_lambda[a]);
        if (w->up == AXIS_Z) {
            store(marks + at, choose(cold, splat(1), splat(0)));
            continue;
        }
        if (w->update.has_outflow_z)
            cold |= load(marks + at) > 0;
        w->cold_cells += __builtin_popcount(lane_set(cold & first_lanes(w->width - at)));
    }
}

static void count_cold_strip(sweep *w) {
    if (!mesh_extends(&w->method->mesh, w->up)) {
        shift_window(w, 0, false);
        count_cold_row(w, 0, w->rows[STENCIL - 1]);
        return;
    }
    for (int j = -GHOSTS; j < w->height + GHOSTS; j++) {
        shift_window(w, j, j > -GHOSTS);
        if (j >= GHOSTS)
            count_cold_row(w, j - GHOSTS, w->rows[LEFT_CELL]);
    }
}

#endif
