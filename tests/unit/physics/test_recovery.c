#include "physics/recovery.h"
#include "states.h"

static double temperature_of(eos gas, conserved u) {
    recovery r;
    recovery_pose(&r, u);
    recover(gas, &r, 1);
    return r.theta;
}

/* Rounding the conserved variables moves q by a few roundings of E, and theta in proportion. */
static double conditioning(conserved u) {
    return 16 * DBL_EPSILON * u.E / q_function(u);
}

TEST(test_recovery_round_trips_to_lorentz_1e4) {
    uint64_t seed = 1;
    for (int k = 0; k < 200000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_extreme_primitive(&seed, gas, 8);
        const conserved u = primitive_to_conserved(gas, w);
        const primitive back = conserved_to_primitive(u, eos_thermal(gas, temperature_of(gas, u)));
        assert_relative(back.rho, w.rho, conditioning(u));
        assert_relative(back.ux, w.ux, conditioning(u));
        assert_relative(back.uy, w.uy, conditioning(u));
        assert_relative(back.uz, w.uz, conditioning(u));
        assert_relative(back.p, w.p, conditioning(u));
    }
}

TEST(test_bisection_alone_finds_the_temperature) {
    uint64_t seed = 2;
    for (int k = 0; k < 10000; k++) {
        const eos gas = random_gas(&seed, k);
        const primitive w = random_extreme_primitive(&seed, gas, 8);
        const conserved u = primitive_to_conserved(gas, w);
        recovery r;
        recovery_pose(&r, u);
        assert_relative(recovery_bisect(gas, r.Q, r.M2), w.p / w.rho, conditioning(u));
    }
}

TEST(test_bisection_takes_over_where_newton_is_slow) {
    const eos gas = eos_make(EOS_IDEAL, 2);
    const conserved u = primitive_to_conserved(gas, (primitive){1, 1e3, 0, 1e8, 0});
    recovery r;
    recovery_pose(&r, u);
    recover(gas, &r, 1);
    assert_false(r.done);
    assert_relative(r.theta, 1e8, conditioning(u));
}

TEST(test_an_inadmissible_state_has_no_temperature) {
    const conserved states[] = {{-1, 0, 0, 2, 0},  {0, 0, 0, 2, 0},   {1, 0, 0, 1, 0},
                                {1, 0, 0, -2, 0},  {1, 2, 0, 2, 0},   {NAN, 0, 0, 2, 0},
                                {1, 0, NAN, 2, 0}, {1, 0, 0, NAN, 0}, {1, 0, 0, INFINITY, 0},
                                {1, 0, 0, 2, 2},   {1, 0, 0, 2, NAN}};
    for (int k = 0; k < COUNT(states); k++)
        assert_true(isnan(temperature_of(eos_make(EOS_TM, 1.5), states[k])));
}

TEST(test_a_temperature_does_not_depend_on_its_batch_or_on_the_axes) {
    uint64_t seed = 3;
    for (int turn = 0; turn < 50; turn++) {
        const eos gas = random_gas(&seed, turn);
        conserved u[RECOVERY_BATCH];
        recovery batch[RECOVERY_BATCH];
        for (int k = 0; k < RECOVERY_BATCH; k++) {
            u[k] = primitive_to_conserved(gas, random_extreme_primitive(&seed, gas, 8));
            recovery_pose(&batch[k], (conserved){u[k].D, u[k].my, u[k].mz, u[k].E, u[k].mx});
        }
        recover(gas, batch, RECOVERY_BATCH);
        for (int k = 0; k < RECOVERY_BATCH; k++)
            assert_near(batch[k].theta, temperature_of(gas, u[k]), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_recovery_round_trips_to_lorentz_1e4),
        cmocka_unit_test(test_bisection_alone_finds_the_temperature),
        cmocka_unit_test(test_bisection_takes_over_where_newton_is_slow),
        cmocka_unit_test(test_an_inadmissible_state_has_no_temperature),
        cmocka_unit_test(test_a_temperature_does_not_depend_on_its_batch_or_on_the_axes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
