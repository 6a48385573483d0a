#include "parsing.h"
#include "setup/suggest.h"

static const char *hint_for(const char *word) {
    static const char *const names[] = {"nx", "ny", "gamma", "wall_limit", "wall_interval", "p"};
    static suggestion near;
    near = (suggestion){.word = word};
    for (int k = 0; k < COUNT(names); k++)
        suggestion_offer(&near, names[k]);
    return near.hint;
}

TEST(test_slips_of_the_hand_find_the_nearest_name) {
    assert_string_equal(hint_for("gama"), "; did you mean \"gamma\"?");
    assert_contains(hint_for("gamam"), "\"gamma\"");
    assert_contains(hint_for("yn"), "\"ny\"");
    assert_contains(hint_for("wall-intervall"), "\"wall_interval\"");
    assert_contains(hint_for("limit"), "\"wall_limit\"");
}

TEST(test_an_unrelated_word_gets_no_hint) {
    assert_string_equal(hint_for("viscosity"), "");
    assert_string_equal(hint_for("q"), "");
    assert_string_equal(hint_for(""), "");
    assert_string_equal(hint_for(repeated("", "gamma", 1000, "")), "");
}

TEST(test_a_name_that_means_something_else_gets_no_hint) {
    const char *const overrides[] = {"initial.rho=rand(1)", "initial.rho=rand()",
                                     "initial.rho=cot(x)",  "initial.rho=arctan(x)",
                                     "initial.rho=erfc(x)", "initial.rho=sech(x)",
                                     "initial.bx=1",        "mesh.nr=4",
                                     "mesh.rmin=0",         "scheme.weno=weno3",
                                     "initial.rho=log3(x)", "scheme.integrator=rk4",
                                     "scheme.riemann=hlld", "initial.rho=bessel(x)"};
    for (int k = 0; k < COUNT(overrides); k++) {
        const char *message = REFUSAL(BASE, overrides[k]);
        if (strstr(message, "did you mean") || strstr(message, "to multiply"))
            fail_msg("%s", message);
    }
    assert_contains(REFUSAL(BASE, "initial.rho=rand()"), "random(seed) is uniform");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_slips_of_the_hand_find_the_nearest_name),
        cmocka_unit_test(test_an_unrelated_word_gets_no_hint),
        cmocka_unit_test(test_a_name_that_means_something_else_gets_no_hint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
