#include "check.h"
#include "scheme/tracers.h"

TEST(test_both_candidates_stay_in_range_whatever_the_extra_flux) {
    uint64_t seed = 1;
    for (int k = 0; k < 50000; k++) {
        const double D[2] = {random_log_uniform(&seed, 1e-3, 1e3),
                             random_log_uniform(&seed, 1e-3, 1e3)};
        const double value[2] = {random_uniform(&seed, 0, 3), random_uniform(&seed, 0, 3)};
        const double reach = random_uniform(&seed, 0.1, 2);
        const double mass_flux = 0.99 * random_uniform(&seed, -D[RIGHT], D[LEFT]) / reach;
        const double extra =
            k % 100 ? random_uniform(&seed, -1, 1) * random_log_uniform(&seed, 1e-4, 1e4) : NAN;
        const double flux = mass_flux * value[mass_flux > 0 ? LEFT : RIGHT] +
                            limit_tracer_flux(extra, mass_flux, D, value, reach, 0, 3);
        for (int hand = LEFT; hand <= RIGHT; hand++) {
            const double signed_reach = hand == LEFT ? -reach : reach;
            const double mass = D[hand] + signed_reach * mass_flux;
            const double tracer = D[hand] * value[hand] + signed_reach * flux;
            /* A bound of zero is exact; any other holds to the rounding of the terms. */
            assert_true(tracer >= 0);
            assert_true(tracer - 3 * mass <= 3 * 2 * DBL_EPSILON * fmax(D[hand], mass));
        }
    }
}

TEST(test_an_extra_flux_that_fits_is_kept) {
    const double D[2] = {1, 1};
    const double value[2] = {0.4, 0.6};
    assert_near(limit_tracer_flux(0.05, 0.5, D, value, 1, 0, 1), 0.05, 0);
    /* The left candidate keeps half its mass, and so 0.2 of the tracer. */
    assert_near(limit_tracer_flux(5, 0.5, D, value, 1, 0, 1), 0.2, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_both_candidates_stay_in_range_whatever_the_extra_flux),
        cmocka_unit_test(test_an_extra_flux_that_fits_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
