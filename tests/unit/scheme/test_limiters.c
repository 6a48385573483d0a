#include "faces.h"
#include "scheme/limiters.h"

/* Near the given value, far from it, or not a number at all. */
static double arbitrary(uint64_t *seed, double value) {
    const double sign = random_uniform(seed, 0, 1) < 0.5 ? -1 : 1;
    const double kind = random_uniform(seed, 0, 1);
    if (kind < 0.02)
        return kind < 0.01 ? NAN : sign * INFINITY;
    if (kind < 0.2)
        return sign * random_log_uniform(seed, 1e-300, 1e300);
    return value * (1 + sign * random_log_uniform(seed, 1e-17, 1e3));
}

static conserved arbitrary_near(uint64_t *seed, conserved u) {
    const double D = arbitrary(seed, u.D);
    const double mx = arbitrary(seed, u.mx);
    const double my = arbitrary(seed, u.my);
    return (conserved){D, mx, my, arbitrary(seed, u.E)};
}

TEST(test_the_state_limiter_returns_an_admissible_state_from_any_input) {
    uint64_t seed = 1;
    for (int k = 0; k < 200000; k++) {
        const eos gas = random_gas(&seed, k);
        const conserved cell = primitive_to_conserved(gas, random_extreme_primitive(&seed, gas, 8));
        const conserved other =
            primitive_to_conserved(gas, random_extreme_primitive(&seed, gas, 8));
        conserved state = arbitrary_near(&seed, cell);
        if (!clears_margins(state, cell))
            limit_state(&state, cell, scaled(0.5, add(cell, other)));
        assert_true(is_admissible(state));
    }
}

TEST(test_the_state_limiter_takes_each_branch) {
    const conserved cell = {2, 0, 0, 5};
    const conserved anchor = {1, 0, 0, 3};
    const struct {
        conserved state, expected;
        bool limited, nonfinite;
    } cases[] = {
        {{1.5, 1, 0, 4}, {1.5, 1, 0, 4}, false, false},
        {{-1, 0, 0, 5}, {0, 0, 0, 4}, true, false}, /* D, half way */
        {{1, 0, 0, -5}, {1, 0, 0, 1}, true, false}, /* q, a quarter of the way */
        {{1, NAN, 0, 3}, {2, 0, 0, 5}, false, true},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        conserved state = cases[k].state;
        const limiter_events events = limit_state(&state, cell, anchor);
        assert_conserved_near(state, cases[k].expected, 2e-13);
        assert_true(is_admissible(state));
        assert_int_equal(events.limited, cases[k].limited);
        assert_int_equal(events.nonfinite, cases[k].nonfinite);
    }
}

TEST(test_a_margin_is_never_more_than_the_anchor_has) {
    const conserved anchor = {1e-20, 0, 0, 2e-20};
    conserved richer = {2e-20, 0, 0, 5e-20};
    conserved poorer = {0.5e-20, 0, 0, 2e-20};
    assert_false(limit_state(&richer, anchor, anchor).limited);
    assert_true(limit_state(&poorer, anchor, anchor).limited);
    assert_conserved_near(poorer, anchor, 0);
}

TEST(test_the_primitive_limiter_returns_a_physical_state_from_any_input) {
    uint64_t seed = 2;
    for (int k = 0; k < 50000; k++) {
        const primitive cell = random_primitive(&seed, 1e4, 1e-12, 1e8);
        const conserved noise =
            arbitrary_near(&seed, (conserved){cell.rho, cell.ux, cell.uy, cell.p});
        primitive w = {noise.D, noise.mx, noise.my, noise.E};
        if (!primitive_clears_margins(w))
            limit_primitive(&w, cell, random_primitive(&seed, 1e4, 1e-12, 1e8));
        assert_true(w.rho > 0 && w.p > 0 && isfinite(w.rho + w.ux + w.uy + w.p));
    }
}

TEST(test_the_flux_limiter_leaves_admissible_candidates_from_any_input) {
    uint64_t seed = 3;
    for (int k = 0; k < 200000; k++) {
        const eos gas = random_gas(&seed, k);
        const face_state left = face_state_from(gas, random_extreme_primitive(&seed, gas, 100));
        const face_state right = face_state_from(gas, random_extreme_primitive(&seed, gas, 100));
        const conserved low = llf_flux(&left, &right);
        const double reach = random_uniform(&seed, 0, 0.9);
        conserved flux = arbitrary_near(&seed, low);
        if (!flux_clears_margins(flux, left.u, right.u, reach))
            limit_flux(&flux, low, left.u, right.u, reach);
        assert_true(is_admissible(add_scaled(left.u, -reach, flux)));
        assert_true(is_admissible(add_scaled(right.u, reach, flux)));
    }
}

TEST(test_the_flux_limiter_takes_each_branch) {
    const conserved cell = {1, 0, 0, 3};
    const conserved low = {0, 0, 0, 0};
    const struct {
        conserved flux, expected;
        bool moved;
    } cases[] = {
        {{0.5, 0.1, 0, 1}, {0.5, 0.1, 0, 1}, false},
        {{4, 0.1, 0, 1}, {2, 0.1, 0, 1}, true},     /* D on the left: the mass flux alone */
        {{-4, 0.1, 0, -1}, {-2, 0.1, 0, -1}, true}, /* D on the right */
        {{0, 0, 0, 16}, {0, 0, 0, 4}, true},        /* q on the left */
        {{0, 0, 0, -16}, {0, 0, 0, -4}, true},      /* q on the right */
        {{0.5, NAN, 0, 1}, {0, 0, 0, 0}, true},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        conserved flux = cases[k].flux;
        assert_int_equal(limit_flux(&flux, low, cell, cell, 0.5), cases[k].moved);
        assert_conserved_near(flux, cases[k].expected, 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_state_limiter_returns_an_admissible_state_from_any_input),
        cmocka_unit_test(test_the_state_limiter_takes_each_branch),
        cmocka_unit_test(test_a_margin_is_never_more_than_the_anchor_has),
        cmocka_unit_test(test_the_primitive_limiter_returns_a_physical_state_from_any_input),
        cmocka_unit_test(test_the_flux_limiter_leaves_admissible_candidates_from_any_input),
        cmocka_unit_test(test_the_flux_limiter_takes_each_branch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
