#include "parsing.h"

#define TUBE FRAME "[boundary]\nleft = a\n[initial]\nstate = x < 0.5 ? a : b\n"
#define STATE_A "[state.a]\nrho = 2\np = 1\n"
#define STATE_B "[state.b]\nrho = 1\np = 1\n"

/* Empty if a run of the stored setup may be resumed with the words. */
static const char *objection(const char *stored, const char *const *words) {
    static rap_error error;
    const setup *before = ACCEPT(ACCEPT(stored)->text);
    error.message[0] = '\0';
    const rap_status status = setup_check_resume(before, accept_setup(words), &error);
    assert_int_equal(status, error.message[0] ? RAP_BAD_INPUT : RAP_OK);
    return error.message;
}

#define OBJECTION(stored, ...) objection(stored, WORDS(stored, __VA_ARGS__))

TEST(test_the_end_and_the_output_may_change) {
    assert_string_equal(
        OBJECTION("dmr", "time.end=5", "time.max_steps=9", "time.wall_limit=60", "time.max_dt=0.1",
                  "parallel.ranks_x=2", "parallel.ranks_y=2", "output.dir=b", "output.interval=1",
                  "output.times=1, 2", "output.ratio=2", "output.snapshots=false",
                  "output.precision=single", "output.history_every=1", "checkpoint.enabled=false",
                  "checkpoint.wall_interval=1", "checkpoint.keep=5"),
        "");
    assert_string_equal(
        OBJECTION(BASE "[constants]\nn = 4\n[output]\ninterval = 1/n\n", "constants.n=5"), "");
}

TEST(test_a_respelling_is_no_change) {
    assert_string_equal(OBJECTION("dmr", "mesh.nx=4*240", "eos.type=Ideal-Gas", "eos.gamma=14d-1",
                                  "scheme.cfl=2/5", "constants.speed=1/2", "state.ahead.vx=0",
                                  "state.behind.shock_speed=0.5",
                                  "boundary.bottom=(X<(1.0/6))?(Behind):Reflect"),
                        "");
    assert_string_equal(OBJECTION(BASE, "initial.ux=0"), "");
    assert_string_equal(objection(TUBE STATE_A STATE_B,
                                  WORDS(TUBE STATE_B STATE_A "[state.spare]\nrho = 3\np = 3\n")),
                        "");
}

TEST(test_a_change_of_the_problem_is_refused_by_name) {
    assert_string_equal(
        OBJECTION("dmr", "mesh.nx=480", "eos.type=rc"),
        "override: mesh.nx cannot change on resume: it is 960 in the checkpoint and 480 here\n"
        "override: eos.type cannot change on resume: it is ideal in the checkpoint and rc here");
    const char *const cases[] = {"mesh.ny=10",
                                 "mesh.xmin=-1",
                                 "mesh.ymax=2",
                                 "mesh.x_spacing=1 + x",
                                 "time.start=0.1",
                                 "eos.gamma=1.5",
                                 "scheme.weno=z",
                                 "scheme.cfl=0.3",
                                 "scheme.integrator=ssprk43",
                                 "time.dt_power=2",
                                 "tracers.names=a",
                                 "constants.speed=0.6",
                                 "state.ahead.p=0.002",
                                 "state.ahead.vy=0.01",
                                 "state.ahead.ux=0.01",
                                 "state.ahead.rho=1 + x",
                                 "state.behind.shock_angle=0",
                                 "initial.state=ahead",
                                 "initial.file=a.h5",
                                 "boundary.left=ahead",
                                 "boundary.bottom=x < 1/7 ? behind : reflect",
                                 "boundary.bottom=x < 1/6 ? ahead : reflect",
                                 "exact.type=initial"};
    for (int k = 0; k < COUNT(cases); k++) {
        char name[64];
        snprintf(name, sizeof name, "%.*s cannot change", (int)strcspn(cases[k], "="), cases[k]);
        assert_contains(OBJECTION("dmr", cases[k]), name);
    }
}

TEST(test_a_change_is_seen_through_other_names) {
    assert_contains(OBJECTION("kelvin_helmholtz", "constants.thickness=0.02"),
                    "constants.thickness");
    assert_contains(OBJECTION("kelvin_helmholtz", "let.outward=y"), "let.outward");
    assert_contains(OBJECTION("simple_wave", "constants.amplitude=0.1"), "constants.amplitude");
    assert_contains(OBJECTION(BASE "vx = x*time.end/10\n", "time.end=2"), "time.end cannot change");
    assert_contains(objection(BASE "vx = a*x\n[constants]\na = 0.1\n",
                              WORDS(BASE "vx = a*x\n[let]\na = 0.2\n")),
                    "constants.a cannot change");
    assert_contains(objection(BASE, WORDS(FRAME "[initial]\nstate = a\n" STATE_A)),
                    "initial.state");
}

TEST(test_a_word_may_not_be_hidden_or_uncovered) {
    const char *plain = BASE "[boundary]\nleft = diode\n";
    const char *hidden = BASE "[boundary]\nleft = diode\n[state.diode]\nrho = 1\np = 1\n";
    assert_contains(objection(plain, WORDS(hidden)), "state.diode cannot be added or removed");
    assert_contains(objection(hidden, WORDS(plain)), "state.diode cannot be added or removed");
}

TEST(test_safeguards_are_fixed_only_by_a_checkpoint_that_names_them) {
    assert_contains(OBJECTION(BASE, "scheme.safeguards=false"), "scheme.safeguards cannot change");
    const setup *released = ACCEPT(BASE);
    assert_false(setup_gives(released, "scheme", "safeguards"));
    assert_true(setup_gives(released, "mesh", "nx"));
    assert_int_equal(setup_check_resume(released, ACCEPT(BASE, "scheme.safeguards=false"), NULL),
                     RAP_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_end_and_the_output_may_change),
        cmocka_unit_test(test_a_respelling_is_no_change),
        cmocka_unit_test(test_a_change_of_the_problem_is_refused_by_name),
        cmocka_unit_test(test_a_change_is_seen_through_other_names),
        cmocka_unit_test(test_a_word_may_not_be_hidden_or_uncovered),
        cmocka_unit_test(test_safeguards_are_fixed_only_by_a_checkpoint_that_names_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
