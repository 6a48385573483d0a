#include "parsing.h"

#define TWO FRAME "[initial]\nstate = x < 0 ? a : b\n"

TEST(test_states_may_use_each_others_quantities) {
    const setup *s = ACCEPT(TWO "[state.a]\nrho = b.rho/4\np = 3\nux = 0.75\n[state.b]\nrho = 8\np "
                                "= state.a.p\nvy = a.vx\n");
    assert_near(initial_at(s, -1, 0).flow.rho, 2, 0);
    assert_near(initial_at(s, 1, 0).flow.p, 3, 0);
    assert_relative(initial_at(s, 1, 0).flow.uy, 0.75, 1e-15);
    assert_near(initial_at(s, 1, 0).flow.ux, 0, 0);
}

TEST(test_a_state_may_use_its_own_quantities) {
    const setup *s =
        ACCEPT(BASE, "initial.rho=x", "initial.p=initial.rho^eos.gamma", "eos.gamma=2");
    assert_near(initial_at(s, 3, 0).flow.p, 9, 0);
}

TEST(test_tracers_default_to_zero_and_pass_through_a_shock) {
    const setup *s = ACCEPT("dmr", "tracers.names=a, b, c", "state.ahead.tracer.a=y",
                            "state.ahead.tracer.b=1", "state.behind.tracer.b=2*ahead.tracer.b");
    const point_state ahead = initial_at(s, 3, 0.5), behind = initial_at(s, 0, 0.25);
    assert_true(ahead.tracers[0] == 0.5 && ahead.tracers[1] == 1 && ahead.tracers[2] == 0);
    assert_true(behind.tracers[0] == 0.25 && behind.tracers[1] == 2 && behind.tracers[2] == 0);
    assert_contains(REFUSAL("jet_hot_axisymmetric", "state.beam.tracer.jte=1"),
                    "\"jte\" is not among the names of [tracers]; did you mean \"jet\"?");
}

TEST(test_an_incomplete_or_mixed_state_is_refused) {
    const char *const cases[][2] = {
        {"p = 1", "test.ini:9: [state.a] needs rho"},
        {"rho = 1", "test.ini:9: [state.a] needs p or sound_speed"},
        {"rho = 1\np = 1\nsound_speed = 0.1",
         "test.ini:11: state.a.p and state.a.sound_speed cannot both"},
        {"rho = 1\np = 1\nvx = 0.1\nuy = 1", "test.ini:12: state.a.uy and state.a.vx cannot both"},
        {"rho = 1\np = 1\nshock_speed = 0.5", "test.ini:11: state.a.shock_speed needs shock_into"},
        {"rho = 1\np = 1\nwave_angle = 5", "test.ini:11: state.a.wave_angle needs wave_on"},
        {"shock_into = gas", "test.ini:9: [state.a] needs shock_speed"},
        {"wave_on = gas", "test.ini:9: [state.a] needs wave_amplitude"},
        {"shock_into = gas\nshock_speed = 0.9\nvx = 0",
         "test.ini:11: state.a.vx cannot be given with shock_into"},
        {"shock_into = gas\nwave_on = gas\nwave_amplitude = 0.1",
         "test.ini:9: state.a.shock_into cannot be given with wave_on"},
        {"shock_into = gaz\nshock_speed = 0.9",
         "test.ini:9: state.a.shock_into: there is no [state.gaz]; did you mean \"gas\"?"}};
    for (int k = 0; k < COUNT(cases); k++) {
        const char *message = REFUSAL(
            repeated(BASE "[state.a]\n", cases[k][0], 1, "\n[state.gas]\nrho = 1\np = 1\n"));
        assert_contains(message, cases[k][1]);
        assert_int_equal(count_lines(message), 1);
    }
}

TEST(test_a_wave_needs_a_uniform_background) {
    assert_contains(REFUSAL("simple_wave", "state.background.rho=1 + x"),
                    "state.wave.wave_on cannot depend on x, y or t");
}

TEST(test_the_number_of_states_is_limited) {
    const char *head = FRAME "[initial]\nstate = s99\n",
               *state = "[state.s%1$d]\nrho = %2$d\np = 1\n";
    assert_near(initial_at(ACCEPT(repeated(head, state, 100, "")), 0, 0).flow.rho, 100, 0);
    assert_contains(REFUSAL(repeated(head, state, 200, "")), "at most 100 states");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_states_may_use_each_others_quantities),
        cmocka_unit_test(test_a_state_may_use_its_own_quantities),
        cmocka_unit_test(test_tracers_default_to_zero_and_pass_through_a_shock),
        cmocka_unit_test(test_an_incomplete_or_mixed_state_is_refused),
        cmocka_unit_test(test_a_wave_needs_a_uniform_background),
        cmocka_unit_test(test_the_number_of_states_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
