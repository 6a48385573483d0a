/* Equations of state. With the temperature theta = p / rho, a gas is its specific internal
 * energy e(theta) and the derivative n = de/dtheta. Each has e >= theta and n >= 1. */
#ifndef RAP_PHYSICS_EOS_H
#define RAP_PHYSICS_EOS_H

#include "physics/synge.h"
#include "physics/thermal.h"

typedef enum { EOS_IDEAL, EOS_TM, EOS_IP, EOS_RC, EOS_SYNGE, EOS_TYPES } eos_type;

typedef struct {
    eos_type type;
    double gamma; /* used by the ideal gas alone */
    double index; /* 1 / (gamma - 1) */
} eos;

static inline eos eos_make(eos_type type, double gamma) {
    return (eos){.type = type, .gamma = gamma, .index = 1 / (gamma - 1)};
}

/* e = a theta + sqrt(1 + (b theta)^2) - 1, written without cancellation and with one division. */
INLINE thermal hyperbolic_gas(real theta, double a, double b) {
    const real slope = b * b * theta;
    const real hypotenuse = root(1 + slope * theta);
    const real share = slope / (hypotenuse * (hypotenuse + 1));
    const real per_rim = share * hypotenuse;
    return (thermal){theta, theta * (a + per_rim), a + per_rim + share};
}

INLINE thermal ryu_chattopadhyay_gas(real theta) {
    const real inverse = 1 / (3 * theta + 2);
    return (thermal){theta, theta * (3 - 3 * inverse), 3 - 6 * inverse * inverse};
}

INLINE thermal eos_thermal(eos gas, real theta) {
    switch (gas.type) {
    case EOS_TM:
        return hyperbolic_gas(theta, 1.5, 1.5);
    case EOS_IP:
        return hyperbolic_gas(theta, 1, 2);
    case EOS_RC:
        return ryu_chattopadhyay_gas(theta);
    case EOS_SYNGE:
        return synge_gas(theta);
    default:
        return (thermal){theta, gas.index * theta, splat(gas.index)};
    }
}

/* Runs the statement with gas.type known to the compiler, which then drops the other gases from
 * the loops inlined in it. */
#define WITH_CONSTANT_GAS(gas, statement)                                                          \
    do {                                                                                           \
        switch ((gas).type) {                                                                      \
            CONSTANT_GAS_CASE(gas, EOS_TM, statement)                                              \
            CONSTANT_GAS_CASE(gas, EOS_IP, statement)                                              \
            CONSTANT_GAS_CASE(gas, EOS_RC, statement)                                              \
            CONSTANT_GAS_CASE(gas, EOS_SYNGE, statement)                                           \
        default:                                                                                   \
            CONSTANT_GAS_CASE(gas, EOS_IDEAL, statement)                                           \
        }                                                                                          \
    } while (0)
#define CONSTANT_GAS_CASE(gas, constant, statement)                                                \
    case constant:                                                                                 \
        (gas).type = (constant);                                                                   \
        (statement);                                                                               \
        break;

INLINE real enthalpy(thermal t) {
    return 1 + t.e + t.theta;
}

/* h n (1 - c^2), without its cancellation. */
INLINE real sound_inertia(thermal t) {
    return t.n * t.e + (t.n - t.theta);
}

INLINE real sound_speed_squared(thermal t) {
    return t.theta * (t.n + 1) / (enthalpy(t) * t.n);
}

#endif
