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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_slips_of_the_hand_find_the_nearest_name),
        cmocka_unit_test(test_an_unrelated_word_gets_no_hint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
