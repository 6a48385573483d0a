#include "physics/isentrope.h"
#include "plane_flow.h"

#include <string.h>

/* The Riemann invariant of the ideal gas. */
static double ideal_invariant(eos gas, double theta) {
    const double limit = sqrt(gas.gamma - 1);
    return 2 / limit * asinh(sqrt(gas.gamma * gas.index * theta));
}

TEST(test_ideal_gas_follows_the_polytrope_and_its_riemann_invariant) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        const eos gas = eos_make(EOS_IDEAL, random_uniform(&seed, 1.01, 2));
        const planar_state start = {3, random_log_uniform(&seed, 1e-10, 1e10), 0.5, {.x = 0}};
        const double log_ratio = random_uniform(&seed, -30, 10);
        const planar_state end = isentrope_by_pressure(gas, start, log_ratio);
        assert_relative(end.rho, 3 * exp(log_ratio / gas.gamma), 1e-12);
        assert_relative(end.rho * end.theta, 3 * start.theta * exp(log_ratio), 1e-12);
        assert_near(end.rapidity - start.rapidity,
                    ideal_invariant(gas, end.theta) - ideal_invariant(gas, start.theta), 1e-12);
    }
}

TEST(test_expansion_into_vacuum_gains_the_whole_invariant) {
    const eos gas = eos_make(EOS_IDEAL, 4.0 / 3);
    for (int power = -12; power <= 12; power += 4) {
        const planar_state start = {1, pow(10, power), 0, {.x = 0}};
        assert_relative(isentrope_by_pressure(gas, start, -INFINITY).rapidity,
                        -ideal_invariant(gas, start.theta), 1e-13);
    }
}

/* p / rho^(5/3) (3 theta / 2 + sqrt(9 theta^2 / 4 + 1)) is constant in the Taub-Mathews gas. */
static double taub_mathews_entropy(planar_state s) {
    return s.theta / pow(s.rho, 2.0 / 3) * (1.5 * s.theta + hypot(1.5 * s.theta, 1));
}

TEST(test_taub_mathews_gas_keeps_its_entropy) {
    const eos gas = eos_make(EOS_TM, 2);
    const planar_state start = {2, 0.7, 0, {.y = 2, .z = 2}};
    for (int log_ratio = -20; log_ratio <= 20; log_ratio += 5) {
        const planar_state by_rho = isentrope_by_density(gas, start, log_ratio);
        const planar_state by_theta = isentrope_by_temperature(gas, start, log_ratio);
        assert_relative(by_rho.rho, 2 * exp(log_ratio), 1e-13);
        assert_relative(taub_mathews_entropy(by_rho), taub_mathews_entropy(start), 1e-13);
        assert_relative(taub_mathews_entropy(by_theta), taub_mathews_entropy(start), 1e-13);
    }
}

TEST(test_jet_pressures_match_the_table) {
    const struct {
        double rho, speed, mach, p;
    } jets[] = {
        {0.01, 0.99, 1.72, 4.06069533718e-02},   {0.01, 0.999, 1.74, 2.95430433158e-02},
        {0.01, 0.9999, 1.74, 3.24671786784e-02}, {0.1, 0.99, 50, 2.35428905661e-05},
        {0.1, 0.999, 50, 2.39732702476e-05},     {0.1, 0.9999, 50, 2.40165231893e-05},
    };
    for (int k = 0; k < COUNT(jets); k++) {
        double theta = 0;
        assert_int_equal(temperature_at_sound_speed(eos_make(EOS_RC, 2),
                                                    jets[k].speed / jets[k].mach, &theta, NULL),
                         RAP_OK);
        assert_relative(jets[k].rho * theta, jets[k].p, 1e-11);
    }
}

TEST(test_temperature_round_trips_through_the_sound_speed) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 1000; trial++) {
        const eos gas = random_gas(&seed, trial);
        const double theta = random_log_uniform(&seed, 1e-30, 100);
        const double sound_speed = sqrt(sound_speed_squared(eos_thermal(gas, theta)));
        double found = 0;
        assert_int_equal(temperature_at_sound_speed(gas, sound_speed, &found, NULL), RAP_OK);
        /* In a hot gas c hardly depends on theta. */
        assert_relative(found, theta, 1e-14 * pow(enthalpy(eos_thermal(gas, theta)), 2));
    }
}

TEST(test_sound_speed_out_of_reach_is_refused_with_the_limit) {
    const double refused[] = {0.58, 1, 0, -0.1, NAN};
    double theta = 0;
    rap_error error;
    for (int k = 0; k < COUNT(refused); k++) {
        assert_int_equal(
            temperature_at_sound_speed(eos_make(EOS_TM, 2), refused[k], &theta, &error),
            RAP_BAD_INPUT);
        assert_non_null(strstr(error.message, "0.577350269"));
    }
    assert_int_equal(temperature_at_sound_speed(eos_make(EOS_TM, 2), 1e-200, &theta, &error),
                     RAP_BAD_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ideal_gas_follows_the_polytrope_and_its_riemann_invariant),
        cmocka_unit_test(test_expansion_into_vacuum_gains_the_whole_invariant),
        cmocka_unit_test(test_taub_mathews_gas_keeps_its_entropy),
        cmocka_unit_test(test_jet_pressures_match_the_table),
        cmocka_unit_test(test_temperature_round_trips_through_the_sound_speed),
        cmocka_unit_test(test_sound_speed_out_of_reach_is_refused_with_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
