#include "parsing.h"

TEST(test_an_override_replaces_or_adds_a_key) {
    const setup *s = ACCEPT("jet_hot", " MESH.NX = '2*12' ", "constants.v_beam=0.6 # slower",
                            "constants.mach=3", "state.beam.vx=\u22120.1", "mesh.ymin=-1");
    assert_int_equal(s->mesh.cells[AXIS_X], 24);
    assert_near(s->mesh.min[AXIS_Y], -1, 0);
    assert_contains(s->text, "v_beam = 0.6\n");
    assert_contains(s->text, "vx = -0.1\n");
}

TEST(test_an_override_may_mend_a_line_that_would_be_refused) {
    assert_near(ACCEPT(BASE "[scheme]\ncfl = 0.9\n", "scheme.cfl=0.3")->scheme.cfl, 0.3, 0);
}

TEST(test_default_removes_a_key) {
    assert_near(ACCEPT("dmr", "eos.gamma=Default")->gas.gamma, 5. / 3, 0);
    assert_int_equal(ACCEPT("riemann1", "exact.type=default")->exact, EXACT_NONE);
    assert_contains(REFUSAL("dmr", "mesh.nx=default"), "[mesh] needs nx");
}

TEST(test_an_override_displaces_its_alternatives) {
    assert_near(initial_at(ACCEPT("jet_hot", "state.beam.p=7"), 0, 0).flow.p, 7, 0);
    assert_near(initial_at(ACCEPT("riemann1", "state.left.ux=3"), 0, 0).flow.ux, 3, 0);
    assert_near(
        initial_at(ACCEPT(BASE "[state.a]\nrho = 5\np = 1\n", "initial.state=a"), 0, 0).flow.rho, 5,
        0);
    const setup *s = ACCEPT("wave", "initial.file=My data.h5");
    assert_string_equal(s->initial_file, "My data.h5");
    assert_int_equal(s->exact, EXACT_NONE);
    assert_contains(REFUSAL("jet_hot", "state.beam.p=7", "state.beam.sound_speed=0.1"),
                    "cannot both be given");
}

TEST(test_a_path_is_taken_as_it_is) {
    assert_string_equal(ACCEPT(BASE, "output.dir=a=b #1; \"c\" ")->output.dir, "a=b #1; \"c\" ");
    assert_string_equal(ACCEPT(BASE, "output.dir=default")->output.dir, "default");
}

TEST(test_a_new_name_must_be_used) {
    assert_string_equal(REFUSAL("jet_hot", "constants.vbeam=0.9"),
                        "override: constants.vbeam is not in the setup, and nothing uses it; did "
                        "you mean \"v_beam\"?");
    assert_string_equal(
        REFUSAL("jet_hot", "state.baem.rho=1", "state.baem.p=1"),
        "override: state.baem is not in the setup, and nothing uses it; did you mean \"beam\"?");
    assert_near(ACCEPT("dmr", "constants.n=3", "time.end=n")->time.end, 3, 0);
    assert_near(
        initial_at(ACCEPT("jet_hot", "state.a.rho=1", "state.a.p=4", "state.ambient.p=a.p"), 0, 0)
            .flow.p,
        4, 0);
}

TEST(test_what_is_ambiguous_in_a_file_is_refused_in_an_override) {
    const char *const cases[][2] = {{"mesh.nx", "not of the form section.key=value"},
                                    {"mesh.nx=", "the value is missing"},
                                    {"=3", "not of the form section.key"},
                                    {"nx=3", "did you mean \"mesh.nx\"?"},
                                    {"speed=0.6", "did you mean \"constants.speed\"?"},
                                    {"ahead.rho=2", "did you mean \"state.ahead.rho\"?"},
                                    {"mehs.nx=3", "did you mean \"mesh\"?"},
                                    {"eos.gama=2", "did you mean \"gamma\"?"},
                                    {"eos.gamma=1,5", "write 1.5"},
                                    {"mesh.nx=4;mesh.ny=4", "\";\""},
                                    {"mesh.nx=10.5", "a whole number"},
                                    {"boundary.left=0<y<1 ? behind : ahead", "chained"},
                                    {"boundary.right=periodic", "boundary.left is not"}};
    for (int k = 0; k < COUNT(cases); k++) {
        assert_memory_equal(REFUSAL("dmr", cases[k][0]), "override: ", 10);
        assert_contains(REFUSAL("dmr", cases[k][0]), cases[k][1]);
    }
}

TEST(test_two_values_for_one_key_are_refused) {
    assert_contains(REFUSAL(BASE, "mesh.nx=4", "Mesh.nx=5"), "duplicate key");
    assert_int_equal(ACCEPT(BASE, "mesh.nx=4", "mesh.nx=4")->mesh.cells[AXIS_X], 4);
    assert_true(setup_override_sets(" Mesh.NX = 4", "mesh.nx"));
    assert_false(setup_override_sets("mesh.nxx=4", "mesh.nx"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_an_override_replaces_or_adds_a_key),
        cmocka_unit_test(test_an_override_may_mend_a_line_that_would_be_refused),
        cmocka_unit_test(test_default_removes_a_key),
        cmocka_unit_test(test_an_override_displaces_its_alternatives),
        cmocka_unit_test(test_a_path_is_taken_as_it_is),
        cmocka_unit_test(test_a_new_name_must_be_used),
        cmocka_unit_test(test_what_is_ambiguous_in_a_file_is_refused_in_an_override),
        cmocka_unit_test(test_two_values_for_one_key_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
