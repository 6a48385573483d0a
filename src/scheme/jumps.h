/* What the safeguards read from the jumps in a face's stencil. */
#ifndef RAP_SCHEME_JUMPS_H
#define RAP_SCHEME_JUMPS_H

#include "scheme/interpolation.h"

/* Of a positive variable over a stencil. */
typedef struct {
    real least, most;
} extremes;

INLINE extremes extremes_of(const stencil *s, int plane, int at) {
    extremes found = {.least = stencil_value(s, 0, plane, at)};
    found.most = found.least;
    UNROLL for (int cell = 1; cell < STENCIL; cell++) {
        found.least = lesser(found.least, stencil_value(s, cell, plane, at));
        found.most = greater(found.most, stencil_value(s, cell, plane, at));
    }
    return found;
}

/* The square of a jump in velocity that would make a strong wave: roughly c^2 / W^4. */
INLINE real sonic_jump_squared(const double *row, ptrdiff_t at) {
    return lesser(window_value(row, CELL_THETA, at), splat(0.25)) *
           square(window_value(row, CELL_PER_LORENTZ2, at));
}

INLINE real between(real value, real low, real high) {
    return greater(lesser(value, high), low);
}

/* 0 up to `low`, 1 from `high` on, and linear between. */
INLINE real ramp(real x, double low, double high) {
    return lesser(greater((x - low) * (1 / (high - low)), splat(0)), splat(1));
}

#define STEEP_RATIO 3.0

/* The pressure that the face's cells should keep: beside a steep rise, and unless the gas expands,
 * all but a thousandth of the least in the stencil. Between two shocks WENO has no smooth side to
 * lean on, and would dip. Cold gas has steep rises of its own, so there it takes 20 times more. */
INLINE real pressure_to_keep(const stencil *s, int at, extremes p, mask cold) {
    const real expansion = stencil_value(s, STENCIL - 1, CELL_V, at + s->normal) -
                           stencil_value(s, 0, CELL_V, at + s->normal);
    const real rise = p.most / choose(cold, 20 * p.least, p.least);
    return choose(expansion < 1e-13, 0.999 * p.least * ramp(rise, STEEP_RATIO, 2 * STEEP_RATIO),
                  splat(0));
}

/* Whether a cell is a thin filament: well below both neighbours in D, but neither in a smooth
 * trough, whose fourth difference is small beside its second, nor in a fast expansion. Its
 * faces would take gas as dense as the neighbours' from it, and dig a hole. The screening passes
 * over none. */
INLINE mask is_filament(const stencil *s, int cell, int at) {
    const real own = stencil_value(s, cell, CELL_D, at);
    const real before = stencil_value(s, cell - 1, CELL_D, at);
    const real after = stencil_value(s, cell + 1, CELL_D, at);
    const mask thin = 1.5 * own < lesser(before, after);
    if (!any(thin))
        return thin;
    const real near = before + after - 2 * own;
    const real far =
        stencil_value(s, cell - 2, CELL_D, at) + stencil_value(s, cell + 2, CELL_D, at) - 2 * own;
    const real expansion = greater(stencil_value(s, cell + 1, CELL_V, at + s->normal) -
                                       stencil_value(s, cell - 1, CELL_V, at + s->normal),
                                   splat(0));
    return thin & (magnitude(far - 4 * near) > 0.25 * near) &
           (square(2 * expansion) < sonic_jump_squared(s->cell[cell], at));
}

/* The flux correction is linear, so across a jump it takes from the thin gas in proportion to the
 * dense one. This is the share of it that one variable allows: 1 unless one part of the
 * stencil is far rougher than another, and by more than the root of `tolerated2`. */
INLINE real correction_share(const stencil *s, int plane, ptrdiff_t at, real tolerated2) {
    real change2[DIFFERENCES];
    UNROLL for (int k = 0; k < DIFFERENCES; k++) {
        const real next = stencil_value(s, k + 1, plane, at);
        change2[k] = rounded(square(next - stencil_value(s, k, plane, at)));
    }
    real smoothest = change2[0] + change2[1];
    real roughest = smoothest;
    UNROLL for (int k = 2; k < DIFFERENCES; k++) {
        smoothest = lesser(smoothest, change2[k - 1] + change2[k]);
        roughest = greater(roughest, change2[k - 1] + change2[k]);
    }
    return lesser((1000 * smoothest + rounded(tolerated2)) / roughest, splat(1));
}

/* The least that D, p and the normal velocity allow. The pressure of cold gas is numerical and
 * uneven, so there only a great jump in it counts. */
INLINE real least_correction_share(const stencil *s, int at, extremes p, mask cold) {
    real sonic2 = sonic_jump_squared(s->cell[0], at);
    UNROLL for (int cell = 1; cell < STENCIL; cell++) sonic2 =
        greater(sonic2, sonic_jump_squared(s->cell[cell], at));
    const real of_D =
        correction_share(s, CELL_D, at, square(0.1 * extremes_of(s, CELL_D, at).least));
    const real of_p =
        correction_share(s, CELL_P, at, square(choose(cold, splat(3), splat(0.1)) * p.least));
    return lesser(lesser(of_D, of_p), correction_share(s, CELL_V, at + s->normal, 0.01 * sonic2));
}

/* How far HLLC gives way to HLL: by the part of the jump across the face that is in pressure.
 * Inside a shock that is most of it, also along the front, where HLL then damps the carbuncle. */
INLINE real hll_share(const stencil *s, int at) {
    const flow a = stencil_flow(s, LEFT_CELL + LEFT, at);
    const flow b = stencil_flow(s, LEFT_CELL + RIGHT, at);
    const real p = a.p + b.p;
    const real rho = a.rho + b.rho;
    const real noise = 16 * DBL_EPSILON *
                       (stencil_value(s, LEFT_CELL + LEFT, CELL_E, at) +
                        stencil_value(s, LEFT_CELL + RIGHT, CELL_E, at));
    /* Relative jumps, all times p rho. Shear counts in units of the sound speed. */
    const real pressure = rounded((magnitude(b.p - a.p) - noise) * rho);
    const real density = magnitude(b.rho - a.rho) * p;
    const real shear = 0.5 * TANGENTIAL_SUM(magnitude(b.vy - a.vy), magnitude(b.vz - a.vz)) * rho *
                       root((rho + p) * p);
    const real part = pressure / (magnitude(pressure) + even_sum(density, shear));
    return ramp(part, 0.1, 0.5);
}

#endif
