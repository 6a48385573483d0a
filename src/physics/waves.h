/* Fluxes and wave speeds along x. For another axis, swap the components. */
#ifndef RAP_PHYSICS_WAVES_H
#define RAP_PHYSICS_WAVES_H

#include "physics/state.h"

/* A state as fluxes and waves need it. */
typedef struct {
    real rho, vx, vy, p;
    real per_lorentz2; /* 1 - v^2, without its cancellation */
    WITH_VZ(real vz;)
} flow;

/* The acoustic waves move at vx + drift - spread and vx + drift + spread. */
typedef struct {
    real drift, spread;
} sound_cone;

/* Needs no root: W^2 = 1 + M^2 / h^2 with M = |m| / D, and E = rho (h W^2 - theta). */
INLINE flow conserved_to_flow(conserved u, real M2, thermal t) {
    const real h = enthalpy(t);
    const real inertia = h * h + M2;        /* h (E + p) / rho */
    const real energy = h * (1 + t.e) + M2; /* h E / rho */
    const real inverse = 1 / (u.E * inertia * energy);
    const real rho = u.E * h * (u.E * inertia * inverse);
    const real per_total = energy * inverse;
    const real per_inertia = energy * per_total; /* 1 / (E + p) */
    return (flow){.rho = rho,
                  .vx = u.mx * per_inertia,
                  .vy = u.my * per_inertia,
                  .p = rho * t.theta,
                  .per_lorentz2 = h * h * u.E * per_total,
                  WITH_VZ(.vz = u.mz * per_inertia)};
}

INLINE flow flow_of(primitive w, real per_lorentz) {
    return (flow){.rho = w.rho,
                  .vx = w.ux * per_lorentz,
                  .vy = w.uy * per_lorentz,
                  .p = w.p,
                  .per_lorentz2 = per_lorentz * per_lorentz,
                  WITH_VZ(.vz = w.uz * per_lorentz)};
}

INLINE flow primitive_to_flow(primitive w) {
    return flow_of(w, 1 / lorentz_factor(w));
}

INLINE flow flow_swapped(flow f) {
    const real vx = f.vx;
    f.vx = f.vy;
    f.vy = vx;
    return f;
}

#if RAP_VELOCITIES == 3
INLINE flow flow_along_z(flow f) {
    const real vx = f.vx;
    f.vx = f.vz;
    f.vz = vx;
    return f;
}
#endif

/* F - speed u, the flux through a surface that moves. Taking vx - speed first keeps the rounding
 * in proportion to what crosses the surface, not to the state. */
INLINE conserved flux_through(conserved u, real vx, real p, real speed) {
    const real relative = vx - speed;
    return (conserved){.D = rounded(relative * u.D),
                       .mx = relative * u.mx + p,
                       .my = rounded(relative * u.my),
                       .E = relative * u.E + rounded(p * vx),
                       WITH_VZ(.mz = rounded(relative * u.mz))};
}

/* 1 - vx^2 */
INLINE real one_minus_vx2(flow f) {
    return TANGENTIAL_SUM(f.vy * f.vy, f.vz * f.vz) + f.per_lorentz2;
}

/* With c^2 / (1 - c^2) = stiffness / inertia, the usual formula needs one root and one division,
 * and has no difference of nearly equal numbers. */
INLINE sound_cone flow_sound_cone(flow f, thermal t) {
    const real stiffness = rounded(t.theta * (t.n + 1) * f.per_lorentz2);
    const real inertia = sound_inertia(t);
    const real inverse = 1 / (inertia + stiffness);
    return (sound_cone){.drift = rounded(-(stiffness * inverse) * f.vx),
                        .spread =
                            root(stiffness * (inertia * one_minus_vx2(f) + stiffness)) * inverse};
}

INLINE real spectral_radius(real vx, sound_cone cone) {
    return magnitude(vx + cone.drift) + cone.spread;
}

#endif
