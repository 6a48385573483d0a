/* The size of a step, its stages, its retry and its failure. */
#include "flow.h"

static const char *const INTEGRATORS[] = {"scheme.integrator=ssprk3", "scheme.integrator=ssprk43",
                                          "scheme.integrator=ssprk104"};

/* Its waves start at the speed of sound, under 0.82, and are near 1 a stage later. Gas leaves by
 * the left side from the first stage on, and without the safeguards the limiters act. */
#define BLAST                                                                                      \
    "[time]\nend = 1\n[mesh]\nnx = 16\n[scheme]\ncfl = 0.5\nsafeguards = false\n[initial]\nrho = " \
    "1\n"                                                                                          \
    "p = x > 0.06 && x < 0.5 ? 1000 : 1e-6\n"

/* Stands in for the kernels' stage, to see what they are asked. */
static struct {
    kernels stand_in;
    const kernels *real;
    int stages, stage_to_spoil;
    double least_speed; /* that a stage reports of its result */
    double greatest_cfl, left_ghost[MOST_STAGES];
    boundary_kind left_kind[4 * MOST_STAGES];
} spy;

static speed_bounds spy_on_stage(const scheme *s, const stage *what, limiter_counts *counts) {
    const double cfl = what->dt * what->bounds.speed[AXIS_X] / mesh_spacing(&s->mesh, AXIS_X);
    spy.greatest_cfl = fmax(spy.greatest_cfl, cfl);
    spy.left_ghost[spy.stages % MOST_STAGES] = field_row(what->from, PLANE_D, 0)[-1];
    if (s->sides[SIDE_LEFT].kinds && spy.stages < COUNT(spy.left_kind))
        spy.left_kind[spy.stages] = s->sides[SIDE_LEFT].kinds[0];
    speed_bounds found = spy.real->advance(s, what, counts);
    if (++spy.stages == spy.stage_to_spoil && world_rank() == 1) {
        field_row(what->result.into, PLANE_E, 0)[2] = -1;
        found = spy.real->recover(s, what->result.into, true);
    }
    found.speed[AXIS_X] = fmax(found.speed[AXIS_X], spy.least_speed);
    return found;
}

static void plant_spy(trial t) {
    memset(&spy, 0, sizeof spy);
    spy.real = t.solver->method.kernels;
    spy.stand_in = *spy.real;
    spy.stand_in.advance = spy_on_stage;
    t.solver->method.kernels = &spy.stand_in;
}

static double first_step_of(const char *text, const char *override) {
    const trial t = trial_start(text, override);
    assert_ok(trial_step(t, INFINITY));
    const solver_progress progress = solver_reduce_progress(t.solver);
    assert_int_equal(progress.step, 1);
    assert_int_equal(progress.retries, 0);
    assert_near(progress.time, progress.dt, 0);
    trial_free(t);
    return progress.dt;
}

TEST(test_a_step_is_the_cfl_number_over_the_rate_times_the_ssp_coefficient) {
    const char *text = RESTING "[mesh]\nnx = 8\nny = 16\n[scheme]\ncfl = 0.3\n";
    const double euler = 0.3 / (0.5 * 8 + 0.5 * 16);
    const double coefficients[] = {1, 2, 6};
    for (int k = 0; k < COUNT(INTEGRATORS); k++)
        assert_relative(first_step_of(text, INTEGRATORS[k]), coefficients[k] * euler, 1e-14);
    assert_relative(first_step_of(text, "time.dt_power=1.5"), euler / 4, 1e-14);
    assert_relative(first_step_of(text, "mesh.ny=1"), 0.3 / (0.5 * 8), 1e-14);
}

TEST(test_the_fastest_wave_on_any_rank_sets_the_step) {
    const char *text = RESTING "vx = x > 0.9 ? 0.6 : 0\n[mesh]\nnx = 16\n[scheme]\ncfl = 0.25\n";
    assert_relative(first_step_of(text, NULL), 0.25 / 16 / (1.1 / 1.3), 1e-14);
}

TEST(test_a_step_lands_on_its_time_and_refuses_to_stand_still) {
    const trial t = trial_start(RESTING "[mesh]\nnx = 8\n", NULL);
    assert_ok(trial_step(t, 0.01));
    assert_ok(trial_step(t, 0.03));
    assert_near(solver_time(t.solver), 0.03, 0);
    assert_near(solver_reduce_progress(t.solver).dt, 0.02, 1e-17);
    assert_int_equal(trial_step(t, 0.03), RAP_FAILED);
    assert_int_equal(solver_steps(t.solver), 2);
    trial_free(t);
}

TEST(test_no_stage_runs_beyond_the_cfl_number_of_the_proof) {
    for (int k = 0; k < COUNT(INTEGRATORS); k++) {
        const trial t = trial_start(BLAST, INTEGRATORS[k]);
        plant_spy(t);
        for (int step = 0; step < 3; step++)
            assert_ok(trial_step(t, INFINITY));
        assert_near(spy.greatest_cfl, 0.5, 1e-15);
        trial_free(t);
    }
}

TEST(test_a_retry_is_counted_and_leaves_nothing_of_the_first_try) {
    for (int k = 0; k < COUNT(INTEGRATORS); k++) {
        const trial retried = trial_start(BLAST, INTEGRATORS[k]);
        assert_ok(trial_step(retried, INFINITY));
        const solver_progress progress = solver_reduce_progress(retried.solver);
        assert_int_equal(progress.step, 1);
        assert_true(progress.retries >= 1);
        assert_int_equal(solver_retries(retried.solver), progress.retries);
        assert_true(progress.limited_states + progress.limited_fluxes > 0);
        assert_true(running_sum_value(&progress.inflow[SIDE_LEFT][BUDGET_E]) != 0);
        /* At a CFL number of 0.45, for a speed between that of sound and 1. */
        const double euler = progress.dt / retried.solver->integrator->ssp_coefficient;
        assert_true(euler > 0.45 / 16 && euler < 0.45 / 16 / 0.81);

        const trial direct = trial_start(BLAST, INTEGRATORS[k]);
        assert_ok(trial_step(direct, progress.time));
        assert_int_equal(solver_retries(direct.solver), 0);
        assert_same_flow(retried, direct);
        trial_free(direct);
        trial_free(retried);
    }
}

TEST(test_each_stage_sees_the_boundary_at_its_own_time) {
    const trial t = trial_start(RESTING "[mesh]\nnx = 8\n[state.inlet]\nrho = 6 + t\np = 1\n"
                                        "[boundary]\nleft = inlet\n",
                                NULL);
    assert_ok(trial_step(t, 0.002));
    plant_spy(t);
    assert_ok(trial_step(t, 0.004));
    const double times[] = {0.002, 0.004, 0.003};
    assert_int_equal(spy.stages, COUNT(times));
    for (int k = 0; k < COUNT(times) && world_rank() == 0; k++)
        assert_near(spy.left_ghost[k], 6 + times[k], 1e-14);
    trial_free(t);
}

TEST(test_a_step_starts_from_the_kinds_of_its_own_time_whatever_was_tried_before) {
    const trial t =
        trial_start(RESTING "[mesh]\nnx = 8\n[boundary]\nleft = t < 0.5 ? reflect : diode\n", NULL);
    assert_ok(boundaries_set_time(t.solver->boundaries, 0.7, &error));
    plant_spy(t);
    assert_ok(trial_step(t, 0.01));
    if (world_rank() == 0)
        assert_int_equal(spy.left_kind[0], BOUNDARY_REFLECT);
    trial_free(t);
}

TEST(test_a_bad_cell_is_named_on_every_rank_and_the_last_good_state_stays) {
    const trial t = trial_start(BLAST, "scheme.cfl=0.2");
    const trial untouched = trial_start(BLAST, "scheme.cfl=0.2");
    assert_ok(trial_step(t, INFINITY));
    assert_ok(trial_step(untouched, INFINITY));
    plant_spy(t);
    spy.stage_to_spoil = 3;
    assert_int_equal(trial_step(t, INFINITY), RAP_FAILED);
    assert_non_null(strstr(error.message, "cell (10, 0) at x=0.65625, y=0.5 is not admissible"));
    assert_same_flow(t, untouched);
    trial_free(untouched);
    trial_free(t);
}

TEST(test_a_boundary_that_turns_unphysical_fails_the_step_on_every_rank) {
    const trial t =
        trial_start(RESTING "[mesh]\nnx = 8\n[state.inlet]\nrho = 6\np = t > 0 ? -1 : 1\n"
                            "[boundary]\nright = inlet\n",
                    NULL);
    assert_int_equal(trial_step(t, 0.01), RAP_FAILED);
    assert_non_null(strstr(error.message, "inlet"));
    assert_int_equal(solver_steps(t.solver), 0);
    trial_free(t);
}

TEST(test_flags_come_back_as_their_maxima) {
    const trial t = trial_start(BLAST, NULL);
    double flags[SOLVER_FLAGS] = {world_rank(), 3 - world_rank()};
    assert_ok(solver_step(t.solver, INFINITY, flags, &error));
    assert_near(flags[0], world_size() - 1, 0);
    assert_near(flags[1], 3, 0);
    trial_free(t);
}

TEST(test_a_retry_takes_the_speed_that_stopped_it_at_a_cfl_number_of_at_most_0_45) {
    const char *const overrides[] = {"scheme.cfl=0.5", "scheme.cfl=0.3"};
    const double expected[] = {0.45, 0.3};
    for (int k = 0; k < COUNT(expected); k++) {
        const trial t = trial_start(RESTING "[mesh]\nnx = 8\n", overrides[k]);
        plant_spy(t);
        spy.least_speed = 0.9;
        assert_ok(trial_step(t, INFINITY));
        assert_int_equal(solver_retries(t.solver), 1);
        assert_relative(solver_time(t.solver), expected[k] / 8 / 0.9, 1e-15);
        trial_free(t);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_step_is_the_cfl_number_over_the_rate_times_the_ssp_coefficient),
        cmocka_unit_test(test_the_fastest_wave_on_any_rank_sets_the_step),
        cmocka_unit_test(test_a_step_lands_on_its_time_and_refuses_to_stand_still),
        cmocka_unit_test(test_no_stage_runs_beyond_the_cfl_number_of_the_proof),
        cmocka_unit_test(test_a_retry_is_counted_and_leaves_nothing_of_the_first_try),
        cmocka_unit_test(test_each_stage_sees_the_boundary_at_its_own_time),
        cmocka_unit_test(
            test_a_step_starts_from_the_kinds_of_its_own_time_whatever_was_tried_before),
        cmocka_unit_test(test_a_bad_cell_is_named_on_every_rank_and_the_last_good_state_stays),
        cmocka_unit_test(test_a_boundary_that_turns_unphysical_fails_the_step_on_every_rank),
        cmocka_unit_test(test_flags_come_back_as_their_maxima),
        cmocka_unit_test(
            test_a_retry_takes_the_speed_that_stopped_it_at_a_cfl_number_of_at_most_0_45),
    };
    RUN_ON_ALL_RANKS(tests);
}
