/* The sources of one vector of cells, and their limits. docs/sources.md derives them. States are in
 * the density unit. */
#ifndef RAP_SCHEME_SOURCES_H
#define RAP_SCHEME_SOURCES_H

#include "scheme/limiters.h"

/* Cooling leaves a stage this share of its q, and stops this far above the rounding of E. */
#define COOLING_SHARE 0.5
#define COOLING_MARGIN (32 * ROUNDING_MARGIN)

/* q (E + sqrt(D^2 + m^2)), which takes no root. */
INLINE real heat_invariant(conserved u) {
    return rounded(u.E * u.E) - cold_energy_squared(u);
}

/* Whether a source has left that share of the invariant, with a margin in units of E besides. */
INLINE mask keeps_heat(conserved before, conserved after, double share, double margin) {
    return (after.E > 0) & (heat_invariant(after) > rounded(share * heat_invariant(before)) +
                                                        rounded(2 * margin * after.E) * after.E);
}

/* From `safe` towards `risky`, as far as q keeps that share and margin. Says where that is not all
 * the way. */
INLINE mask limit_source(mask doubt, conserved safe, double share, double margin,
                         conserved *risky) {
    const real q = q_function(safe);
    const real fraction =
        safe_fraction(q, q_function(*risky), even_sum(share * q, margin * safe.E));
    const mask limited = doubt & (fraction < 1);
    *risky = choose_conserved(limited, blend_conserved(safe, *risky, fraction), *risky);
    return limited;
}

/* Gravity alone would boost the gas, and so keep D and E^2 - m^2. This is the boost that adds the
 * momentum E kick. Rounding E upwards keeps the least q from drifting to zero. */
INLINE conserved boosted(conserved u, const real kick[VELOCITIES]) {
    const real dx = rounded(u.E * kick[AXIS_X]), dy = rounded(u.E * kick[AXIS_Y]);
    WITH_VZ(const real dz = rounded(u.E * kick[AXIS_Z]);)
    const real growth =
        VECTOR_SUM(dx * (2 * u.mx + dx), dy * (2 * u.my + dy), dz * (2 * u.mz + dz));
    const real gain = growth / (u.E + root(rounded(u.E * u.E) + growth));
    return (conserved){.D = u.D,
                       .mx = u.mx + dx,
                       .my = u.my + dy,
                       .E = u.E + (gain + rounded(2 * DBL_EPSILON * u.E)),
                       WITH_VZ(.mz = u.mz + dz)};
}

/* Adds (0, E kick, m . kick) of the stage's input to u, where kick = g dt. */
INLINE conserved pulled(conserved u, conserved input, const real kick[VELOCITIES]) {
    return (conserved){.D = u.D,
                       .mx = u.mx + rounded(input.E * kick[AXIS_X]),
                       .my = u.my + rounded(input.E * kick[AXIS_Y]),
                       .E = u.E + VECTOR_SUM(input.mx * kick[AXIS_X], input.my * kick[AXIS_Y],
                                             input.mz * kick[AXIS_Z]),
                       WITH_VZ(.mz = u.mz + rounded(input.E * kick[AXIS_Z]))};
}

/* The same with its limit, except in the lanes where the sum is known to be admissible. */
INLINE mask add_gravity(mask acts, mask known, conserved input, const real kick[VELOCITIES],
                        conserved *u) {
    conserved fallen = pulled(*u, input, kick);
    mask limited =
        acts & unless(known | keeps_heat(*u, fallen, RELATIVE_MARGIN, 2 * ROUNDING_MARGIN));
    if (__builtin_expect(any(limited), 0))
        limited =
            limit_source(limited, boosted(*u, kick), RELATIVE_MARGIN, 2 * ROUNDING_MARGIN, &fallen);
    *u = choose_conserved(acts, fallen, *u);
    return limited;
}

/* Adds heat (0, W v, W) to u, where heat = Q dt. That vector lies in the cone of admissible states,
 * so only cooling needs a limit. The quick test asks for more than the limit, so that it misses
 * nothing. */
INLINE mask add_heat(mask acts, real heat, const real v[VELOCITIES], real per_lorentz2,
                     conserved *u) {
    const real energy = heat / root(per_lorentz2);
    conserved heated = {.D = u->D,
                        .mx = u->mx + rounded(energy * v[AXIS_X]),
                        .my = u->my + rounded(energy * v[AXIS_Y]),
                        .E = u->E + energy,
                        WITH_VZ(.mz = u->mz + rounded(energy * v[AXIS_Z]))};
    mask limited =
        acts & (heat < 0) & unless(keeps_heat(*u, heated, 1.5 * COOLING_SHARE, COOLING_MARGIN));
    if (any(limited))
        limited = limit_source(limited, *u, COOLING_SHARE, COOLING_MARGIN, &heated);
    *u = choose_conserved(acts, heated, *u);
    return limited;
}

#endif
