/* Equations of state. With the temperature theta = p / rho, a gas is its specific internal
 * energy e(theta) and the derivative n = de/dtheta. Each has e >= theta and n >= 1. */
#ifndef RAP_PHYSICS_EOS_H
#define RAP_PHYSICS_EOS_H

#include "base/options.h"
#include "physics/synge.h"
#include "physics/thermal.h"

/* Each row gives a gas's constant and words, its thermal in terms of `gas` and `theta`, and the n,
 * a and b of its guess in physics/recovery.h. Its de/dtheta must not exceed that n. */
#define GASES(MEMBER, ...)                                                                         \
    MEMBER(EOS_IDEAL, "ideal|id|ideal-gas|id-eos|gamma-law", ideal_gas(theta, gas.index),          \
           gas.index, gas.index, gas.index, __VA_ARGS__)                                           \
    MEMBER(EOS_TM, "tm|taub-mathews|tm-eos|taub", hyperbolic_gas(theta, 1.5, 1.5), 3, 0, 3,        \
           __VA_ARGS__)                                                                            \
    MEMBER(EOS_IP, "ip|ip-eos|sokolov", hyperbolic_gas(theta, 1, 2), 3, 0.1, 1.9, __VA_ARGS__)     \
    MEMBER(EOS_RC, "rc|ryu-chattopadhyay|rc-eos|ryu", ryu_chattopadhyay_gas(theta), 3, 0.55, 2.45, \
           __VA_ARGS__)                                                                            \
    MEMBER(EOS_SYNGE, "synge", synge_gas(theta), 3, 0.4, 2.6, __VA_ARGS__)

typedef enum { GASES(FAMILY_CONSTANT, ) } eos_type;
#define EOS_TYPES FAMILY_SIZE(GASES)

typedef struct {
    eos_type type;
    double gamma; /* used by the ideal gas alone */
    double index; /* 1 / (gamma - 1) */
} eos;

static inline eos eos_make(eos_type type, double gamma) {
    return (eos){.type = type, .gamma = gamma, .index = 1 / (gamma - 1)};
}

INLINE thermal ideal_gas(real theta, double index) {
    return (thermal){.theta = theta, .e = index * theta, .n = splat(index)};
}

/* e = a theta + sqrt(1 + (b theta)^2) - 1, written without cancellation and with one division. */
INLINE thermal hyperbolic_gas(real theta, double a, double b) {
    const real slope = b * b * theta;
    const real hypotenuse = root(1 + slope * theta);
    const real share = slope / (hypotenuse * (hypotenuse + 1));
    const real ratio = share * hypotenuse;
    return (thermal){.theta = theta, .e = theta * (a + ratio), .n = a + ratio + share};
}

INLINE thermal ryu_chattopadhyay_gas(real theta) {
    const real inverse = 1 / (3 * theta + 2);
    return (thermal){
        .theta = theta, .e = theta * (3 - 3 * inverse), .n = 3 - 6 * inverse * inverse};
}

#define THERMAL_CASE(constant, words, formula, ...)                                                \
    case constant:                                                                                 \
        return formula;

INLINE thermal eos_thermal(eos gas, real theta) {
    switch (gas.type) { GASES(THERMAL_CASE, ) }
    __builtin_unreachable();
}

/* Runs the statement with gas.type known to the compiler, which then drops the other gases from
 * the loops inlined in it. */
#define WITH_CONSTANT_GAS(gas, statement)                                                          \
    do {                                                                                           \
        switch ((gas).type) { GASES(CONSTANT_GAS_CASE, gas, statement) }                           \
    } while (0)
#define CONSTANT_GAS_CASE(constant, words, formula, n, a, b, gas, statement)                       \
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
