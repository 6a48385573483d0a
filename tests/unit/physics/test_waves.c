#include "states.h"

TEST(test_wave_speeds_match_the_textbook_formula) {
    uint64_t seed = 1;
    for (int k = 0; k < 5000; k++) {
        const primitive w = random_primitive(&seed, 10, 1e-6, 1e3);
        const thermal t = eos_thermal(random_gas(&seed, k), w.p / w.rho);
        const flow f = primitive_to_flow(w);
        const double c2 = sound_speed_squared(t);
        const double tangential2 = f.vy * f.vy + f.vz * f.vz, v2 = f.vx * f.vx + tangential2;
        const double centre = f.vx * (1 - c2) / (1 - v2 * c2);
        const double half =
            sqrt(c2 * (1 - v2) * (1 - f.vx * f.vx - c2 * tangential2)) / (1 - v2 * c2);
        const sound_cone cone = flow_sound_cone(f, t);
        assert_near(f.vx + cone.drift, centre, 1e-12);
        assert_near(cone.spread, half, 1e-12);
        assert_near(spectral_radius(f.vx, cone), fmax(half - centre, half + centre), 1e-12);
    }
}

TEST(test_the_flow_of_a_conserved_state_is_that_of_its_primitive) {
    uint64_t seed = 2;
    for (int k = 0; k < 5000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_primitive(&seed, 1e4, 1e-12, 1e8);
        const conserved u = primitive_to_conserved(gas, w);
        const flow f = conserved_to_flow(u, NORM_SQUARED(u.mx / u.D, u.my / u.D, u.mz / u.D),
                                         eos_thermal(gas, w.p / w.rho));
        const double lorentz = sqrt(1 + w.ux * w.ux + w.uy * w.uy + w.uz * w.uz);
        assert_relative(f.rho, w.rho, 4e-15);
        assert_relative(f.vx, w.ux / lorentz, 4e-15);
        assert_relative(f.vy, w.uy / lorentz, 4e-15);
        assert_relative(f.vz, w.uz / lorentz, 4e-15);
        assert_relative(f.p, w.p, 4e-15);
        assert_relative(f.per_lorentz2, 1 / (lorentz * lorentz), 4e-15);
    }
}

TEST(test_the_flux_through_a_moving_surface) {
    uint64_t seed = 3;
    for (int k = 0; k < 1000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_primitive(&seed, 100, 1e-6, 1e3);
        const conserved u = primitive_to_conserved(gas, w);
        const double speed = random_uniform(&seed, -1, 1);
        assert_conserved_near(flux_through(u, primitive_to_flow(w).vx, w.p, speed),
                              add_scaled(flux_by_definition(gas, w), -speed, u), 4e-15 * u.E);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_wave_speeds_match_the_textbook_formula),
        cmocka_unit_test(test_the_flow_of_a_conserved_state_is_that_of_its_primitive),
        cmocka_unit_test(test_the_flux_through_a_moving_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
