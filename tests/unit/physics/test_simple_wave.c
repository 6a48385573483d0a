#include "physics/simple_wave.h"
#include "plane_flow.h"

static simple_wave random_wave(int trial, uint64_t *seed) {
    const eos gas = random_gas(seed, trial);
    simple_wave_shape shape = {.background = random_flow(seed, 10, 3), .wavelength = 0.7};
    shape.amplitude = random_uniform(seed, 0.05, 0.9);
    shape.normal = random_direction(seed);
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
            const double s = 0.1 * k * shape.normal.x + 0.3 * shape.normal.y - 2 * shape.normal.z;
            const space_vector at = {.x = 0.1 * k, .y = 0.3, .z = -2};
            assert_relative(simple_wave_state(&wave, at, 0).rho / shape.background.rho,
                            1 + shape.amplitude * sin(2 * M_PI * s / shape.wavelength), 1e-12);
        }
        const primitive origin = simple_wave_state(&wave, (space_vector){.x = 0}, 0);
        assert_relative(origin.p, shape.background.p, 1e-13);
        assert_near(origin.uy, shape.background.uy, 1e-13);
        assert_near(origin.uz, shape.background.uz, 1e-13);
    }
}

/* dU/dt + div F by central differences. */
static conserved residual(const simple_wave *wave, space_vector at, double t) {
    const unit_vector axes[] = {{.x = 1}, {.y = 1}, {.z = 1}};
    const eos gas = wave->gas;
    conserved sum = {.D = 0};
    for (int sign = -1; sign <= 1; sign += 2) {
        const double d = sign * 1e-5;
        sum = add_scaled(sum, 0.5 / d,
                         primitive_to_conserved(gas, simple_wave_state(wave, at, t + d)));
        for (const unit_vector *n = axes; n < axes + COUNT(axes); n++) {
            const space_vector next = {at.x + d * n->x, at.y + d * n->y, at.z + d * n->z};
            sum =
                add_scaled(sum, 0.5 / d, flux_along(gas, simple_wave_state(wave, next, t), 0, *n));
        }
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
        const conserved r = residual(&wave, (space_vector){.x = x, .y = 0.2, .z = 0.4}, t);
        assert_near(r.D, 0, 1e-6 * scale.D);
        assert_near(hypot(hypot(r.mx, r.my), r.mz), 0, 1e-6 * scale.E);
        assert_near(r.E, 0, 1e-6 * scale.E);
    }
}

/* In a cold gas v + c changes by (gamma + 1) / 2 c d ln(rho). */
TEST(test_weak_wave_breaks_at_the_classical_time) {
    const simple_wave_shape shape = {{.rho = 1, .p = 1e-8}, 1e-4, 3, unit_vector_at(1, 2)};
    simple_wave wave;
    assert_int_equal(simple_wave_make(eos_make(EOS_IDEAL, 1.4), shape, &wave, NULL), RAP_OK);
    assert_relative(wave.breaking_time, 3 / (2 * M_PI * 1.2 * sqrt(1.4e-8) * 1e-4), 1e-4);
}

TEST(test_bad_shapes_are_refused) {
    const double shapes[][2] = {{0, 1}, {1, 1}, {-0.1, 1}, {NAN, 1}, {0.1, 0}, {0.1, INFINITY}};
    for (int k = 0; k < COUNT(shapes); k++) {
        const simple_wave_shape shape = {{.rho = 1, .p = 1}, shapes[k][0], shapes[k][1], ALONG_X};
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
