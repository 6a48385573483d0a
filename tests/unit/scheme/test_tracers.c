#include "check.h"
#include "scheme/tracers.h"

TEST(test_both_candidates_stay_in_range_whatever_the_extra_flux) {
    uint64_t seed = 1;
    for (int k = 0; k < 50000; k++) {
        const double D[2] = {random_log_uniform(&seed, 1e-3, 1e3),
                             random_log_uniform(&seed, 1e-3, 1e3)};
        const double value[2] = {random_uniform(&seed, 0, 3), random_uniform(&seed, 0, 3)};
        const double two_lambda = random_uniform(&seed, 0.1, 2);
        const double mass_flux = 0.99 * random_uniform(&seed, -D[RIGHT], D[LEFT]) / two_lambda;
        const double extra =
            k % 100 ? random_uniform(&seed, -1, 1) * random_log_uniform(&seed, 1e-4, 1e4) : NAN;
        double beyond[2];
        const double held[2] = {sure_mass(D[LEFT], mass_flux, -two_lambda),
                                sure_mass(D[RIGHT], mass_flux, two_lambda)};
        limit_tracer_flux(extra, mass_flux, held, value, 0, 3, beyond);
        for (int lr = LEFT; lr <= RIGHT; lr++) {
            const double step = lr == LEFT ? -two_lambda : two_lambda;
            const double mass = D[lr] + step * mass_flux;
            assert_near(value[lr] + step * beyond[lr] / mass, 1.5, 1.5);
        }
        /* Both cells see one flux. */
        assert_near(mass_flux * value[LEFT] + beyond[LEFT],
                    mass_flux * value[RIGHT] + beyond[RIGHT],
                    1e-14 * (fabs(mass_flux) + fabs(beyond[LEFT])));
    }
}

TEST(test_an_extra_flux_that_fits_is_kept) {
    const double held[2] = {sure_mass(1, 0.5, -1), sure_mass(1, 0.5, 1)};
    const double value[2] = {0.4, 0.6};
    double beyond[2];
    limit_tracer_flux(-0.05, 0.5, held, value, 0, 1, beyond);
    assert_near(beyond[RIGHT], -0.05, 1e-16);
    /* The left candidate keeps half its mass, and so can lose no more than 0.2 of the tracer. */
    limit_tracer_flux(5, 0.5, held, value, 0, 1, beyond);
    assert_near(beyond[LEFT], 0.2, 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_both_candidates_stay_in_range_whatever_the_extra_flux),
        cmocka_unit_test(test_an_extra_flux_that_fits_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
