/* Primitive recovery: the temperature of a conserved state, for any gas.
 *
 * With M = |m| / D and Q = (E^2 - m^2 - D^2) / D^2, theta is the one positive root of
 *
 *     f(theta) = 2 e + (e - theta)(e + theta) + theta^2 h^2 / (h^2 + M^2) - Q.
 *
 * Every term but Q is positive and grows with theta. The result of a lane depends on that lane's
 * state alone, and never on an earlier one: this is what makes restarts and rank counts agree. */
#ifndef RAP_PHYSICS_RECOVERY_H
#define RAP_PHYSICS_RECOVERY_H

#include "physics/state.h"

typedef struct {
    real Q, M2;
    real theta; /* NaN for a state that is not admissible */
    mask done;
} recovery;

/* A Newton step smaller than this fraction of theta leaves an error of about its square. */
#define RECOVERY_TOLERANCE 0x1p-25

enum { RECOVERY_NEWTON_STEPS = 12, RECOVERY_BATCH = 64 };

INLINE void recovery_pose(recovery *r, conserved u) {
    const real per_mass2 = 1 / rounded(u.D * u.D);
    const real Q = (u.E * u.E - cold_energy_squared(u)) * per_mass2;
    r->Q = choose(lesser(lesser(u.D, u.E), Q) > 0, Q, splat(NAN));
    r->M2 = NORM_SQUARED(u.mx, u.my, u.mz) * per_mass2;
}

typedef struct {
    double n, a, b;
} gas_fit;

#define FIT_CASE(constant, words, formula, hot, first, second, ...)                                \
    case constant:                                                                                 \
        return (gas_fit){.n = (hot), .a = (first), .b = (second)};

INLINE gas_fit fit_of(eos gas) {
    switch (gas.type) { GASES(FIT_CASE, ) }
    __builtin_unreachable();
}

/* For e = n theta and a known v^2 = M^2 / (h^2 + M^2), f is a quadratic with the root
 * Q / (a + sqrt(b^2 + (n^2 - v^2) Q)), where a = b = n. The other gases take their hot limit of n,
 * and a + b from their cold limit; how that sum is split is a fit. */
INLINE real recovery_guess(eos gas, real Q, real M2) {
    const gas_fit fit = fit_of(gas);
    const double n = fit.n, a = fit.a, b = fit.b;

    /* v = |m| / (E + p). A hot gas has p = Q D^2 / (n E) at rest, and n - 1 in place of n when it
     * is fast. Between the two, v^2 = M^2 energy2 / inertia^2. */
    const real energy2 = 1 + M2 + Q;
    const real inertia = energy2 + Q * (1 / (n - 0.5));
    const real radicand = (b * b + n * n * Q) * (inertia * inertia) - M2 * Q * energy2;
    return Q * inertia / (a * inertia + root(radicand));
}

/* f / f', with both over the common denominator (h^2 + M^2)^2. It has the sign of f. */
INLINE real recovery_step(real Q, real M2, thermal t) {
    const real theta = t.theta;
    const real h = enthalpy(t);
    const real s = h * h + M2;
    const real theta_h = theta * h;
    const real f = ((t.e - theta) * (t.e + theta) + (2 * t.e - Q)) * s + theta_h * theta_h;
    const real half_slope =
        (sound_inertia(t) * s + theta_h * h) * s + theta_h * theta * ((t.n + 1) * M2);
    return f * (0.5 * s) / half_slope;
}

/* Converges for every admissible state. Since 2 e <= Q <= e (2 + e) at the root, and
 * theta <= e <= n theta, the bracket holds it; each pass halves the bracket's logarithmic
 * width, which starts below 2^11. */
OUTLINE real recovery_bisect(eos gas, real Q, real M2) {
    real low = Q / ((1 + root(1 + Q)) * fit_of(gas).n);
    real high = 0.5 * Q;
    for (int pass = 0; pass < 11 + DBL_MANT_DIG; pass++) {
        const real middle = root(low) * root(high);
        const mask below = recovery_step(Q, M2, eos_thermal(gas, middle)) < 0;
        low = choose(below, middle, low);
        high = choose(below, high, middle);
    }
    return high;
}

INLINE mask is_last_step(real step, real theta) {
    return magnitude(step) < RECOVERY_TOLERANCE * theta;
}

/* The ideal gas is one product. The others take a root or a division, whose latency is best hidden
 * in a loop of its own. */
INLINE void heat_ahead(eos gas, const recovery *r, thermal *t) {
    if (gas.type != EOS_IDEAL)
        *t = eos_thermal(gas, r->theta);
}

INLINE real newton_step(eos gas, const recovery *r, const thermal *ahead) {
    return recovery_step(r->Q, r->M2, gas.type == EOS_IDEAL ? eos_thermal(gas, r->theta) : *ahead);
}

/* Solves up to RECOVERY_BATCH posed problems. They are iterated side by side, so that one's
 * division overlaps the arithmetic of the next. Every lane takes two Newton steps, and then more
 * until it is done. */
INLINE void recover_batch(eos gas, recovery *posed, int count) {
    thermal heat[RECOVERY_BATCH];
    for (int k = 0; k < count; k++)
        posed[k].theta = recovery_guess(gas, posed[k].Q, posed[k].M2);

    for (int k = 0; k < count; k++)
        heat_ahead(gas, &posed[k], &heat[k]);
    for (int k = 0; k < count; k++)
        posed[k].theta -= newton_step(gas, &posed[k], &heat[k]);

    uint64_t open = 0;
    for (int k = 0; k < count; k++)
        heat_ahead(gas, &posed[k], &heat[k]);
    for (int k = 0; k < count; k++) {
        recovery *r = &posed[k];
        const real step = newton_step(gas, r, &heat[k]);
        r->theta -= step;
        r->done = is_last_step(step, r->theta) | unless(r->Q > 0);
        open |= (uint64_t)!all(r->done) << k;
    }

    for (int steps = 2; open && steps < RECOVERY_NEWTON_STEPS; steps++) {
        for (uint64_t rest = open; rest; rest &= rest - 1)
            heat_ahead(gas, &posed[__builtin_ctzll(rest)], &heat[__builtin_ctzll(rest)]);
        for (uint64_t rest = open; rest; rest &= rest - 1) {
            const int k = __builtin_ctzll(rest);
            recovery *r = &posed[k];
            const real step = newton_step(gas, r, &heat[k]);
            r->theta -= choose(r->done, splat(0), step);
            r->done |= is_last_step(step, r->theta);
            open ^= (uint64_t)all(r->done) << k;
        }
    }
    for (; open; open &= open - 1) {
        recovery *r = &posed[__builtin_ctzll(open)];
        r->theta = choose(r->done, r->theta, recovery_bisect(gas, r->Q, r->M2));
    }
}

/* recover_batch, specialised for the gas. */
OUTLINE void recover(eos gas, recovery *posed, int count) {
    WITH_CONSTANT_GAS(gas, recover_batch(gas, posed, count));
}

#endif
