#include "faces.h"
#include "scheme/limiters.h"

static const margins PAPER = {.mass = ABSOLUTE_MARGIN, .heat = ABSOLUTE_MARGIN};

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
    const double mz = arbitrary(seed, u.mz);
    return (conserved){D, mx, my, arbitrary(seed, u.E), mz};
}

TEST(test_the_state_limiter_returns_an_admissible_state_from_any_input) {
    uint64_t seed = 1;
    for (int k = 0; k < 200000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_extreme_primitive(&seed, gas, 8);
        const conserved cell = primitive_to_conserved(gas, w);
        const margins least = margins_of(k % 2, w.rho, w.p);
        const conserved other =
            primitive_to_conserved(gas, random_extreme_primitive(&seed, gas, 8));
        conserved state = arbitrary_near(&seed, cell);
        if (!clears_margins(state, cell, least))
            limit_state(&state, cell, scaled(0.5, add(cell, other)), least);
        assert_true(is_admissible(state));
    }
}

TEST(test_the_state_limiter_takes_each_branch) {
    const conserved cell = {2, 0, 0, 5, 0};
    const conserved anchor = {1, 0, 0, 3, 0};
    const struct {
        conserved state, expected;
        bool limited, nonfinite;
    } cases[] = {
        {{1.5, 1, 0, 4, 0}, {1.5, 1, 0, 4, 0}, false, false},
        {{-1, 0, 0, 5, 0}, {0, 0, 0, 4, 0}, true, false}, /* D, half way */
        {{1, 0, 0, -5, 0}, {1, 0, 0, 1, 0}, true, false}, /* q, a quarter of the way */
        {{1, NAN, 0, 3, 0}, {2, 0, 0, 5, 0}, false, true},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        conserved state = cases[k].state;
        const limiter_events events = limit_state(&state, cell, anchor, PAPER);
        assert_conserved_near(state, cases[k].expected, 2e-13);
        assert_true(is_admissible(state));
        assert_int_equal(events.limited, cases[k].limited);
        assert_int_equal(events.nonfinite, cases[k].nonfinite);
    }
}

TEST(test_a_margin_is_never_more_than_the_anchor_has) {
    const conserved anchor = {1e-20, 0, 0, 2e-20, 0};
    conserved richer = {2e-20, 0, 0, 5e-20, 0};
    conserved poorer = {0.5e-20, 0, 0, 2e-20, 0};
    assert_false(limit_state(&richer, anchor, anchor, PAPER).limited);
    assert_true(limit_state(&poorer, anchor, anchor, PAPER).limited);
    assert_conserved_near(poorer, anchor, 0);
}

TEST(test_the_primitive_limiter_returns_a_physical_state_from_any_input) {
    uint64_t seed = 2;
    for (int k = 0; k < 50000; k++) {
        const primitive cell = random_primitive(&seed, 1e4, 1e-12, 1e8);
        const conserved noise =
            arbitrary_near(&seed, (conserved){cell.rho, cell.ux, cell.uy, cell.p, cell.uz});
        primitive w = {noise.D, noise.mx, noise.my, noise.E, noise.mz};
        const margins least = margins_of(k % 2, cell.rho, cell.p);
        if (!primitive_clears_margins(w, least))
            limit_primitive(&w, cell, random_primitive(&seed, 1e4, 1e-12, 1e8), least);
        assert_true(w.rho > 0 && w.p > 0 && isfinite(w.rho + w.ux + w.uy + w.uz + w.p));
    }
}

static face_cell cell_beside(bool safeguards, eos gas, primitive w, double step) {
    return (face_cell){.u = primitive_to_conserved(gas, w),
                       .centre = scaled(safeguards, flux_by_definition(gas, w)),
                       .step = step,
                       .least = margins_of(safeguards, w.rho, w.p)};
}

TEST(test_the_flux_limiter_leaves_admissible_candidates_from_any_input) {
    uint64_t seed = 3;
    for (int k = 0; k < 200000; k++) {
        const eos gas = random_gas(&seed, k);
        const bool safeguards = k % 2;
        const double two_lambda = random_uniform(&seed, 0, 0.9);
        face_state states[2];
        face_cell cells[2];
        for (int n = 0; n < 2; n++) {
            const primitive w = random_extreme_primitive(&seed, gas, 100);
            states[n] = face_state_from(gas, w);
            cells[n] = cell_beside(safeguards, gas, w, n ? two_lambda : -two_lambda);
        }
        const conserved low = llf_flux(&states[0], &states[1]);
        conserved flux = arbitrary_near(&seed, low);
        if (!(candidate_clears_margins(&cells[0], flux) &&
              candidate_clears_margins(&cells[1], flux)))
            limit_flux(safeguards, &flux, low, &cells[0], &cells[1]);
        for (int n = 0; n < 2; n++)
            assert_true(is_admissible(
                add_scaled(cells[n].u, cells[n].step, add_scaled(flux, -1, cells[n].centre))));
    }
}

static bool limit_between_equal_cells(bool safeguards, bool inlet, conserved *flux) {
    const face_cell left = {
        .u = {.D = 1, .E = 3}, .step = -0.5, .least = PAPER, .prescribed = inlet};
    const face_cell right = {.u = left.u, .step = 0.5, .least = PAPER};
    return limit_flux(safeguards, flux, (conserved){0}, &left, &right);
}

TEST(test_the_safeguards_limit_all_of_a_flux_for_D_and_ask_no_heat_of_an_inlet) {
    conserved flux = {.D = 4, .mx = 0.1, .E = 1};
    assert_true(limit_between_equal_cells(true, false, &flux));
    assert_conserved_near(flux, (conserved){.D = 2, .mx = 0.05, .E = 0.5}, 1e-12);
    flux = (conserved){.E = 16};
    assert_false(limit_between_equal_cells(true, true, &flux));
}

TEST(test_the_flux_limiter_takes_each_branch) {
    const struct {
        conserved flux, expected;
        bool moved;
    } cases[] = {
        {{0.5, 0.1, 0, 1, 0}, {0.5, 0.1, 0, 1, 0}, false},
        {{4, 0.1, 0, 1, 0}, {2, 0.1, 0, 1, 0}, true},     /* D on the left: the mass flux alone */
        {{-4, 0.1, 0, -1, 0}, {-2, 0.1, 0, -1, 0}, true}, /* D on the right */
        {{0, 0, 0, 16, 0}, {0, 0, 0, 4, 0}, true},        /* q on the left */
        {{0, 0, 0, -16, 0}, {0, 0, 0, -4, 0}, true},      /* q on the right */
        {{0.5, NAN, 0, 1, 0}, {0, 0, 0, 0, 0}, true},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        conserved flux = cases[k].flux;
        assert_int_equal(limit_between_equal_cells(false, false, &flux), cases[k].moved);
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
        cmocka_unit_test(test_the_safeguards_limit_all_of_a_flux_for_D_and_ask_no_heat_of_an_inlet),
        cmocka_unit_test(test_the_flux_limiter_takes_each_branch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
