/* What the tests of exact solutions share: random flows, and the conservation laws. */
#ifndef RAP_TESTS_PLANE_FLOW_H
#define RAP_TESTS_PLANE_FLOW_H

#include "physics/planar.h"
#include "states.h"

#define ALONG_X ((unit_vector){.x = 1})

static inline unit_vector random_direction(uint64_t *seed) {
    const double angle = random_uniform(seed, -M_PI, M_PI);
    return unit_vector_at(angle, asin(random_uniform(seed, -1, 1)));
}

/* rho and p lie within a factor `range` of 1. */
static inline primitive random_flow(uint64_t *seed, double range, double fastest) {
    const double rho = random_log_uniform(seed, 1 / range, range);
    const double p = random_log_uniform(seed, 1 / range, range);
    const double u = random_log_uniform(seed, 1e-2, fastest);
    const unit_vector n = random_direction(seed);
    return (primitive){.rho = rho, .ux = u * n.x, .uy = u * n.y, .uz = u * n.z, .p = p};
}

static inline primitive flow_at_speed(double rho, double vx, double p) {
    return (primitive){.rho = rho, .ux = vx / sqrt((1 - vx) * (1 + vx)), .p = p};
}

static inline double velocity_x(primitive w) {
    return w.ux / lorentz_factor(w);
}

/* The flux through a front that moves at `speed` along `n`. */
static inline conserved flux_along(eos gas, primitive w, double speed, unit_vector n) {
    const conserved u = primitive_to_conserved(gas, w);
    const double v = (w.ux * n.x + w.uy * n.y + w.uz * n.z) / lorentz_factor(w);
    return (conserved){.D = u.D * (v - speed),
                       .mx = u.mx * (v - speed) + w.p * n.x,
                       .my = u.my * (v - speed) + w.p * n.y,
                       .mz = u.mz * (v - speed) + w.p * n.z,
                       .E = u.E * (v - speed) + w.p * v};
}

/* The Rankine-Hugoniot conditions, to a tolerance relative to the larger D or E. */
static inline void assert_jump_conserves(eos gas, primitive a, primitive b, double speed,
                                         unit_vector n, double tolerance) {
    const conserved ua = primitive_to_conserved(gas, a);
    const conserved ub = primitive_to_conserved(gas, b);
    const conserved fa = flux_along(gas, a, speed, n);
    const conserved fb = flux_along(gas, b, speed, n);
    assert_near(fa.D, fb.D, tolerance * fmax(ua.D, ub.D));
    assert_near(fa.mx, fb.mx, tolerance * fmax(ua.E, ub.E));
    assert_near(fa.my, fb.my, tolerance * fmax(ua.E, ub.E));
    assert_near(fa.mz, fb.mz, tolerance * fmax(ua.E, ub.E));
    assert_near(fa.E, fb.E, tolerance * fmax(ua.E, ub.E));
}

#endif
