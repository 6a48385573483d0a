#include "parsing.h"

static primitive exact_at(const setup *s, double x, double y, double t) {
    point_state w;
    assert_int_equal(setup_exact_row(s, AT(x, y, t), &w, NULL), RAP_OK);
    return w.flow;
}

TEST(test_initial_formulas_hold_at_every_time) {
    const point_row points = {.count = 3, .at[AXIS_X] = {0.5, 0.75, 1}, .time = 0.5};
    point_state row[3];
    assert_int_equal(setup_exact_row(ACCEPT("wave"), &points, row, NULL), RAP_OK);
    for (int k = 0; k < 3; k++)
        assert_near(row[k].flow.rho, 3 - k, 1e-15);
}

/* The first tube's star state, from a solver that a model wrote outside this repository. */
static const double star_p = 3.5480612558, star_v = -0.195113692;
static const double star_rho[] = {0.53702519995, 3.5430449981};

TEST(test_the_jump_is_found_between_cell_centres) {
    const setup *s = ACCEPT("riemann1", "mesh.nx=7", "initial.state=3*x > 1 ? right : left");
    for (int k = 0; k < 2; k++) {
        const primitive w = exact_at(s, 1. / 3 + 0.4 * star_v + (k ? 1e-8 : -1e-8), 0, 0.4);
        assert_relative(w.rho, star_rho[k], 1e-8);
        assert_relative(w.p, star_p, 1e-8);
        assert_relative(w.ux / lorentz_factor(w), star_v, 1e-8);
    }
    assert_near(exact_at(s, 0.33, 0, 0).rho, 1, 0);
    assert_near(exact_at(s, 0.34, 0, 0).rho, 10, 0);
}

TEST(test_a_jump_may_be_written_without_named_states) {
    const setup *s = ACCEPT(
        FRAME "[initial]\nrho = x < 0 ? 1 : 10\nvx = x < 0 ? -0.6 : 0.5\np = x < 0 ? 10 : 20\n",
        "exact.type=riemann", "mesh.xmin=-1", "mesh.ny=4");
    assert_relative(exact_at(s, 0, 0.3, 1).rho, star_rho[1], 1e-8);
}

TEST(test_a_jump_along_y_is_the_one_along_x_turned) {
    const setup *along_x = ACCEPT("riemann4", "state.left.vy=0.3", "state.right.vy=-0.8");
    const setup *along_y =
        ACCEPT("riemann4", "mesh.nx=1", "mesh.ny=200", "initial.state=y < 0.5 ? left : right",
               "state.left.vx=0.3", "state.left.vy=0.9", "state.right.vx=-0.8");
    for (int k = 0; k <= 20; k++) {
        const primitive a = exact_at(along_x, k / 20., 0.5, 0.4),
                        b = exact_at(along_y, 0.5, k / 20., 0.4);
        assert_true(a.rho == b.rho && a.ux == b.uy && a.uy == b.ux && a.p == b.p);
        assert_true(a.uy != 0);
    }
}

TEST(test_anything_but_one_plane_jump_is_refused) {
    const char *riemann = "exact.type=riemann";
    assert_contains(REFUSAL("blast", riemann), "changes a second time near x = 0.90025");
    assert_contains(REFUSAL("shu_osher", riemann), "changes a second time");
    assert_contains(REFUSAL("quadrants1", riemann), "depends on both x and y");
    assert_contains(REFUSAL(BASE, riemann), "no jump");
    assert_contains(REFUSAL("riemann1", "mesh.xmax=0.4"), "no jump");
    assert_contains(REFUSAL("riemann1", "initial.state=abs(x - 0.5) < 0.1 ? left : right"),
                    "second time");
    assert_contains(REFUSAL(BASE, riemann, "initial.rho=2 + tanh((x - 0.5)*1e6)"), "second time");
    assert_contains(REFUSAL("riemann1", "boundary.left=periodic", "boundary.right=periodic"),
                    "second jump");
    assert_contains(REFUSAL("riemann1", "mesh.geometry=axisymmetric"), "not planar");
    assert_contains(REFUSAL("riemann1", "state.left.p=-x"), "override: state.left.p at x=0.0025");
    assert_contains(REFUSAL("riemann1", "initial.file=a.h5", riemann), "not initial.file");
}

TEST(test_the_simple_wave_is_periodic_isentropic_and_starts_as_a_sine) {
    const setup *s = ACCEPT("simple_wave");
    assert_int_equal(s->exact, EXACT_SIMPLE_WAVE);
    assert_relative(initial_at(s, 0.1, 0.3).flow.rho, 1 + 0.2 * sin(2 * M_PI * 0.7), 1e-13);
    const primitive w = exact_at(s, 0.1, 0.3, 0.2);
    assert_relative(w.p, pow(w.rho, 5. / 3), 1e-13);
    assert_relative(exact_at(s, 1.1, 0.3, 0.2).ux, w.ux, 1e-12);
    assert_relative(exact_at(s, 0.1, 1.3, 0.2).ux, w.ux, 1e-12);
    assert_true(fabs(w.rho - exact_at(s, 0.1, 0.3, 0).rho) > 0.01);
}

TEST(test_the_simple_wave_is_known_only_until_it_breaks) {
    assert_contains(REFUSAL("simple_wave", "time.end=10"), "breaks into a shock at t = ");
    assert_contains(REFUSAL("simple_wave", "initial.state=background"),
                    "not a single state with wave_on");
    rap_error error;
    point_state w;
    const setup *s = ACCEPT("simple_wave", "time.end=10", "exact.type=initial");
    assert_int_equal(setup_exact_row(s, AT(0, 0, 10), &w, &error), RAP_BAD_INPUT);
    assert_contains(error.message, "breaks into a shock");
}

TEST(test_a_setup_without_an_exact_solution_says_so) {
    rap_error error;
    point_state w;
    assert_int_equal(setup_exact_row(ACCEPT("dmr"), AT(0, 0, 1), &w, &error), RAP_BAD_INPUT);
    assert_contains(error.message, "no exact solution");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_initial_formulas_hold_at_every_time),
        cmocka_unit_test(test_the_jump_is_found_between_cell_centres),
        cmocka_unit_test(test_a_jump_may_be_written_without_named_states),
        cmocka_unit_test(test_a_jump_along_y_is_the_one_along_x_turned),
        cmocka_unit_test(test_anything_but_one_plane_jump_is_refused),
        cmocka_unit_test(test_the_simple_wave_is_periodic_isentropic_and_starts_as_a_sine),
        cmocka_unit_test(test_the_simple_wave_is_known_only_until_it_breaks),
        cmocka_unit_test(test_a_setup_without_an_exact_solution_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
