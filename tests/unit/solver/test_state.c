/* Filling a solver, and reading it out. */
#include "flow.h"

#define BOX "[mesh]\nnx = 8\nny = 6\nxmin = 1\nxmax = 3\nymax = 5\n"

/* W = 5/4 and h = 3, so D = 5/2, my = 45/8 and E = 59/8. */
#define MOVING GAMMA_2 BOX "[tracers]\nnames = dye\n[initial]\nrho = 2\nvy = 0.6\np = 2\n"

#define STIRRED                                                                                    \
    GAMMA_2 BOX "[tracers]\nnames = dye\n[state.beam]\nrho = 2e6\nux = 3\np = 1e3\n"               \
                "tracer.dye = 2 - 100*t\n[initial]\nrho = 1e6*x\nvy = 0.1*y\n"                     \
                "p = y < 2 ? 1e9 : 1\ntracer.dye = y - 4\n[boundary]\nleft = beam\n"

static rap_status read_from(void *context, quantity what, double *values, rap_error *unused) {
    (void)unused;
    const trial *from = context;
    memcpy(values, solver_read(from->solver, what),
           (size_t)box_size(from->grid->patch) * sizeof *values);
    return RAP_OK;
}

TEST(test_a_patch_is_read_row_after_row_from_the_formulas_at_its_centres) {
    const trial t = trial_start(MOVING, "initial.rho=x + 10*y");
    const patch own = t.grid->patch;
    const double *rho = solver_read(t.solver, QUANTITY_RHO);
    for (int j = own.first[AXIS_Y]; j < own.first[AXIS_Y] + own.cells[AXIS_Y]; j++)
        for (int i = own.first[AXIS_X]; i < own.first[AXIS_X] + own.cells[AXIS_X]; i++)
            assert_relative(*rho++, 1 + (i + 0.5) / 4 + 10 * (j + 0.5) * 5 / 6, 1e-13);
    trial_free(t);
}

TEST(test_totals_are_integrals_over_the_plane_or_the_ring) {
    const char *geometries[] = {"mesh.geometry=cartesian", "mesh.geometry=axisymmetric"};
    const double volumes[] = {10, 40 * M_PI};
    for (int k = 0; k < COUNT(volumes); k++) {
        const trial t = trial_start(MOVING "tracer.dye = 3\n", geometries[k]);
        const solver_totals totals = solver_reduce_totals(t.solver);
        assert_relative(totals.D, 2.5 * volumes[k], 1e-14);
        assert_near(totals.momentum[AXIS_X], 0, 0);
        assert_relative(totals.momentum[AXIS_Y], 45.0 / 8 * volumes[k], 1e-14);
        assert_relative(totals.E, 59.0 / 8 * volumes[k], 1e-14);
        assert_relative(totals.tracers[0], 7.5 * volumes[k], 1e-14);
        assert_int_equal(totals.cold_cells, 0);
        trial_free(t);
    }
}

TEST(test_extremes_are_those_of_all_ranks) {
    const trial t = trial_start(GAMMA_2 "[mesh]\nnx = 14\n[initial]\nrho = x < 0.07 ? 0.5 : 1\n"
                                        "p = x > 0.93 ? 0.25 : 1\nux = x > 0.93 ? 0.75 : 0\n",
                                NULL);
    const solver_totals totals = solver_reduce_totals(t.solver);
    assert_relative(totals.min_rho, 0.5, 1e-14);
    assert_relative(totals.min_p, 0.25, 1e-14);
    assert_relative(totals.max_lorentz, 1.25, 1e-14);
    trial_free(t);
}

TEST(test_cold_cells_are_counted_on_all_ranks) {
    const trial t = trial_start(
        GAMMA_2 "[mesh]\nnx = 40\n[initial]\nrho = 1\np = 1e-10\nvx = 0.4 + x/2\n", NULL);
    assert_in_range(solver_reduce_totals(t.solver).cold_cells, 30, 40);
    trial_free(t);
}

TEST(test_what_comes_in_is_the_flux_times_the_area_and_the_time) {
    const trial t = trial_start(MOVING "[state.same]\nrho = 2\nvy = 0.6\np = 2\n[boundary]\n"
                                       "bottom = x < 1.5 ? same : outflow\ntop = diode\n",
                                "mesh.geometry=axisymmetric");
    assert_ok(trial_step(t, 0.01));
    assert_ok(trial_step(t, 0.03));
    const solver_progress progress = solver_reduce_progress(t.solver);
    assert_relative(running_sum_value(&progress.inflow[SIDE_BOTTOM][BUDGET_D]),
                    1.5 * 8 * M_PI * 0.03, 1e-14);
    assert_relative(running_sum_value(&progress.inflow[SIDE_TOP][BUDGET_E]),
                    -45.0 / 8 * 8 * M_PI * 0.03, 1e-14);
    double energy[WAYS_IN];
    solver_reduce_ways_in(t.solver, SIDE_BOTTOM, energy);
    assert_relative(energy[WAY_INLET], 45.0 / 8 * 1.25 * M_PI * 0.03, 1e-13);
    assert_relative(energy[WAY_OUTFLOW], 45.0 / 8 * 6.75 * M_PI * 0.03, 1e-13);
    assert_near(energy[WAY_OTHER], 0, 0);
    trial_free(t);
}

TEST(test_the_energy_changes_by_what_came_in) {
    const trial t = trial_start(STIRRED, "scheme.integrator=ssprk43");
    const double before = solver_reduce_totals(t.solver).E;
    for (int step = 0; step < 3; step++)
        assert_ok(trial_step(t, INFINITY));
    const solver_progress progress = solver_reduce_progress(t.solver);
    double came_in = 0;
    for (side where = SIDE_LEFT; where < SIDES; where++)
        came_in += running_sum_value(&progress.inflow[where][BUDGET_E]);
    assert_true(fabs(came_in) > 1e-3 * before);
    assert_near(solver_reduce_totals(t.solver).E - before, came_in, 1e-14 * before);
    trial_free(t);
}

TEST(test_the_density_unit_and_the_range_of_tracers_take_in_the_boundaries) {
    const trial t = trial_start(STIRRED, "state.beam.rho=2e9");
    const solver_progress progress = solver_reduce_progress(t.solver);
    assert_near(progress.density_unit, 0x1p30, 0);
    assert_near(progress.tracer_min[0], 5.0 / 12 - 4, 1e-15);
    assert_near(progress.tracer_max[0], 2, 0);
    trial_free(t);
}

TEST(test_a_restored_solver_goes_on_as_the_one_it_was_saved_from) {
    trial first = trial_start(STIRRED, "scheme.cfl=0.5");
    const trial second = trial_start(STIRRED, "scheme.cfl=0.5");
    const trial fresh = trial_allocate(STIRRED, "scheme.cfl=0.5");
    assert_ok(trial_step(second, 1e-3));
    for (int step = 0; step < 2; step++)
        assert_ok(trial_step(first, INFINITY));
    first.solver->progress.retries += 5;
    const solver_progress saved = solver_reduce_progress(first.solver);
    assert_true(saved.limited_states + saved.limited_fluxes > 0);
    assert_ok(solver_restore(second.solver, &saved, read_from, &first, &error));
    assert_ok(solver_restore(fresh.solver, &saved, read_from, &first, &error));
    assert_ok(trial_step(first, INFINITY));
    for (int k = 0; k < 2; k++) {
        const trial restored = k ? second : fresh;
        assert_ok(trial_step(restored, INFINITY));
        assert_same_flow(first, restored);
        assert_int_equal(solver_retries(restored.solver), solver_retries(first.solver));
        trial_free(restored);
    }
    trial_free(first);
}

static rap_status read_too_fast(void *context, quantity what, double *values, rap_error *unused) {
    (void)read_from(context, what, values, unused);
    if (what == QUANTITY_VX && world_rank() == 1)
        values[0] = 0.9;
    return RAP_OK;
}

TEST(test_a_start_from_primitive_variables_takes_good_ones_and_names_a_bad_one) {
    trial first = trial_start(MOVING "tracer.dye = 3\n", NULL);
    const trial second = trial_allocate(MOVING, NULL);
    assert_ok(solver_start_from(second.solver, read_from, &first, &error));
    const solver_totals totals = solver_reduce_totals(second.solver);
    assert_relative(totals.E, 59.0 / 8 * 10, 1e-14);
    assert_relative(totals.tracers[0], 75, 1e-14);
    assert_int_equal(solver_start_from(second.solver, read_too_fast, &first, &error),
                     RAP_BAD_INPUT);
    assert_non_null(strstr(error.message, "vx = 0.9, vy = 0.6"));
    trial_free(second);
    trial_free(first);
}

TEST(test_errors_are_the_mean_and_the_largest_over_all_ranks) {
    const trial t = trial_start(GAMMA_2 "[mesh]\nnx = 8\nny = 6\n[exact]\ntype = initial\n"
                                        "[initial]\nrho = 1 + 100*t*x*y\np = 1\n",
                                NULL);
    assert_ok(trial_step(t, 0.01));
    double l1 = 0;
    double linf = 0;
    assert_ok(solver_reduce_errors(t.solver, &l1, &linf, &error));
    assert_relative(l1, 0.25, 1e-13);
    assert_relative(linf, 15.0 / 16 * 11 / 12, 1e-13);
    trial_free(t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_patch_is_read_row_after_row_from_the_formulas_at_its_centres),
        cmocka_unit_test(test_totals_are_integrals_over_the_plane_or_the_ring),
        cmocka_unit_test(test_extremes_are_those_of_all_ranks),
        cmocka_unit_test(test_cold_cells_are_counted_on_all_ranks),
        cmocka_unit_test(test_what_comes_in_is_the_flux_times_the_area_and_the_time),
        cmocka_unit_test(test_the_energy_changes_by_what_came_in),
        cmocka_unit_test(test_the_density_unit_and_the_range_of_tracers_take_in_the_boundaries),
        cmocka_unit_test(test_a_restored_solver_goes_on_as_the_one_it_was_saved_from),
        cmocka_unit_test(test_a_start_from_primitive_variables_takes_good_ones_and_names_a_bad_one),
        cmocka_unit_test(test_errors_are_the_mean_and_the_largest_over_all_ranks),
    };
    RUN_ON_ALL_RANKS(tests);
}
