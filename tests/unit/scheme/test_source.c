#include "scheme/source.h"
#include "states.h"

static const double FASTEST = 32;

TEST(test_a_source_step_at_its_bound_stays_admissible) {
    uint64_t seed = 1;
    for (int k = 0; k < 100000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_extreme_primitive(&seed, gas, 8);
        const conserved u = primitive_to_conserved(gas, w);
        const double spreading = primitive_to_flow(w).vx / random_log_uniform(&seed, 0.5, 1e3);
        const double dt = 1 / fmax(source_rate(u, w.p, spreading, FASTEST), 2);
        assert_true(is_admissible(add_scaled(u, -dt, source_loss(u, w.p, spreading, FASTEST))));
    }
}

/* In the first cell off the axis, where it is strongest. */
TEST(test_the_source_is_exact_up_to_gamma_1_78) {
    uint64_t seed = 2;
    for (int k = 0; k < 20000; k++) {
        const eos gas = eos_make((eos_type)(k % EOS_TYPES), 1.78);
        const primitive w = random_extreme_primitive(&seed, gas, 1e6);
        const conserved u = primitive_to_conserved(gas, w);
        conserved expected = scaled(2, flux_by_definition(gas, w));
        expected.mx -= 2 * w.p;
        assert_conserved_near(source_loss(u, w.p, 2 * primitive_to_flow(w).vx, FASTEST), expected,
                              4e-15 * u.E);
    }
}

TEST(test_the_work_of_a_stiff_fast_gas_is_cut_to_fit) {
    const primitive w = {1, 10, 0, 1e6};
    const conserved u = primitive_to_conserved(eos_make(EOS_IDEAL, 2), w);
    assert_near(source_rate(u, w.p, 2, FASTEST), FASTEST, 0);
    assert_relative(source_loss(u, w.p, 2, FASTEST).E - 2 * u.E, 15 * q_function(u), 1e-7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_source_step_at_its_bound_stays_admissible),
        cmocka_unit_test(test_the_source_is_exact_up_to_gamma_1_78),
        cmocka_unit_test(test_the_work_of_a_stiff_fast_gas_is_cut_to_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
