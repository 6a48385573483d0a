#include "faces.h"
#include "scheme/correction.h"

static conserved flux_between(riemann_type type, eos gas, primitive left, primitive right) {
    const face_state sides[] = {face_state_from(gas, left), face_state_from(gas, right)};
    return riemann_flux(type, &sides[0], &sides[1]);
}

TEST(test_equal_states_give_the_physical_flux) {
    uint64_t seed = 1;
    for (int k = 0; k < 6000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_primitive(&seed, 10, 1e-4, 10);
        assert_conserved_near(flux_between((riemann_type)(k % 3), gas, w, w),
                              flux_by_definition(gas, w), 1e-12 * primitive_to_conserved(gas, w).E);
    }
}

TEST(test_llf_damps_a_jump_at_the_greater_sound_speed) {
    const eos gas = eos_make(EOS_IDEAL, 2);
    /* c^2 = 2 p / (rho + 2 p), and E = rho + p. */
    const double alpha = sqrt(2.0 / 3);
    assert_conserved_near(
        flux_between(RIEMANN_LLF, gas, (primitive){1, 0, 0, 1, 0}, (primitive){5, 0, 0, 2, 0}),
        (conserved){-2 * alpha, 1.5, 0, -2.5 * alpha, 0}, 1e-15);
}

TEST(test_hll_and_hllc_are_upwind_in_supersonic_flow) {
    const eos gas = eos_make(EOS_RC, 1.5);
    const primitive a = {1, 3, 1, 0.1, 0};
    const primitive b = {2, 4, 0, 0.3, 0};
    const primitive a_back = {1, -3, 1, 0.1, 0};
    const primitive b_back = {2, -4, 0, 0.3, 0};
    for (riemann_type type = RIEMANN_HLL; type <= RIEMANN_HLLC; type++) {
        assert_conserved_near(flux_between(type, gas, a, b), flux_by_definition(gas, a), 1e-13);
        assert_conserved_near(flux_between(type, gas, a_back, b_back),
                              flux_by_definition(gas, b_back), 1e-13);
    }
}

TEST(test_hllc_is_exact_at_a_contact_with_shear) {
    uint64_t seed = 2;
    for (int k = 0; k < 2000; k++) {
        const eos gas = random_gas(&seed, k);
        const double vx = k % 4 ? random_uniform(&seed, -0.5, 0.5) : 0;
        primitive w[2];
        for (int lr = 0; lr < 2; lr++) {
            const double vy = random_uniform(&seed, -0.6, 0.6);
            const double vz = random_uniform(&seed, -0.55, 0.55);
            const double lorentz = 1 / sqrt(1 - vx * vx - vy * vy - vz * vz);
            w[lr] = (primitive){random_log_uniform(&seed, 0.1, 10), lorentz * vx, lorentz * vy, 1,
                                lorentz * vz};
        }
        assert_conserved_near(flux_between(RIEMANN_HLLC, gas, w[0], w[1]),
                              flux_by_definition(gas, w[vx < 0]), 1e-11);
    }
}

/* The correction is -f'' / 24 + 7 f'''' / 5760 at the face. */
TEST(test_the_correction_is_exact_for_a_quintic) {
    double f[6];
    for (int cell = 0; cell < 6; cell++) {
        const double x = cell - 2.5;
        f[cell] = 1 + x * (2 + x * (3 + x * (4 + x * (5 + x * 6))));
    }
    assert_near(planar_correction(f), -6.0 / 24 + 7 * 120.0 / 5760, 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_equal_states_give_the_physical_flux),
        cmocka_unit_test(test_llf_damps_a_jump_at_the_greater_sound_speed),
        cmocka_unit_test(test_hll_and_hllc_are_upwind_in_supersonic_flow),
        cmocka_unit_test(test_hllc_is_exact_at_a_contact_with_shear),
        cmocka_unit_test(test_the_correction_is_exact_for_a_quintic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
