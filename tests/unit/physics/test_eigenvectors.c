#include "physics/eigenvectors.h"
#include "states.h"

typedef struct {
    eos gas;
    primitive w;
    conserved_basis of_conserved;
    primitive_basis of_primitive;
    double speed[COMPONENTS];
} sample;

static const amplitudes UNIT[] = {
    {.slow = 1}, {.entropy = 1}, {.shear = 1}, {.fast = 1}, {.shear_z = 1}};

static sample random_sample(uint64_t *seed, int turn) {
    const eos gas = random_gas(seed, turn);
    primitive w = random_primitive(seed, 5, 1e-2, 10);
    w.p /= w.rho / 2;
    w.rho = 2;
    const flow f = primitive_to_flow(w);
    const thermal t = eos_thermal(gas, w.p / w.rho);
    const sound_cone cone = flow_sound_cone(f, t);
    return (sample){
        gas,
        w,
        conserved_basis_at(f, t, cone),
        primitive_basis_at(f, w, t),
        {f.vx + cone.drift - cone.spread, f.vx, f.vx, f.vx + cone.drift + cone.spread, f.vx}};
}

/* The derivative of a function of the state along d, by central differences. */
static conserved derivative(conserved (*of)(eos, primitive), const sample *s, primitive d) {
    const double h = 1e-6;
    const primitive w = s->w;
    const primitive up = {w.rho + h * d.rho, w.ux + h * d.ux, w.uy + h * d.uy, w.p + h * d.p,
                          w.uz + h * d.uz};
    const primitive down = {w.rho - h * d.rho, w.ux - h * d.ux, w.uy - h * d.uy, w.p - h * d.p,
                            w.uz - h * d.uz};
    return scaled(0.5 / h, add_scaled(of(s->gas, up), -1, of(s->gas, down)));
}

static conserved state_of(eos gas, primitive w) {
    return primitive_to_conserved(gas, w);
}

static void assert_amplitudes_near(amplitudes actual, amplitudes expected, double tolerance) {
    assert_near(actual.slow, expected.slow, tolerance);
    assert_near(actual.entropy, expected.entropy, tolerance);
    assert_near(actual.shear, expected.shear, tolerance);
    assert_near(actual.fast, expected.fast, tolerance);
    assert_near(actual.shear_z, expected.shear_z, tolerance);
}

TEST(test_left_eigenvectors_invert_the_right) {
    uint64_t seed = 1;
    for (int k = 0; k < 2000; k++) {
        const sample s = random_sample(&seed, k);
        for (int wave = 0; wave < COMPONENTS; wave++) {
            const conserved u = amplitudes_to_conserved(&s.of_conserved, UNIT[wave]);
            const primitive w = amplitudes_to_primitive(&s.of_primitive, UNIT[wave]);
            const double size = s.of_conserved.entropy_norm * (fabs(u.E) + hypot(u.my, u.mz) + 1);
            assert_amplitudes_near(conserved_to_amplitudes(&s.of_conserved, u), UNIT[wave],
                                   1e-13 * size);
            assert_amplitudes_near(primitive_to_amplitudes(&s.of_primitive, w), UNIT[wave], 1e-12);
        }
    }
}

/* Along an eigenvector, dF = lambda du. */
TEST(test_primitive_eigenvectors_diagonalise_a_numerical_jacobian) {
    uint64_t seed = 2;
    for (int k = 0; k < 2000; k++) {
        const sample s = random_sample(&seed, k);
        for (int wave = 0; wave < COMPONENTS; wave++) {
            const primitive d = amplitudes_to_primitive(&s.of_primitive, UNIT[wave]);
            assert_conserved_near(derivative(flux_by_definition, &s, d),
                                  scaled(s.speed[wave], derivative(state_of, &s, d)),
                                  1e-8 * state_of(s.gas, s.w).E);
        }
    }
}

/* For any change du, the numerical dF = A du equals R Lambda L du. */
TEST(test_conserved_eigenvectors_diagonalise_a_numerical_jacobian) {
    static const primitive directions[] = {{.rho = 1}, {.ux = 1}, {.uy = 1}, {.p = 1}, {.uz = 1}};
    uint64_t seed = 3;
    for (int k = 0; k < 2000; k++) {
        const sample s = random_sample(&seed, k);
        for (int d = 0; d < COMPONENTS; d++) {
            const amplitudes a =
                conserved_to_amplitudes(&s.of_conserved, derivative(state_of, &s, directions[d]));
            const amplitudes moved = {s.speed[0] * a.slow, s.speed[1] * a.entropy,
                                      s.speed[2] * a.shear, s.speed[3] * a.fast,
                                      s.speed[4] * a.shear_z};
            assert_conserved_near(amplitudes_to_conserved(&s.of_conserved, moved),
                                  derivative(flux_by_definition, &s, directions[d]),
                                  1e-8 * state_of(s.gas, s.w).E);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_left_eigenvectors_invert_the_right),
        cmocka_unit_test(test_primitive_eigenvectors_diagonalise_a_numerical_jacobian),
        cmocka_unit_test(test_conserved_eigenvectors_diagonalise_a_numerical_jacobian),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
