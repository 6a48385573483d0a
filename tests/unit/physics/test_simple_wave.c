#include "physics/simple_wave.h"
#include "plane_flow.h"

static simple_wave random_wave(int trial, uint64_t *seed) {
    const eos gas = random_gas(seed, trial);
    simple_wave_shape shape = {.background = random_flow(seed, 10, 3), .wavelength = 0.7};
    shape.amplitude = random_uniform(seed, 0.05, 0.9);
    shape.angle = random_uniform(seed, -M_PI, M_PI);
    simple_wave wave;
    assert_int_equal(simple_wave_make(gas, shape, &wave, NULL), RAP_OK);
    return wave;
}

TEST(test_density_starts_as_a_sine) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 15; trial++) {
        const simple_wave wave = random_wave(trial, &seed);
        const simple_wave_shape shape = wave.shape;
        for (int k = 0; k < 20; k++) {
            const double s = 0.1 * k * cos(shape.angle) + 0.3 * sin(shape.angle);
            assert_relative(simple_wave_state(&wave, 0.1 * k, 0.3, 0).rho / shape.background.rho,
                            1 + shape.amplitude * sin(2 * M_PI * s / shape.wavelength), 1e-12);
        }
        assert_relative(simple_wave_state(&wave, 0, 0, 0).p, shape.background.p, 1e-13);
        assert_near(simple_wave_state(&wave, 0, 0, 0).uy, shape.background.uy, 1e-13);
    }
}

static void accumulate(conserved *sum, double weight, conserved u) {
    *sum = (conserved){sum->D + weight * u.D, sum->mx + weight * u.mx, sum->my + weight * u.my,
                       sum->E + weight * u.E};
}

/* dU/dt + dF/dx + dG/dy by central differences. */
static conserved residual(const simple_wave *wave, double x, double y, double t) {
    const eos gas = wave->gas;
    const double step = 1e-5;
    conserved sum = {0, 0, 0, 0};
    for (int sign = -1; sign <= 1; sign += 2) {
        const double d = sign * step;
        accumulate(&sum, 0.5 / d,
                   primitive_to_conserved(gas, simple_wave_state(wave, x, y, t + d)));
        accumulate(&sum, 0.5 / d, flux_along(gas, simple_wave_state(wave, x + d, y, t), 0, 0));
        accumulate(&sum, 0.5 / d, flux_along(gas, simple_wave_state(wave, x, y + d, t), 0, M_PI_2));
    }
    return sum;
}

TEST(test_wave_solves_the_equations_of_motion) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 60; trial++) {
        const simple_wave wave = random_wave(trial, &seed);
        const double x = random_uniform(&seed, -1, 1);
        const double t = 0.5 * fmin(wave.breaking_time, 100);
        const conserved scale = primitive_to_conserved(wave.gas, wave.shape.background);
        const conserved r = residual(&wave, x, 0.2, t);
        assert_near(r.D, 0, 1e-6 * scale.D);
        assert_near(hypot(r.mx, r.my), 0, 1e-6 * scale.E);
        assert_near(r.E, 0, 1e-6 * scale.E);
    }
}

/* In a cold gas v + c changes by (gamma + 1) / 2 c d ln(rho). */
TEST(test_weak_wave_breaks_at_the_classical_time) {
    const simple_wave_shape shape = {{1, 0, 0, 1e-8}, 1e-4, 3, 1};
    simple_wave wave;
    assert_int_equal(simple_wave_make(eos_make(EOS_IDEAL, 1.4), shape, &wave, NULL), RAP_OK);
    assert_relative(wave.breaking_time, 3 / (2 * M_PI * 1.2 * sqrt(1.4e-8) * 1e-4), 1e-4);
}

TEST(test_bad_shapes_are_refused) {
    const double shapes[][2] = {{0, 1}, {1, 1}, {-0.1, 1}, {NAN, 1}, {0.1, 0}, {0.1, INFINITY}};
    for (int k = 0; k < COUNT(shapes); k++) {
        const simple_wave_shape shape = {{1, 0, 0, 1}, shapes[k][0], shapes[k][1], 0};
        simple_wave wave;
        assert_int_equal(simple_wave_make(eos_make(EOS_TM, 2), shape, &wave, NULL), RAP_BAD_INPUT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_density_starts_as_a_sine),
        cmocka_unit_test(test_wave_solves_the_equations_of_motion),
        cmocka_unit_test(test_weak_wave_breaks_at_the_classical_time),
        cmocka_unit_test(test_bad_shapes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
