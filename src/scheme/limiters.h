/* The limiters that keep face states and updates admissible.
 *
 * Each moves a risky value towards a safe one until it clears a margin. None changes a cell, so
 * none is a floor. Every test is written so that a NaN fails it. */
#ifndef RAP_SCHEME_LIMITERS_H
#define RAP_SCHEME_LIMITERS_H

#include "physics/state.h"

/* The paper's margin, in the density unit. */
#define ABSOLUTE_MARGIN 1e-13

/* q is a difference of numbers the size of E, so it must also clear their rounding. */
#define ROUNDING_MARGIN (8 * DBL_EPSILON)

/* The margin for a value that is computed from others of this size. */
INLINE real margin_beside(real size) {
    return ABSOLUTE_MARGIN + ROUNDING_MARGIN * size;
}

/* q less the rounding of E. Like q, it is concave. */
INLINE real sure_q(conserved u) {
    u.E *= 1 - ROUNDING_MARGIN;
    return q_function(u);
}

/* Whether u, computed from `source`, needs no limiting. Takes no root. */
INLINE mask clears_margins(conserved u, conserved source) {
    const real energy = u.E - margin_beside(source.E + u.E);
    return (u.D > margin_beside(source.D)) &
           (energy * magnitude(energy) - cold_energy_squared(u) > 0);
}

INLINE mask all_finite(real a, real b, real c, real d) {
    return (magnitude(a) + magnitude(b)) + (magnitude(c) + magnitude(d)) <= DBL_MAX;
}

/* How far from `safe` towards `risky` a linear or concave function stays above the margin. The
 * margin is never more than the safe value has. */
INLINE real safe_fraction(real safe, real risky, real margin) {
    const real least = greater(lesser(margin, safe), splat(0));
    const real fraction = (safe - least) / (safe - risky);
    return choose(risky >= least, splat(1),
                  choose((safe > least) & (fraction > 0), fraction, splat(0)));
}

/* Exact at both ends, whatever the other end holds. */
INLINE real blend(real safe, real risky, real fraction) {
    return choose(fraction == 1, risky,
                  choose(fraction > 0, safe + fraction * (risky - safe), safe));
}

INLINE conserved blend_conserved(conserved safe, conserved risky, real fraction) {
    return (conserved){blend(safe.D, risky.D, fraction), blend(safe.mx, risky.mx, fraction),
                       blend(safe.my, risky.my, fraction), blend(safe.E, risky.E, fraction)};
}

/* What a limiter did in each lane. */
typedef struct {
    mask limited, nonfinite;
} limiter_events;

/* Moves an interpolated state towards the anchor, the mean of the two cells: first for D, then
 * for q. One that is not finite becomes its own cell's. */
INLINE limiter_events limit_state(conserved *state, conserved cell, conserved anchor) {
    const mask finite = all_finite(state->D, state->mx, state->my, state->E);
    const real for_mass = safe_fraction(anchor.D, state->D, margin_beside(anchor.D));
    const conserved massive = blend_conserved(anchor, *state, for_mass);
    const real for_q = safe_fraction(sure_q(anchor), sure_q(massive), margin_beside(anchor.E));
    *state = choose_conserved(finite, blend_conserved(anchor, massive, for_q), cell);
    return (limiter_events){finite & (lesser(for_mass, for_q) < 1), unless(finite)};
}

INLINE mask primitive_clears_margins(primitive w) {
    return (lesser(w.rho, w.p) > ABSOLUTE_MARGIN) &
           (w.rho + w.p + magnitude(w.ux + w.uy) <= DBL_MAX);
}

/* Any four-velocity is admissible, so only rho and p move towards the anchor. */
INLINE limiter_events limit_primitive(primitive *state, primitive cell, primitive anchor) {
    const primitive w = *state;
    const mask finite = all_finite(w.rho, w.ux, w.uy, w.p);
    const real for_rho = safe_fraction(anchor.rho, w.rho, margin_beside(anchor.rho));
    const real for_p = safe_fraction(anchor.p, w.p, margin_beside(anchor.p));
    *state = (primitive){choose(finite, blend(anchor.rho, w.rho, for_rho), cell.rho),
                         choose(finite, w.ux, cell.ux), choose(finite, w.uy, cell.uy),
                         choose(finite, blend(anchor.p, w.p, for_p), cell.p)};
    return (limiter_events){finite & (lesser(for_rho, for_p) < 1), unless(finite)};
}

/* A cell's update is a convex combination of the one-sided candidates cell -+ reach flux of its
 * faces, where reach = 2 Lambda. */
INLINE mask flux_clears_margins(conserved flux, conserved left, conserved right, real reach) {
    return clears_margins(add_scaled(left, -reach, flux), left) &
           clears_margins(add_scaled(right, reach, flux), right);
}

INLINE real mass_fraction(conserved cell, real reach, conserved low, conserved high) {
    const real safe = cell.D + reach * low.D;
    return safe_fraction(safe, cell.D + reach * high.D, margin_beside(cell.D + safe));
}

INLINE real q_fraction(conserved cell, real reach, conserved low, conserved high) {
    const conserved safe = add_scaled(cell, reach, low);
    return safe_fraction(sure_q(safe), sure_q(add_scaled(cell, reach, high)),
                         margin_beside(cell.E + safe.E));
}

/* Moves a flux towards the first-order one, whose candidates are admissible: first its mass flux
 * for D, then all of it for q. Returns where it moved. */
INLINE mask limit_flux(conserved *flux, conserved low, conserved left, conserved right,
                       real reach) {
    conserved high = *flux;
    const real for_mass =
        lesser(mass_fraction(left, -reach, low, high), mass_fraction(right, reach, low, high));
    high.D = blend(low.D, high.D, for_mass);
    const real for_q =
        lesser(q_fraction(left, -reach, low, high), q_fraction(right, reach, low, high));
    *flux = blend_conserved(low, high, for_q);
    return lesser(for_mass, for_q) < 1;
}

#endif
