#include "parsing.h"

TEST(test_all_faults_of_a_file_are_reported_at_once) {
    const char *message =
        REFUSAL("[mesh]\nnx = 10.5\nxmax = -1\n[eos]\ngama = 2\ntype = real\n[scheme]\ncfl = 0,4\n"
                "[initial]\nrho = -1\np = 1 +\nvx = 2\n[boundary]\nleft = periodic\ntop = wall\n",
                "output.keep=1");
    const char *const places[] = {":2: ",
                                  ":3: ",
                                  ":5: ",
                                  ":6: ",
                                  ":8: ",
                                  ":10: ",
                                  ":11: ",
                                  ":12: ",
                                  ":14: ",
                                  ":15: ",
                                  ": [time] needs end",
                                  "override: "};
    assert_int_equal(count_lines(message), COUNT(places));
    for (int k = 0; k < COUNT(places); k++) {
        assert_contains(message, places[k]);
        message = strstr(message, places[k]);
    }
}

TEST(test_a_fault_is_not_repeated_by_what_depends_on_it) {
    assert_int_equal(count_lines(REFUSAL("dmr", "constants.speed=0,5")), 1);
    assert_int_equal(count_lines(REFUSAL("jet_hot", "eos.gamma=3")), 1);
    assert_int_equal(count_lines(REFUSAL("jet_hot", "eos.type=rcc", "constants.mach=1.1")), 1);
    assert_int_equal(count_lines(REFUSAL("jet_hot_axisymmetric", "tracers.names=jet,jet")), 1);
}

TEST(test_an_impossible_mesh_is_refused) {
    assert_string_equal(REFUSAL(BASE "[mesh]\nymin = 1\n"),
                        "test.ini:9: mesh.ymax = 1 must be above mesh.ymin = 1");
    assert_contains(REFUSAL(BASE, "mesh.nx=1"), "single cell");
    assert_contains(REFUSAL(BASE, "mesh.xmin=1 - 1e-15"), "cannot hold cells");
    assert_contains(REFUSAL(BASE, "mesh.xmax=1e308", "mesh.xmin=-1e308"), "cannot hold cells");
    assert_contains(REFUSAL(BASE, "mesh.geometry=axisymmetric", "mesh.xmin=-1"),
                    "mesh.xmin must be at least 0");
    assert_contains(REFUSAL(BASE, "mesh.geometry=axisymmetric", "mesh.nx=1", "mesh.ny=8"),
                    "mesh.nx must be above 1");
    assert_int_equal(ACCEPT(BASE, "mesh.nx=1", "mesh.ny=8")->mesh.cells[AXIS_Y], 8);
}

TEST(test_an_empty_binary_or_huge_file_is_refused) {
    assert_contains(refusal_of_bytes("", 0), "test.ini: [mesh] needs nx");
    assert_string_equal(refusal_of_bytes("\x7f"
                                         "ELF\2\1\1",
                                         7),
                        "test.ini: this is a binary file, not the text of a setup");
    assert_string_equal(REFUSAL(repeated(BASE, "# comment\n", 110000, "")),
                        "test.ini: a setup file may have at most 1048576 bytes");
}

TEST(test_the_name_comes_from_the_file) {
    const char *const cases[][2] = {
        {"a.b/My jet.v2.ini", "My jet.v2"}, {"plain", "plain"}, {".ini", ".ini"}};
    for (int k = 0; k < COUNT(cases); k++) {
        setup *s;
        assert_int_equal(
            setup_parse(
                &(setup_source){.label = (char *)cases[k][0], .bytes = BASE, .size = strlen(BASE)},
                0, NULL, &s, NULL),
            RAP_OK);
        assert_string_equal(s->name, cases[k][1]);
        assert_string_equal(s->output.dir + strlen("runs/"), cases[k][1]);
        setup_free(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_all_faults_of_a_file_are_reported_at_once),
        cmocka_unit_test(test_a_fault_is_not_repeated_by_what_depends_on_it),
        cmocka_unit_test(test_an_impossible_mesh_is_refused),
        cmocka_unit_test(test_an_empty_binary_or_huge_file_is_refused),
        cmocka_unit_test(test_the_name_comes_from_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
