#include "parsing.h"

TEST(test_a_near_miss_gets_a_suggestion) {
    assert_string_equal(REFUSAL(BASE "[eos]\ngama = 1.4\n"),
                        "test.ini:9: unknown key \"gama\" in [eos]; did you mean \"gamma\"?");
    assert_contains(REFUSAL(BASE "[boundaries]\nleft = reflect\n"), "did you mean \"boundary\"?");
    assert_contains(REFUSAL(BASE "[state beam]\n"), "[state.NAME]");
    assert_contains(REFUSAL(BASE "[time]\ncfl = 0.3\n"), "it belongs in [scheme]");
    assert_contains(REFUSAL(BASE, "eos.type=taub-matthews"), "did you mean \"taub-mathews\"?");
    assert_contains(REFUSAL(BASE, "scheme.weno=ppm"), "not one of js, z, ao, aoi or hybrid");
    assert_contains(REFUSAL(BASE, "boundary.left=reflecting"), "did you mean \"reflect\"?");
}

TEST(test_words_have_the_names_that_papers_use) {
    const setup *s = ACCEPT(BASE, "eos.type=Ryu Chattopadhyay", "scheme.weno=WENO\u2013Z",
                            "scheme.integrator=SSP-RK104", "output.snapshots=No",
                            "checkpoint.enabled=0", "scheme.projection=componentwise");
    assert_int_equal(s->gas.type, EOS_RC);
    assert_int_equal(s->scheme.weno, WENO_Z);
    assert_int_equal(s->scheme.integrator, INTEGRATOR_SSPRK104);
    assert_int_equal(s->scheme.projection, PROJECTION_NONE);
    assert_false(s->output.snapshots || s->checkpoint.enabled);
    assert_string_equal(setup_choice(s, "eos", "type"), "rc");
    assert_contains(REFUSAL(BASE, "output.snapshots=-1"), "false or true");
}

TEST(test_durations_are_seconds_or_a_clock) {
    assert_near(ACCEPT(BASE, "time.wall_limit=48:00:30")->time.wall_limit, 172830, 0);
    assert_near(ACCEPT(BASE, "time.wall_limit=2-01:02:03.5")->time.wall_limit, 176523.5, 0);
    assert_near(ACCEPT(BASE, "time.wall_limit=2*3600 - 60")->time.wall_limit, 7140, 0);
    const char *const bad[] = {"12:00", "1:60:00", "1:00:00:00", "-1:00:00", "1::00", "1:00:00s"};
    for (int k = 0; k < COUNT(bad); k++)
        assert_contains(REFUSAL(BASE, repeated("time.wall_limit=", bad[k], 1, "")),
                        "not a duration");
}

TEST(test_new_names_must_be_usable_in_formulas) {
    assert_contains(REFUSAL(BASE "[constants]\nT = 1\n"), "\"t\" is built in");
    assert_contains(REFUSAL(BASE "[state.reflect]\n"), "\"reflect\" is built in");
    assert_contains(REFUSAL(BASE "[let]\nv-beam = 1\n"), "cannot be a name");
    assert_contains(REFUSAL(BASE "[constants]\n2a = 1\n"), "cannot be a name");
    assert_contains(REFUSAL(repeated(BASE "[state.", "a", 41, "]\n")), "at most 40");
    assert_contains(REFUSAL(repeated(BASE "[state.", "a", 100, "]\n")), "at most 40");
    assert_near(ACCEPT(BASE "[constants]\nmax = 3\n", "mesh.xmax=max(max, 2)")->mesh.max[AXIS_X], 3,
                0);
}

TEST(test_tracers_are_a_list_of_distinct_names) {
    const setup *s = ACCEPT(BASE, "tracers.names=Jet ,wind cloud,");
    assert_int_equal(s->tracers, 3);
    assert_string_equal(s->tracer_names[0], "jet");
    assert_string_equal(s->tracer_names[2], "cloud");
    assert_int_equal(ACCEPT(BASE, repeated("tracers.names=", "a%1$d ", 16, ""))->tracers, 16);
    assert_contains(REFUSAL(BASE, repeated("tracers.names=", "a%1$d ", 17, "")), "at most 16");
    assert_contains(REFUSAL(BASE, "tracers.names=a, A"), "listed twice");
    assert_contains(REFUSAL(BASE, "tracers.names=a/b"), "cannot be a name");
    assert_contains(REFUSAL(BASE, "tracers.names=,"), "no names");
}

TEST(test_a_path_must_be_utf8_and_may_start_at_home) {
    assert_contains(REFUSAL(BASE "[output]\ndir = caf\xe9\n"),
                    "test.ini:9: output.dir: \"caf?\" has a control character or is not UTF-8");
    assert_contains(REFUSAL(BASE, "output.dir=a\nb"), "control character");
    setenv("HOME", "/home/someone", 1);
    assert_string_equal(ACCEPT(BASE, "output.dir=~/runs")->output.dir, "/home/someone/runs");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_near_miss_gets_a_suggestion),
        cmocka_unit_test(test_words_have_the_names_that_papers_use),
        cmocka_unit_test(test_durations_are_seconds_or_a_clock),
        cmocka_unit_test(test_new_names_must_be_usable_in_formulas),
        cmocka_unit_test(test_tracers_are_a_list_of_distinct_names),
        cmocka_unit_test(test_a_path_must_be_utf8_and_may_start_at_home),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
