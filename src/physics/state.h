/* A state of the gas in primitive and in conserved variables. */
#ifndef RAP_PHYSICS_STATE_H
#define RAP_PHYSICS_STATE_H

#include "physics/eos.h"

#include <float.h>

/* The four-velocity u = W v, unlike v, keeps its precision at any Lorentz factor. */
typedef struct {
    real rho, ux, uy, p;
} primitive;

typedef struct {
    real D, mx, my, E;
} conserved;

/* x^2 + y^2 with the same bits when x and y are swapped. */
INLINE real norm_squared(real x, real y) {
    return rounded(x * x) + rounded(y * y);
}

INLINE real lorentz_factor(primitive w) {
    return root(1 + norm_squared(w.ux, w.uy));
}

INLINE conserved primitive_to_conserved(eos gas, primitive w) {
    const real lorentz = lorentz_factor(w);
    const real D = w.rho * lorentz;
    const real inertia = D * enthalpy(eos_thermal(gas, w.p / w.rho));
    return (conserved){D, inertia * w.ux, inertia * w.uy, inertia * lorentz - w.p};
}

/* A state is admissible (rho > 0, p > 0, |v| < 1) exactly when D > 0 and q > 0. */
INLINE real q_function(conserved u) {
    return u.E - root(u.D * u.D + norm_squared(u.mx, u.my));
}

/* Whether q stands clear of the rounding of E, so that doubles can hold the state. */
INLINE mask is_representable(conserved u) {
    return (u.D > 0) & (q_function(u) > 8 * DBL_EPSILON * u.E);
}

#endif
