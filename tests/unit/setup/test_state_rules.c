#include "parsing.h"

TEST(test_velocity_becomes_four_velocity_with_full_precision) {
    const primitive w = initial_at(ACCEPT(BASE "vx = 0.36\nvy = -0.48\n"), 0, 0).flow;
    assert_relative(w.ux, 0.45, 1e-15);
    assert_relative(w.uy, -0.6, 1e-15);
    /* For v = 1 - d, u = (1 - d) / sqrt(d (2 - d)). */
    const long double d = 0x1p-30L;
    assert_relative(initial_at(ACCEPT(BASE "vx = 1 - 2^-30\n"), 0, 0).flow.ux,
                    (double)((1 - d) / sqrtl(d * (2 - d))), 1e-15);
}

TEST(test_swapping_the_components_changes_no_bit) {
    const setup *s = ACCEPT(BASE "vx = x\nvy = y\n");
    uint64_t seed = 5;
    for (int k = 0; k < 200; k++) {
        const double a = random_uniform(&seed, -0.7, 0.7), b = random_uniform(&seed, -0.7, 0.7);
        assert_near(initial_at(s, a, b).flow.ux, initial_at(s, b, a).flow.uy, 0);
    }
}

TEST(test_a_speed_of_light_or_more_is_refused_with_its_place) {
    assert_string_equal(
        REFUSAL(BASE "vx = 0.6\nvy = 1\n"),
        "test.ini:9: initial.vy gives |v| = 1.16619; speeds are in units of c and must be below 1");
    assert_contains(REFUSAL(BASE "vx = -1\n"), "|v| = 1;");
    assert_contains(initial_refusal(ACCEPT(BASE "vx = 0.96\nvy = 2.88*y\n"), 0.503, 0.25),
                    "test.ini:8: initial.vx at x=0.503, y=0.25 gives |v| = 1.2;");
    assert_string_equal(initial_refusal(ACCEPT(BASE, "initial.rho=1 - x"), 3, 4),
                        "override: initial.rho at x=3, y=4 is -2; it must be above 0");
}

/* For gamma = 2, c^2 = 2 theta / (1 + 2 theta). */
TEST(test_sound_speed_and_pressure_follow_from_each_other) {
    const setup *s = ACCEPT(BASE, "eos.gamma=2", "initial.rho=6", "initial.sound_speed=0.5");
    assert_relative(initial_at(s, 0, 0).flow.p, 1, 1e-14);
    s = ACCEPT(BASE, "eos.gamma=2", "initial.rho=6", "time.end=initial.sound_speed");
    assert_relative(s->time.end, 0.5, 1e-15);
}

TEST(test_a_sound_speed_or_shock_that_the_gas_cannot_have_is_refused) {
    const char *text = FRAME "[eos]\ntype = tm\n[initial]\nrho = 1\nsound_speed = 0.6\n";
    assert_contains(REFUSAL(text), "test.ini:9: initial.sound_speed: ");
    assert_contains(REFUSAL(text), "0.57735");
    assert_contains(REFUSAL("dmr", "state.behind.shock_speed=0.01"), "override: state.behind: ");
    assert_contains(REFUSAL("dmr", "constants.speed=1"),
                    "state.behind.shock_speed is 1; it must be above -1 and below 1");
}

TEST(test_a_shock_may_vary_from_place_to_place) {
    const primitive uniform = initial_at(ACCEPT("dmr", "state.ahead.rho=2"), 0, 1).flow;
    const primitive varying = initial_at(ACCEPT("dmr", "state.ahead.rho=1 + y"), 0, 1).flow;
    assert_true(uniform.rho == varying.rho && uniform.ux == varying.ux && uniform.p == varying.p);
}

TEST(test_a_state_that_doubles_cannot_hold_is_refused) {
    assert_contains(REFUSAL(BASE, "initial.p=1e-17"), "q is lost in the rounding of E");
    assert_contains(REFUSAL(BASE, "initial.ux=1e9"), "q is lost in the rounding of E");
    assert_contains(initial_refusal(ACCEPT(BASE, "initial.p=10^-x"), 20, 0),
                    "initial at x=20, y=0 cannot be held in double precision");
    assert_contains(REFUSAL(BASE, "initial.rho=1e200", "initial.p=1e200"), "beyond the range");
    assert_contains(REFUSAL(BASE, "initial.rho=1e-200", "initial.p=1e-200"), "beyond the range");
}

TEST(test_extreme_states_that_doubles_can_hold_pass) {
    const setup *wall = ACCEPT(BASE, "eos.gamma=4/3", "initial.vx=1 - 1e-10", "initial.p=1e-4/3");
    assert_relative(initial_at(wall, 0, 0).flow.ux, 70710.678, 1e-6);
    assert_near(initial_at(ACCEPT(BASE, "initial.p=1e-10"), 0, 0).flow.p, 1e-10, 0);
    assert_near(initial_at(ACCEPT(BASE, "initial.rho=1e-24", "initial.p=1e-32"), 0, 0).flow.p,
                1e-32, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_velocity_becomes_four_velocity_with_full_precision),
        cmocka_unit_test(test_swapping_the_components_changes_no_bit),
        cmocka_unit_test(test_a_speed_of_light_or_more_is_refused_with_its_place),
        cmocka_unit_test(test_sound_speed_and_pressure_follow_from_each_other),
        cmocka_unit_test(test_a_sound_speed_or_shock_that_the_gas_cannot_have_is_refused),
        cmocka_unit_test(test_a_shock_may_vary_from_place_to_place),
        cmocka_unit_test(test_a_state_that_doubles_cannot_hold_is_refused),
        cmocka_unit_test(test_extreme_states_that_doubles_can_hold_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
