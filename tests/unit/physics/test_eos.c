#include "states.h"

/* As the paper prints them. */
static double printed_enthalpy(eos gas, double t) {
    switch (gas.type) {
    case EOS_TM:
        return 2.5 * t + sqrt(2.25 * t * t + 1);
    case EOS_IP:
        return 2 * t + sqrt(4 * t * t + 1);
    case EOS_RC:
        return 2 * (6 * t * t + 4 * t + 1) / (3 * t + 2);
    default:
        return 1 + gas.gamma / (gas.gamma - 1) * t;
    }
}

TEST(test_enthalpy_is_the_papers) {
    uint64_t seed = 1;
    for (int k = 0; k < 2000; k++) {
        const eos gas = random_gas(&seed, k % EOS_SYNGE);
        const double theta = random_log_uniform(&seed, 1e-12, 1e8);
        assert_relative(enthalpy(eos_thermal(gas, theta)), printed_enthalpy(gas, theta), 1e-15);
    }
}

TEST(test_n_is_the_slope_of_e) {
    uint64_t seed = 2;
    for (int k = 0; k < 2000; k++) {
        const eos gas = random_gas(&seed, k);
        const double theta = random_log_uniform(&seed, 1e-12, 1e8);
        const double rise =
            eos_thermal(gas, 1.00001 * theta).e - eos_thermal(gas, 0.99999 * theta).e;
        assert_relative(eos_thermal(gas, theta).n, rise / (0.00002 * theta), 1e-9);
    }
}

TEST(test_a_cold_gas_keeps_its_energy) {
    const double index[EOS_TYPES] = {1.5, 1.5, 1, 1.5, 1.5};
    for (eos_type type = EOS_IDEAL; type < EOS_TYPES; type++)
        assert_relative(eos_thermal(eos_make(type, 5.0 / 3), 1e-20).e, index[type] * 1e-20, 1e-15);
}

TEST(test_a_hot_gas_has_the_sound_speed_of_radiation) {
    for (eos_type type = EOS_IDEAL; type < EOS_TYPES; type++)
        assert_near(sound_speed_squared(eos_thermal(eos_make(type, 4.0 / 3), 1e12)), 1.0 / 3,
                    1e-10);
}

TEST(test_every_gas_lies_within_the_bracket_of_recovery) {
    uint64_t seed = 3;
    for (int k = 0; k < 5000; k++) {
        const eos gas = random_gas(&seed, k);
        const thermal t = eos_thermal(gas, random_log_uniform(&seed, 1e-15, 1e12));
        assert_true(t.e >= t.theta && t.n >= 1);
        assert_true(t.e <= (gas.type == EOS_IDEAL ? gas.index : 3) * t.theta);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_enthalpy_is_the_papers),
        cmocka_unit_test(test_n_is_the_slope_of_e),
        cmocka_unit_test(test_a_cold_gas_keeps_its_energy),
        cmocka_unit_test(test_a_hot_gas_has_the_sound_speed_of_radiation),
        cmocka_unit_test(test_every_gas_lies_within_the_bracket_of_recovery),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
