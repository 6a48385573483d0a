/* The limiters that keep face states and updates admissible.
 *
 * Each moves a risky value towards a safe one until it clears a margin. None changes a cell, so
 * none is a floor. Every test is written so that a NaN fails it. */
#ifndef RAP_SCHEME_LIMITERS_H
#define RAP_SCHEME_LIMITERS_H

#include "physics/state.h"

/* The paper's margin, in the density unit. */
#define ABSOLUTE_MARGIN 1e-13

/* That of the safeguards is a share of the cell's own density or pressure. Its absolute part leaves
 * a vacuum to the first-order flux before WENO's weights would underflow. */
#define RELATIVE_MARGIN 1e-3
#define VACUUM_MARGIN 1e-40

/* q is a difference of numbers the size of E, so it must also clear their rounding. */
#define ROUNDING_MARGIN (8 * DBL_EPSILON)

/* What a limiter asks for besides rounding: of D or rho, and of q or p. */
typedef struct {
    real mass, heat;
} margins;

INLINE margins margins_of(bool safeguards, real rho, real p) {
    return safeguards ? (margins){.mass = RELATIVE_MARGIN * rho + VACUUM_MARGIN,
                                  .heat = RELATIVE_MARGIN * p + VACUUM_MARGIN}
                      : (margins){.mass = splat(ABSOLUTE_MARGIN), .heat = splat(ABSOLUTE_MARGIN)};
}

/* The margin for a value that is computed from others of this size. */
INLINE real with_rounding(real margin, real size) {
    return margin + ROUNDING_MARGIN * size;
}

/* q less the rounding of E. Like q, it is concave. */
INLINE real sure_q(conserved u) {
    u.E *= 1 - ROUNDING_MARGIN;
    return q_function(u);
}

/* Whether u, computed from `source`, needs no limiting. Takes no root. */
INLINE mask clears_margins(conserved u, conserved source, margins least) {
    const real energy = u.E - with_rounding(least.heat, source.E + u.E);
    return (u.D > with_rounding(least.mass, source.D)) &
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
    return (conserved){.D = blend(safe.D, risky.D, fraction),
                       .mx = blend(safe.mx, risky.mx, fraction),
                       .my = blend(safe.my, risky.my, fraction),
                       .E = blend(safe.E, risky.E, fraction),
                       WITH_VZ(.mz = blend(safe.mz, risky.mz, fraction))};
}

/* What a limiter did in each lane. */
typedef struct {
    mask limited, nonfinite;
} limiter_events;

/* Moves an interpolated state towards the anchor, the mean of the two cells: first for D, then
 * for q. One that is not finite becomes its own cell's. */
INLINE limiter_events limit_state(conserved *state, conserved cell, conserved anchor,
                                  margins least) {
    const mask finite =
        all_finite(state->D, state->mx, TANGENTIAL_SUM(state->my, state->mz), state->E);
    const real for_mass = safe_fraction(anchor.D, state->D, with_rounding(least.mass, anchor.D));
    const conserved massive = blend_conserved(anchor, *state, for_mass);
    const real for_q =
        safe_fraction(sure_q(anchor), sure_q(massive), with_rounding(least.heat, anchor.E));
    *state = choose_conserved(finite, blend_conserved(anchor, massive, for_q), cell);
    return (limiter_events){.limited = finite & (lesser(for_mass, for_q) < 1),
                            .nonfinite = unless(finite)};
}

INLINE mask primitive_clears_margins(primitive w, margins least) {
    return (w.rho > least.mass) & (w.p > least.heat) &
           (w.rho + w.p + magnitude(w.ux + TANGENTIAL_SUM(w.uy, w.uz)) <= DBL_MAX);
}

/* Any four-velocity is admissible, so only rho and p move towards the anchor. */
INLINE limiter_events limit_primitive(primitive *state, primitive cell, primitive anchor,
                                      margins least) {
    const primitive w = *state;
    const mask finite = all_finite(w.rho, w.ux, TANGENTIAL_SUM(w.uy, w.uz), w.p);
    const real for_rho = safe_fraction(anchor.rho, w.rho, with_rounding(least.mass, anchor.rho));
    const real for_p = safe_fraction(anchor.p, w.p, with_rounding(least.heat, anchor.p));
    *state = (primitive){.rho = choose(finite, blend(anchor.rho, w.rho, for_rho), cell.rho),
                         .ux = choose(finite, w.ux, cell.ux),
                         .uy = choose(finite, w.uy, cell.uy),
                         .p = choose(finite, blend(anchor.p, w.p, for_p), cell.p),
                         WITH_VZ(.uz = choose(finite, w.uz, cell.uz))};
    return (limiter_events){.limited = finite & (lesser(for_rho, for_p) < 1),
                            .nonfinite = unless(finite)};
}

/* A cell's update is a convex combination of its candidates u + step (flux - centre), one for each
 * face. Both of its faces along an axis must give it the same centre, which then cancels. */
typedef struct {
    conserved u, centre;
    real step; /* 2 Lambda, negated for the cell before the face */
    margins least;
    mask prescribed; /* a ghost, which is not updated and so needs no heat */
} face_cell;

INLINE conserved candidate(const face_cell *cell, conserved flux) {
    return add_scaled(cell->u, cell->step, subtract(flux, cell->centre));
}

INLINE mask candidate_clears_margins(const face_cell *cell, conserved flux) {
    return clears_margins(candidate(cell, flux), cell->u, cell->least);
}

INLINE real mass_fraction(const face_cell *cell, conserved low, conserved high) {
    const real safe = candidate(cell, low).D;
    return safe_fraction(safe, candidate(cell, high).D,
                         with_rounding(cell->least.mass, cell->u.D + safe));
}

INLINE real q_fraction(const face_cell *cell, conserved low, conserved high) {
    const conserved safe = candidate(cell, low);
    return choose(cell->prescribed, splat(1),
                  safe_fraction(sure_q(safe), sure_q(candidate(cell, high)),
                                with_rounding(cell->least.heat, cell->u.E + safe.E)));
}

/* Moves a flux towards the first-order one, whose candidates are admissible: first for D, then for
 * q. For D the paper moves the mass flux alone, which upsets the pressure at a contact. Returns
 * where it moved. */
INLINE mask limit_flux(bool safeguards, conserved *flux, conserved low, const face_cell *left,
                       const face_cell *right) {
    conserved high = *flux;
    const real for_mass = lesser(mass_fraction(left, low, high), mass_fraction(right, low, high));
    if (safeguards)
        high = blend_conserved(low, high, for_mass);
    else
        high.D = blend(low.D, high.D, for_mass);
    const real for_q = lesser(q_fraction(left, low, high), q_fraction(right, low, high));
    *flux = blend_conserved(low, high, for_q);
    return lesser(for_mass, for_q) < 1;
}

#endif
