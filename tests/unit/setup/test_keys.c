#include "parsing.h"
#include "setup/keys.h"

TEST(test_defaults) {
    const setup *s = ACCEPT(BASE);
    assert_int_equal(s->mesh.cells[AXIS_Y], 1);
    assert_true(s->mesh.min[AXIS_X] == 0 && s->mesh.max[AXIS_X] == 1);
    assert_true(s->mesh.min[AXIS_Y] == 0 && s->mesh.max[AXIS_Y] == 1);
    assert_int_equal(s->mesh.geometry, GEOMETRY_CARTESIAN);
    assert_true(s->ranks[AXIS_X] == 0 && s->ranks[AXIS_Y] == 0);
    assert_true(s->gas.type == EOS_IDEAL && s->gas.gamma == 5. / 3);
    assert_true(s->scheme.weno == WENO_AOI && s->scheme.variables == VARIABLES_CONSERVED);
    assert_true(s->scheme.projection == PROJECTION_CHARACTERISTIC &&
                s->scheme.riemann == RIEMANN_LLF);
    assert_true(s->scheme.integrator == INTEGRATOR_SSPRK3 && s->scheme.cfl == 0.4);
    assert_true(s->time.max_steps == 0 && s->time.dt_power == 1 && s->time.wall_limit == 0);
    assert_string_equal(s->output.dir, "runs/test");
    assert_true(s->output.interval == 0 && s->output.snapshots && s->output.history_every == 10);
    assert_int_equal(s->output.precision, PRECISION_DOUBLE);
    assert_true(s->checkpoint.enabled && s->checkpoint.wall_interval == 900 &&
                s->checkpoint.keep == 2);
    assert_true(s->exact == EXACT_NONE && !s->initial_file && s->tracers == 0);
    assert_false(s->periodic[AXIS_X] || s->periodic[AXIS_Y]);
}

#define SETS(override, member, expected) assert_near(ACCEPT(BASE, override)->member, expected, 0)

TEST(test_each_number_reaches_its_member) {
    SETS("mesh.nx=1e3", mesh.cells[AXIS_X], 1000);
    SETS("mesh.ny=7", mesh.cells[AXIS_Y], 7);
    SETS("mesh.xmin=-2", mesh.min[AXIS_X], -2);
    SETS("mesh.xmax=2*pi", mesh.max[AXIS_X], 2 * M_PI);
    SETS("mesh.ymin=-3", mesh.min[AXIS_Y], -3);
    SETS("mesh.ymax=4", mesh.max[AXIS_Y], 4);
    SETS("parallel.ranks_x=5", ranks[AXIS_X], 5);
    SETS("parallel.ranks_y=6", ranks[AXIS_Y], 6);
    SETS("eos.gamma=2", gas.gamma, 2);
    SETS("eos.gamma=1.25", gas.index, 4);
    SETS("scheme.cfl=0.5", scheme.cfl, 0.5);
    SETS("time.end=0", time.end, 0);
    SETS("time.dt_power=5/3", time.dt_power, 5. / 3);
    SETS("time.wall_limit=90", time.wall_limit, 90);
    SETS("output.interval=0.25", output.interval, 0.25);
    SETS("output.history_every=3", output.history_every, 3);
    SETS("checkpoint.wall_interval=0:10:00", checkpoint.wall_interval, 600);
    SETS("checkpoint.keep=9", checkpoint.keep, 9);
    assert_int_equal(ACCEPT(BASE, "time.max_steps=1e10")->time.max_steps, 10000000000);
}

TEST(test_each_word_reaches_its_member) {
    SETS("mesh.geometry=axisymmetric", mesh.geometry, GEOMETRY_AXISYMMETRIC);
    SETS("eos.type=tm", gas.type, EOS_TM);
    SETS("eos.type=ip", gas.type, EOS_IP);
    SETS("eos.type=rc", gas.type, EOS_RC);
    SETS("eos.type=synge", gas.type, EOS_SYNGE);
    SETS("scheme.weno=js", scheme.weno, WENO_JS);
    SETS("scheme.weno=z", scheme.weno, WENO_Z);
    SETS("scheme.weno=ao", scheme.weno, WENO_AO);
    SETS("scheme.variables=primitive", scheme.variables, VARIABLES_PRIMITIVE);
    SETS("scheme.projection=none", scheme.projection, PROJECTION_NONE);
    SETS("scheme.riemann=hll", scheme.riemann, RIEMANN_HLL);
    SETS("scheme.riemann=hllc", scheme.riemann, RIEMANN_HLLC);
    SETS("scheme.integrator=ssprk43", scheme.integrator, INTEGRATOR_SSPRK43);
    SETS("scheme.integrator=ssprk104", scheme.integrator, INTEGRATOR_SSPRK104);
    SETS("exact.type=initial", exact, EXACT_INITIAL);
    SETS("output.precision=single", output.precision, PRECISION_SINGLE);
    SETS("output.snapshots=false", output.snapshots, false);
    SETS("checkpoint.enabled=false", checkpoint.enabled, false);
}

TEST(test_a_value_out_of_range_is_refused_with_the_range) {
    assert_string_equal(REFUSAL(BASE "[eos]\ngamma = 1\n"),
                        "test.ini:9: eos.gamma is 1; it must be above 1 and at most 2");
    const char *const cases[] = {"eos.gamma=2.01",
                                 "scheme.cfl=0.51",
                                 "scheme.cfl=0",
                                 "mesh.nx=0",
                                 "mesh.nx=100/3",
                                 "mesh.nx=3e9",
                                 "mesh.ny=-1",
                                 "parallel.ranks_x=-1",
                                 "parallel.ranks_y=1.5",
                                 "time.end=-1",
                                 "time.max_steps=0.5",
                                 "time.max_steps=1e30",
                                 "time.dt_power=0.9",
                                 "time.wall_limit=-1",
                                 "output.interval=-1",
                                 "output.history_every=0",
                                 "checkpoint.wall_interval=-1",
                                 "checkpoint.keep=0",
                                 "initial.rho=0",
                                 "initial.p=-1",
                                 "initial.sound_speed=1"};
    for (int k = 0; k < COUNT(cases); k++) {
        assert_contains(REFUSAL(BASE, cases[k]), "; it must be ");
        assert_int_equal(count_lines(REFUSAL(BASE, cases[k])), 1);
    }
}

TEST(test_every_spelling_of_a_word_finds_that_word) {
    for (const key *k = keys; k->section; k++)
        for (int index = 0; k->words && k->words[index]; index++) {
            char spellings[128], *rest;
            snprintf(spellings, sizeof spellings, "%s", k->words[index]);
            for (char *word = strtok_r(spellings, "|", &rest); word;
                 word = strtok_r(NULL, "|", &rest))
                assert_int_equal(key_word_index(k, word), index);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_defaults),
        cmocka_unit_test(test_each_number_reaches_its_member),
        cmocka_unit_test(test_each_word_reaches_its_member),
        cmocka_unit_test(test_a_value_out_of_range_is_refused_with_the_range),
        cmocka_unit_test(test_every_spelling_of_a_word_finds_that_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
