#include "parsing.h"

static point_state state;

static boundary_kind kind_at(const setup *s, side where, double x, double y, double t) {
    boundary_kind kind;
    assert_int_equal(setup_boundary_row(s, where, AT(x, y, t), &kind, &state, NULL), RAP_OK);
    return kind;
}

TEST(test_a_side_may_mix_kinds_and_change_in_time) {
    const setup *s = ACCEPT("dmr");
    assert_int_equal(kind_at(s, SIDE_RIGHT, 4.1, 0.5, 0), BOUNDARY_OUTFLOW);
    assert_int_equal(kind_at(s, SIDE_BOTTOM, 0.17, -0.01, 0), BOUNDARY_REFLECT);
    assert_int_equal(kind_at(s, SIDE_BOTTOM, 0.16, -0.01, 0), BOUNDARY_STATE);
    assert_true(state.flow.rho > 6);
    /* The shock passes (2, 1) at t = 11 sqrt(3) / 6 - 1 = 2.175. */
    assert_int_equal(kind_at(s, SIDE_TOP, 2, 1, 2.17), BOUNDARY_STATE);
    assert_near(state.flow.rho, 1, 0);
    assert_int_equal(kind_at(s, SIDE_TOP, 2, 1, 2.18), BOUNDARY_STATE);
    assert_true(state.flow.rho > 6);
    for (side k = 0; k < SIDES; k++)
        assert_int_equal(setup_boundary_varies_in_time(s, k), k == SIDE_TOP);
}

TEST(test_time_reaches_a_side_through_states_and_let_names) {
    const setup *s =
        ACCEPT("jet_hot_axisymmetric", "let.pulse=1 + t", "state.beam.tracer.jet=pulse");
    assert_true(setup_boundary_varies_in_time(s, SIDE_BOTTOM));
    assert_int_equal(kind_at(s, SIDE_BOTTOM, 0.25, -0.1, 2), BOUNDARY_STATE);
    assert_near(state.tracers[0], 3, 0);
}

TEST(test_a_boundary_state_that_goes_bad_is_named_with_its_time) {
    boundary_kind kind;
    rap_error error;
    const setup *s = ACCEPT("jet_hot", "state.beam.vy=t");
    assert_int_equal(setup_boundary_row(s, SIDE_BOTTOM, AT(0.25, -0.5, 2), &kind, &state, &error),
                     RAP_BAD_INPUT);
    assert_contains(error.message, "state.beam.vy at x=0.25, y=-0.5, t=2 gives |v| = 2");
}

TEST(test_periodic_holds_for_both_sides_of_an_axis) {
    const setup *s =
        ACCEPT(BASE "[boundary]\nbottom = periodic\ntop = 1 < 2 ? periodic : reflect\n");
    assert_true(!s->periodic[AXIS_X] && s->periodic[AXIS_Y]);
    assert_string_equal(REFUSAL(BASE "[boundary]\nleft = periodic\n"),
                        "test.ini:9: boundary.left is periodic but boundary.right is not; make "
                        "both periodic, or neither");
    assert_contains(REFUSAL(BASE, "boundary.top=x < 0 ? periodic : outflow"), "must stand alone");
}

TEST(test_the_axis_reflects) {
    const char *round = "mesh.geometry=axisymmetric";
    assert_int_equal(kind_at(ACCEPT(BASE, round), SIDE_LEFT, -0.1, 0, 0), BOUNDARY_REFLECT);
    assert_int_equal(kind_at(ACCEPT(BASE, round, "mesh.xmin=0.5"), SIDE_LEFT, 0.4, 0, 0),
                     BOUNDARY_OUTFLOW);
    assert_contains(REFUSAL(BASE, round, "boundary.left=outflow"), "must be reflect");
    assert_contains(REFUSAL(BASE, round, "boundary.left=y < 0 ? reflect : outflow"),
                    "must be reflect");
    assert_contains(REFUSAL("wave", round, "mesh.xmin=0.5"), "cannot be periodic");
}

TEST(test_the_initial_state_comes_from_exactly_one_place) {
    assert_contains(REFUSAL(FRAME), "[initial] is needed");
    assert_contains(REFUSAL(BASE "file = a.h5\n"), "test.ini:8: [initial] takes only one of");
    assert_contains(REFUSAL("dmr", "initial.rho=1", "initial.p=1"), "takes only one of");
    assert_contains(REFUSAL("dmr", "initial.state=x < 1 ? ahead : outflow"),
                    "are boundaries, not states");
    assert_contains(initial_refusal(ACCEPT(FRAME "[initial]\nfile = a.h5\n"), 0, 0), "a.h5");
}

TEST(test_a_name_of_the_setup_hides_a_later_word) {
    const char *left = "boundary.left=diode";
    assert_int_equal(kind_at(ACCEPT(BASE, left), SIDE_LEFT, 0, 0, 0), BOUNDARY_DIODE);
    const setup *s =
        ACCEPT(FRAME "[state.diode]\nrho = 7\np = 1\n[initial]\nstate = diode\n", left);
    assert_int_equal(kind_at(s, SIDE_LEFT, 0, 0, 0), BOUNDARY_STATE);
    assert_near(state.flow.rho, 7, 0);
    assert_near(initial_at(ACCEPT(BASE, "let.diode=3 + x", "initial.rho=diode"), 1, 0).flow.rho, 4,
                0);
    assert_contains(REFUSAL("dmr", "initial.state=diode"), "are boundaries, not states");
}

TEST(test_states_are_listed_with_the_choices_that_name_them) {
    const setup *s = ACCEPT("dmr", "boundary.left=outflow");
    assert_int_equal(setup_state_count(s), 2);
    assert_int_equal(kind_at(s, SIDE_BOTTOM, 0, 0, 0), BOUNDARY_STATE);
    const state_listing behind = setup_state_listing(s, state.index);
    const state_listing ahead = setup_state_listing(s, initial_at(s, 3, 0).index);
    assert_string_equal(behind.name, "behind");
    assert_string_equal(ahead.name, "ahead");
    for (side k = 0; k < SIDES; k++) {
        assert_int_equal(behind.in_side[k], side_axis(k) == AXIS_Y);
        assert_int_equal(ahead.in_side[k], k == SIDE_TOP);
    }
    assert_true(ahead.in_initial && behind.in_initial);
    assert_true(setup_state_listing(ACCEPT(BASE), 0).in_initial);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_side_may_mix_kinds_and_change_in_time),
        cmocka_unit_test(test_time_reaches_a_side_through_states_and_let_names),
        cmocka_unit_test(test_a_boundary_state_that_goes_bad_is_named_with_its_time),
        cmocka_unit_test(test_periodic_holds_for_both_sides_of_an_axis),
        cmocka_unit_test(test_the_axis_reflects),
        cmocka_unit_test(test_the_initial_state_comes_from_exactly_one_place),
        cmocka_unit_test(test_a_name_of_the_setup_hides_a_later_word),
        cmocka_unit_test(test_states_are_listed_with_the_choices_that_name_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
