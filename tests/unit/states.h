/* Random gases and states for the property tests. */
#ifndef RAP_TESTS_STATES_H
#define RAP_TESTS_STATES_H

#include "check.h"
#include "physics/waves.h"

/* Every type in turn; the ideal gas has gamma 1.01, 2, or between. */
static inline eos random_gas(uint64_t *seed, int turn) {
    const double gamma = fmin(2, fmax(1.01, random_uniform(seed, 0.9, 2.1)));
    return eos_make((eos_type)(turn % EOS_TYPES), gamma);
}

static inline primitive random_primitive(uint64_t *seed, double fastest, double coldest,
                                         double hottest) {
    const double rho = random_log_uniform(seed, 1e-3, 1e3);
    const double u = random_log_uniform(seed, 1e-3, fastest);
    const double angle = random_uniform(seed, 0, 2 * M_PI);
    const double about_x = random_uniform(seed, 0, 2 * M_PI);
    return (primitive){.rho = rho,
                       .ux = u * cos(angle),
                       .uy = u * sin(angle) * cos(about_x),
                       .uz = u * sin(angle) * sin(about_x),
                       .p = rho * random_log_uniform(seed, coldest, hottest)};
}

/* W to 1e4 and p / rho from 1e-12 to 1e8, wherever q is at least `clearance` roundings of E. */
static inline primitive random_extreme_primitive(uint64_t *seed, eos gas, double clearance) {
    for (;;) {
        const primitive w = random_primitive(seed, 1e4, 1e-12, 1e8);
        const conserved u = primitive_to_conserved(gas, w);
        if (q_function(u) > clearance * DBL_EPSILON * u.E)
            return w;
    }
}

/* In extended precision where there is any, and false for a NaN. */
static inline bool is_admissible(conserved u) {
    const long double cold = (long double)u.D * u.D + (long double)u.mx * u.mx +
                             (long double)u.my * u.my + (long double)u.mz * u.mz;
    return u.D > 0 && isfinite(u.E) && u.E > sqrtl(cold);
}

/* The flux along x, from its definition. */
static inline conserved flux_by_definition(eos gas, primitive w) {
    const conserved u = primitive_to_conserved(gas, w);
    const double vx = w.ux / sqrt(1 + w.ux * w.ux + w.uy * w.uy + w.uz * w.uz);
    return (conserved){u.D * vx, u.mx * vx + w.p, u.my * vx, u.mx, u.mz * vx};
}

static inline void assert_conserved_near(conserved actual, conserved expected, double tolerance) {
    assert_near(actual.D, expected.D, tolerance);
    assert_near(actual.mx, expected.mx, tolerance);
    assert_near(actual.my, expected.my, tolerance);
    assert_near(actual.E, expected.E, tolerance);
    assert_near(actual.mz, expected.mz, tolerance);
}

#endif
