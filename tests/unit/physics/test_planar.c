#include "physics/planar.h"
#include "plane_flow.h"

TEST(test_axes_and_diagonals_are_exact) {
    for (int degrees = -720; degrees <= 720; degrees += 45) {
        const double angle = degrees * M_PI / 180;
        const unit_vector n = unit_vector_at(angle, 0);
        assert_true(degrees % 90 == 0 ? n.x * n.y == 0 : fabs(n.x) == fabs(n.y));
        assert_near(n.x, cos(angle), 2e-15);
        assert_near(n.y, sin(angle), 2e-15);
        const unit_vector up = unit_vector_at(angle, M_PI_2);
        assert_true(n.z == 0 && up.x == 0 && up.y == 0 && up.z == 1);
        const unit_vector corner = unit_vector_at(angle, -atan(M_SQRT1_2));
        assert_true(degrees % 90 == 0 ||
                    (fabs(corner.x) == -corner.z && fabs(corner.y) == -corner.z));
        assert_near(corner.x, sqrt(2.0 / 3) * cos(angle), 2e-15);
        assert_near(corner.z, -1 / sqrt(3), 2e-15);
    }
}

TEST(test_states_round_trip_at_lorentz_1e5) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 1000; trial++) {
        const eos gas = random_gas(&seed, trial);
        const primitive w = random_flow(&seed, 1e10, 1e5);
        const unit_vector n = random_direction(&seed);
        const primitive back = planar_to_primitive(gas, primitive_to_planar(gas, w, n), n);
        const double size = hypot(hypot(w.ux, w.uy), w.uz);
        assert_relative(back.p, w.p, 1e-15);
        assert_near(back.ux, w.ux, 4e-15 * size);
        assert_near(back.uy, w.uy, 4e-15 * size);
        assert_near(back.uz, w.uz, 4e-15 * size);
    }
}

TEST(test_sound_waves_move_at_the_eigenvalue_of_the_flux) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 1000; trial++) {
        const eos gas = random_gas(&seed, trial);
        const primitive w = random_flow(&seed, 10, 5);
        const double vx = velocity_x(w);
        const double across = hypot(w.uy, w.uz) / lorentz_factor(w);
        const double v2 = vx * vx + across * across;
        const double c2 = sound_speed_squared(eos_thermal(gas, w.p / w.rho));
        const double spread = sqrt(c2 * (1 - v2) * (1 - vx * vx - c2 * across * across));
        const planar_state s = primitive_to_planar(gas, w, ALONG_X);
        assert_near(tanh(sound_wave_rapidity(gas, s)), (vx * (1 - c2) + spread) / (1 - v2 * c2),
                    1e-13);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_axes_and_diagonals_are_exact),
        cmocka_unit_test(test_states_round_trip_at_lorentz_1e5),
        cmocka_unit_test(test_sound_waves_move_at_the_eigenvalue_of_the_flux),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
