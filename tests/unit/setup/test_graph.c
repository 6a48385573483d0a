#include "parsing.h"

TEST(test_names_may_be_defined_in_any_order) {
    const setup *s = ACCEPT(FRAME "[initial]\nrho = b\np = constants.c\n[let]\nb = a*x\na = c + y\n"
                                  "[constants]\nc = 2*d\nd = mesh.nx + time.end\n");
    const primitive w = initial_at(s, 2, 3).flow;
    assert_near(w.rho, 42, 0);
    assert_near(w.p, 18, 0);
}

TEST(test_settings_may_use_each_other) {
    const setup *s =
        ACCEPT(BASE, "mesh.ny=mesh.nx/2", "output.interval=time.end/10", "mesh.xmax=initial.p*3");
    assert_int_equal(s->mesh.cells[AXIS_Y], 4);
    assert_near(s->output.interval, 0.1, 0);
    assert_near(s->mesh.max[AXIS_X], 3, 0);
    assert_contains(REFUSAL(BASE, "mesh.ny=parallel.ranks_x"), "unknown name");
}

TEST(test_a_cycle_is_reported_once_with_its_members) {
    assert_string_equal(REFUSAL(BASE "[constants]\na = b\nb = c + 1\nc = 2*a + a\nd = c\n"),
                        "test.ini:9: a cycle of definitions: constants.a -> constants.b -> "
                        "constants.c -> constants.a");
    assert_contains(REFUSAL(BASE "[let]\na = a*x\n"), "let.a -> let.a");
    assert_contains(REFUSAL("jet_hot", "constants.mach=1/beam.p"), "cycle");
    assert_contains(REFUSAL("dmr", "state.behind.shock_into=behind"), "cycle");
}

TEST(test_only_states_and_let_names_may_vary) {
    assert_string_equal(REFUSAL(BASE "[constants]\na = 2*x\nb = a\n"),
                        "test.ini:9: constants.a cannot depend on x, y or t; define it in [let]");
    assert_contains(REFUSAL(BASE "[let]\na = t\n", "scheme.cfl=a"),
                    "override: scheme.cfl cannot depend on");
}

TEST(test_values_must_be_finite) {
    assert_contains(REFUSAL(BASE, "time.end=NaN"), "NaN and infinity are not allowed");
    assert_contains(REFUSAL(BASE, "time.end=-inf"), "NaN and infinity are not allowed");
    assert_contains(REFUSAL(BASE "[constants]\na = 1/0\n"), "test.ini:9: constants.a is infinite");
    assert_contains(REFUSAL(BASE "[constants]\na = 0/0\n"),
                    "test.ini:9: constants.a is not a number");
}

TEST(test_an_unknown_or_doubly_defined_name_is_refused) {
    assert_contains(REFUSAL("dmr", "state.ahead.p=sped"),
                    "unknown name \"sped\"; did you mean \"speed\"?");
    assert_contains(REFUSAL("dmr", "boundary.left=wall"),
                    "a side is outflow, diode, reflect, periodic");
    assert_contains(REFUSAL("dmr", "initial.state=shocked"), "the NAME of a [state.NAME]");
    assert_contains(REFUSAL("jet_hot", "state.ambient.p=beam.pp"), "did you mean \"beam.p\"?");
    assert_contains(REFUSAL(BASE "[constants]\na = 1\n[let]\na = 2\n"),
                    "test.ini:11: \"a\" names both constants.a and let.a");
    assert_contains(REFUSAL("dmr", "constants.ahead=1"), "names both");
}

#define GUARDED                                                                                    \
    FRAME "[let]\nroot = sqrt(x)\n[state.a]\nrho = 1 + root\np = 1\n[state.b]\nrho = -x\np = 1\n"  \
          "[initial]\nstate = x >= 0 || y > 0 ? a : b\n"

TEST(test_only_what_the_chosen_branch_needs_is_evaluated) {
    const setup *s = ACCEPT(GUARDED);
    assert_near(initial_at(s, 4, 0).flow.rho, 3, 0);
    assert_near(initial_at(s, -5, 0).flow.rho, 5, 0);
    assert_contains(initial_refusal(s, -5, 1), "test.ini:6: let.root at x=-5, y=1 is not a number");
}

TEST(test_a_result_does_not_depend_on_earlier_points) {
    const setup *s = ACCEPT(GUARDED);
    uint64_t seed = 3;
    for (int k = 0; k < 200; k++) {
        const double x = random_uniform(&seed, -1, 1);
        if (k % 3 == 0)
            initial_refusal(s, -1, 1);
        assert_near(initial_at(s, x, 0).flow.rho, x >= 0 ? 1 + sqrt(x) : -x, 0);
    }
}

/* Without remembering values, this would take 2^990 evaluations. */
TEST(test_a_name_is_worked_out_once_for_each_point) {
    const setup *s = ACCEPT(repeated(FRAME "[initial]\np = 1\nrho = a0\n[let]\n",
                                     "a%1$d = (a%2$d + a%2$d)/2\n", 990, "a990 = x\n"));
    assert_near(initial_at(s, 7, 0).flow.rho, 7, 0);
}

TEST(test_a_row_gives_what_its_points_give_alone) {
    const setup *s = ACCEPT(GUARDED "[state.c]\nshock_into = a\nshock_speed = 0.9 + 0.01*y\n",
                            "initial.state=x < 0 ? b : sin(9*x) > t ? a : c");
    uint64_t seed = 5;
    for (int round = 0; round < 8; round++) {
        point_row row = {.count = ROW_POINTS - round / 4, .time = 0};
        for (int k = 0; k < row.count; k++)
            for (axis a = AXIS_X; a < AXES; a++)
                row.at[a][k] = round >> a & 1 ? random_uniform(&seed, -1, 1) : 0.5;
        point_state states[ROW_POINTS];
        assert_int_equal(setup_initial_row(s, &row, states, NULL), RAP_OK);
        for (int k = 0; k < row.count; k++) {
            const point_state alone = initial_at(s, row.at[AXIS_X][k], row.at[AXIS_Y][k]);
            assert_memory_equal(&states[k].flow, &alone.flow, sizeof alone.flow);
            assert_int_equal(states[k].index, alone.index);
        }
    }
}

TEST(test_a_row_is_refused_at_its_first_bad_point) {
    const point_row row = {.count = 4, .at[AXIS_X] = {1, 2, 3, 4}};
    point_state states[4];
    rap_error error;
    const setup *s = ACCEPT(BASE, "initial.rho=3.5 - x", "initial.p=1.5 - x");
    assert_int_equal(setup_initial_row(s, &row, states, &error), RAP_BAD_INPUT);
    assert_contains(error.message, "initial.p at x=2, y=0 is -0.5");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_names_may_be_defined_in_any_order),
        cmocka_unit_test(test_settings_may_use_each_other),
        cmocka_unit_test(test_a_cycle_is_reported_once_with_its_members),
        cmocka_unit_test(test_only_states_and_let_names_may_vary),
        cmocka_unit_test(test_values_must_be_finite),
        cmocka_unit_test(test_an_unknown_or_doubly_defined_name_is_refused),
        cmocka_unit_test(test_only_what_the_chosen_branch_needs_is_evaluated),
        cmocka_unit_test(test_a_result_does_not_depend_on_earlier_points),
        cmocka_unit_test(test_a_name_is_worked_out_once_for_each_point),
        cmocka_unit_test(test_a_row_gives_what_its_points_give_alone),
        cmocka_unit_test(test_a_row_is_refused_at_its_first_bad_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
