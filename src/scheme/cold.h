/* Smooth flow that is colder than the change of its velocity across a cell. */
#ifndef RAP_SCHEME_COLD_H
#define RAP_SCHEME_COLD_H

#include "scheme/interpolation.h"

/* Whether a cell of the stencil is cold along the stencil's axis, from the five cells around it. */
OUTLINE mask is_cold(const stencil *s, int cell, int at) {
    real vx[5], vy[5];
    UNROLL for (int k = 0; k < 5; k++) {
        vx[k] = stencil_value(s, cell - 2 + k, CELL_V, at + s->normal);
        vy[k] = stencil_value(s, cell - 2 + k, CELL_V, at + s->tangent);
    }
    const real theta = stencil_value(s, cell, CELL_THETA, at);
    const real g = stencil_value(s, cell, CELL_PER_LORENTZ2, at);
    real boost2[2], speed2[2];
    UNROLL for (int end = 0; end < 2; end++) {
        const real dx = vx[4 * end] - vx[2], dy = vy[4 * end] - vy[2];
        boost2[end] = g * norm_squared(dx, dy) + square(even_sum(vx[2] * dx, vy[2] * dy));
        speed2[end] = norm_squared(vx[4 * end], vy[4 * end]);
    }
    real dx[4], dy[4], first[4], third[2];
    UNROLL for (int k = 0; k < 4; k++) {
        dx[k] = vx[k + 1] - vx[k];
        dy[k] = vy[k + 1] - vy[k];
        first[k] = norm_squared(dx[k], dy[k]);
    }
    UNROLL for (int k = 0; k < 2; k++) third[k] =
        norm_squared(dx[k] + dx[k + 2] - 2 * dx[k + 1], dy[k] + dy[k + 2] - 2 * dy[k + 1]);
    const real tolerance = choose(vx[4] > vx[0], splat(1.5), splat(0.25));
    return (theta < 0.01 * greater(speed2[0], speed2[1])) &
           (theta * g * g < 6.25 * (boost2[0] + boost2[1])) &
           (third[0] + third[1] < tolerance * ((first[0] + first[3]) + (first[1] + first[2])));
}

#endif
