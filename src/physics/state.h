/* A state of the gas in primitive and in conserved variables. */
#ifndef RAP_PHYSICS_STATE_H
#define RAP_PHYSICS_STATE_H

#include "physics/eos.h"
#include "physics/velocities.h"

#include <float.h>

/* The four-velocity u = W v, unlike v, keeps its precision at any Lorentz factor. */
typedef struct {
    real rho, ux, uy, p;
    WITH_VZ(real uz;)
} primitive;

typedef struct {
    real D, mx, my, E;
    WITH_VZ(real mz;)
} conserved;

INLINE real lorentz_factor(primitive w) {
    return root(1 + NORM_SQUARED(w.ux, w.uy, w.uz));
}

INLINE conserved conserved_of(primitive w, real lorentz, thermal t) {
    const real D = w.rho * lorentz;
    const real inertia = D * enthalpy(t);
    return (conserved){.D = D,
                       .mx = inertia * w.ux,
                       .my = inertia * w.uy,
                       .E = inertia * lorentz - w.p,
                       WITH_VZ(.mz = inertia * w.uz)};
}

INLINE conserved primitive_to_conserved(eos gas, primitive w) {
    return conserved_of(w, lorentz_factor(w), eos_thermal(gas, w.p / w.rho));
}

/* The inverse, given the temperature that recovery finds. */
INLINE primitive conserved_to_primitive(conserved u, thermal t) {
    const real per_inertia = 1 / (u.D * enthalpy(t));
    primitive w = {
        .ux = u.mx * per_inertia, .uy = u.my * per_inertia, WITH_VZ(.uz = u.mz * per_inertia)};
    w.rho = u.D / lorentz_factor(w);
    w.p = w.rho * t.theta;
    return w;
}

/* a + factor b */
INLINE conserved add_scaled(conserved a, real factor, conserved b) {
    return (conserved){.D = a.D + factor * b.D,
                       .mx = a.mx + factor * b.mx,
                       .my = a.my + factor * b.my,
                       .E = a.E + factor * b.E,
                       WITH_VZ(.mz = a.mz + factor * b.mz)};
}

INLINE conserved add(conserved a, conserved b) {
    return (conserved){.D = a.D + b.D,
                       .mx = a.mx + b.mx,
                       .my = a.my + b.my,
                       .E = a.E + b.E,
                       WITH_VZ(.mz = a.mz + b.mz)};
}

INLINE conserved subtract(conserved a, conserved b) {
    return (conserved){.D = a.D - b.D,
                       .mx = a.mx - b.mx,
                       .my = a.my - b.my,
                       .E = a.E - b.E,
                       WITH_VZ(.mz = a.mz - b.mz)};
}

INLINE conserved scaled(real factor, conserved a) {
    return (conserved){.D = factor * a.D,
                       .mx = factor * a.mx,
                       .my = factor * a.my,
                       .E = factor * a.E,
                       WITH_VZ(.mz = factor * a.mz)};
}

INLINE conserved choose_conserved(mask where, conserved yes, conserved no) {
    return (conserved){.D = choose(where, yes.D, no.D),
                       .mx = choose(where, yes.mx, no.mx),
                       .my = choose(where, yes.my, no.my),
                       .E = choose(where, yes.E, no.E),
                       WITH_VZ(.mz = choose(where, yes.mz, no.mz))};
}

/* The square of the energy that the state would have at zero temperature. */
INLINE real cold_energy_squared(conserved u) {
    return rounded(u.D * u.D) + NORM_SQUARED(u.mx, u.my, u.mz);
}

/* A state is admissible (rho > 0, p > 0, |v| < 1) exactly when D > 0 and q > 0. */
INLINE real q_function(conserved u) {
    return u.E - root(cold_energy_squared(u));
}

/* Whether q stands clear of the rounding of E, so that doubles can hold the state. */
INLINE mask is_representable(conserved u) {
    return (u.D > 0) & (q_function(u) > 8 * DBL_EPSILON * u.E);
}

#endif
