/* The ideal gas of relativistic particles (Synge): h = K3(1 / theta) / K2(1 / theta).
 *
 * Write e = theta (3/2 + theta g). A ratio of polynomials with positive coefficients gives g, so
 * nothing cancels. The Riccati equation of K3 / K2, theta^2 dh/dtheta = 1 + 5 h theta - h^2, then
 * gives n = 21/4 - (theta g)^2 - 2 g at no further cost. */
#ifndef RAP_PHYSICS_SYNGE_H
#define RAP_PHYSICS_SYNGE_H

#include "physics/synge_fit.h"
#include "physics/thermal.h"

/* Estrin's scheme: its chains of dependent operations are a third as long as Horner's. */
INLINE real low_eight_terms(const double c[8], real x, real x2, real x4) {
    return ((c[0] + c[1] * x) + (c[2] + c[3] * x) * x2) +
           ((c[4] + c[5] * x) + (c[6] + c[7] * x) * x2) * x4;
}

INLINE thermal synge_gas(real theta) {
    /* theta g is within rounding of its limit here, and higher powers would overflow. */
    const real x = lesser(splat(1e17), theta);
    const real x2 = x * x;
    const real x4 = x2 * x2;
    const real x8 = x4 * x4;
    const double *a = SYNGE_NUMERATOR;
    const double *b = SYNGE_DENOMINATOR;
    const real g = (low_eight_terms(a, x, x2, x4) + (a[8] + a[9] * x) * x8) /
                   (low_eight_terms(b, x, x2, x4) + ((b[8] + b[9] * x) + b[10] * x2) * x8);
    const real excess = x * g;
    return (thermal){
        .theta = theta, .e = theta * (1.5 + excess), .n = (5.25 - 2 * g) - excess * excess};
}

#endif
