#include "physics/jump.h"
#include "plane_flow.h"

#include <string.h>

TEST(test_double_mach_states_match_the_paper) {
    const struct {
        eos_type type;
        double rho, p, vx, vy;
    } table[] = {
        {EOS_IDEAL, 6.230163124916983, 0.2737681594569726, 0.3701795013577267, -0.2137232347573649},
        {EOS_TM, 4.283403143384633, 0.2458911152705976, 0.3400404782693554, -0.1963224616641815},
        {EOS_IP, 3.374066413843201, 0.2223337777773334, 0.3133737731750582, -0.1809264322995886},
        {EOS_RC, 4.395707430079081, 0.2481330900558431, 0.3425375832788305, -0.1977641659135966},
    };
    for (int k = 0; k < COUNT(table); k++) {
        primitive behind;
        assert_int_equal(state_behind_shock(eos_make(table[k].type, 1.4),
                                            (primitive){.rho = 1, .p = 1e-3}, 0.5,
                                            unit_vector_at(-M_PI / 6, 0), &behind, NULL),
                         RAP_OK);
        assert_relative(behind.rho, table[k].rho, 1e-14);
        assert_relative(behind.p, table[k].p, 1e-14);
        assert_relative(velocity_x(behind), table[k].vx, 1e-14);
        assert_relative(behind.uy / lorentz_factor(behind), table[k].vy, 1e-14);
    }
}

TEST(test_shocks_into_moving_gas_conserve_and_compress) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 3000; trial++) {
        const eos gas = random_gas(&seed, trial);
        const primitive ahead = random_flow(&seed, 1e3, 30);
        const unit_vector normal = random_direction(&seed);
        const planar_state start = primitive_to_planar(gas, ahead, normal);
        const double lead = random_log_uniform(&seed, 1e-4, 3);
        const double speed = tanh(sound_wave_rapidity(gas, start) + lead);
        primitive behind;
        assert_int_equal(state_behind_shock(gas, ahead, speed, normal, &behind, NULL), RAP_OK);
        assert_jump_conserves(gas, ahead, behind, speed, normal, 1e-12);
        assert_true(behind.rho > ahead.rho && behind.p > ahead.p);
    }
}

TEST(test_weak_shock_moves_at_the_mean_of_the_sound_waves_beside_it) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 300; trial++) {
        const eos gas = random_gas(&seed, trial);
        const planar_state ahead = primitive_to_planar(gas, random_flow(&seed, 1e3, 30), ALONG_X);
        const double strength = trial < 15 ? 0 : random_log_uniform(&seed, 1e-16, 1e-6);
        const shock s = shock_by_pressure(gas, ahead, strength);
        const double sum = sound_wave_rapidity(gas, ahead) + sound_wave_rapidity(gas, s.behind);
        assert_near(s.rapidity, sum / 2, 1e-12);
    }
}

TEST(test_speeds_that_make_no_shock_are_refused_with_the_range) {
    const eos gas = eos_make(EOS_IDEAL, 2);
    const primitive ahead = {.rho = 1, .p = 1.0 / 6}; /* c^2 = 2 theta / (1 + 2 theta) = 1/4 */
    const double refused[] = {0.499, 0, -0.9, 1, 2, NAN};
    for (int k = 0; k < COUNT(refused); k++) {
        primitive behind;
        rap_error error;
        assert_int_equal(state_behind_shock(gas, ahead, refused[k], ALONG_X, &behind, &error),
                         RAP_BAD_INPUT);
        assert_non_null(strstr(error.message, "direction, 0.5,"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_double_mach_states_match_the_paper),
        cmocka_unit_test(test_shocks_into_moving_gas_conserve_and_compress),
        cmocka_unit_test(test_weak_shock_moves_at_the_mean_of_the_sound_waves_beside_it),
        cmocka_unit_test(test_speeds_that_make_no_shock_are_refused_with_the_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
