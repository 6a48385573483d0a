/* What curved coordinates add to the update of a cell. All of it acts on momentum alone. */
#ifndef RAP_SCHEME_CURVATURE_H
#define RAP_SCHEME_CURVATURE_H

#include "base/mesh.h"
#include "scheme/limiters.h"

/* On a sphere the axes turn under a flow along the polar angle, at this many radians in unit time.
 */
INLINE real turning_rate(real vy, real per_radius) {
    return vy * per_radius;
}

/* The q that a stage should leave of a cell's. */
INLINE real clip_margin(conserved before) {
    return rounded(RELATIVE_MARGIN * greater(q_function(before), splat(0)));
}

INLINE mask needs_clip(conserved u, real margin) {
    return unless(clears_margins(u, u, (margins){.mass = splat(VACUUM_MARGIN), .heat = margin}));
}

INLINE real shortening(real length2, real allowed2) {
    return choose(length2 > allowed2, root(greater(allowed2, splat(0)) / length2), splat(1));
}

/* Shortens the momentum along the curved axes until q has its margin. Without its geometric
 * sources the update is admissible, so there is always some q to be had; this takes half at most.
 * A vacuum is brought to rest, or a flow away from the axis would drain it until it underflowed.
 * The rotation gives way last, since only then is angular momentum lost. */
INLINE conserved clip_momentum(geometry shape, conserved u, real margin) {
    const bool both = shape == GEOMETRY_SPHERICAL;
    const real fixed = both ? u.D : root(norm_squared(u.D, u.my));
    const real curved2 = both ? norm_squared(u.mx, u.my) : u.mx * u.mx;
    const real energy = u.E - lesser(with_rounding(margin, 2 * u.E), 0.5 * (u.E - fixed));
    real allowed2 = choose(u.D > VACUUM_MARGIN, (energy - fixed) * (energy + fixed), splat(0));
#if RAP_VELOCITIES == 3
    const real rotation2 = rounded(u.mz * u.mz);
    u.mz *= shortening(rotation2, allowed2);
    allowed2 = greater(allowed2 - rotation2, splat(0));
#endif
    const real factor = shortening(curved2, allowed2);
    u.mx *= factor;
    u.my *= both ? factor : splat(1);
    return u;
}

#endif
