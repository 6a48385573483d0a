/* What the tests of exact solutions share: random flows, and the conservation laws. */
#ifndef RAP_TESTS_PLANE_FLOW_H
#define RAP_TESTS_PLANE_FLOW_H

#include "states.h"

/* rho and p lie within a factor `range` of 1. */
static inline primitive random_flow(uint64_t *seed, double range, double fastest) {
    const double rho = random_log_uniform(seed, 1 / range, range);
    const double p = random_log_uniform(seed, 1 / range, range);
    const double u = random_log_uniform(seed, 1e-2, fastest);
    const double angle = random_uniform(seed, 0, 2 * M_PI);
    return (primitive){rho, u * cos(angle), u * sin(angle), p};
}

static inline primitive flow_at_speed(double rho, double vx, double p) {
    return (primitive){rho, vx / sqrt((1 - vx) * (1 + vx)), 0, p};
}

static inline double velocity_x(primitive w) {
    return w.ux / lorentz_factor(w);
}

/* The flux through a front that moves at `speed` along `angle`. */
static inline conserved flux_along(eos gas, primitive w, double speed, double angle) {
    const conserved u = primitive_to_conserved(gas, w);
    const double v = (w.ux * cos(angle) + w.uy * sin(angle)) / lorentz_factor(w);
    return (conserved){u.D * (v - speed), u.mx * (v - speed) + w.p * cos(angle),
                       u.my * (v - speed) + w.p * sin(angle), u.E * (v - speed) + w.p * v};
}

/* The Rankine-Hugoniot conditions, to a tolerance relative to the larger D or E. */
static inline void assert_jump_conserves(eos gas, primitive a, primitive b, double speed,
                                         double angle, double tolerance) {
    const conserved ua = primitive_to_conserved(gas, a);
    const conserved ub = primitive_to_conserved(gas, b);
    const conserved fa = flux_along(gas, a, speed, angle);
    const conserved fb = flux_along(gas, b, speed, angle);
    assert_near(fa.D, fb.D, tolerance * fmax(ua.D, ub.D));
    assert_near(fa.mx, fb.mx, tolerance * fmax(ua.E, ub.E));
    assert_near(fa.my, fb.my, tolerance * fmax(ua.E, ub.E));
    assert_near(fa.E, fb.E, tolerance * fmax(ua.E, ub.E));
}

#endif
