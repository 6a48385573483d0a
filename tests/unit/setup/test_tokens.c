#include "parsing.h"
#include "setup/tokens.h"

TEST(test_respelling_is_standard_and_settles_at_once) {
    const char *const cases[][2] = {
        {"x ** 2+ sin (y)*1d-3", "x^2 + sin(y)*0.001"},
        {"x<.5and not(y>=1)or-x!=2?a:b", "x < 0.5 && !(y >= 1) || -x != 2 ? a : b"},
        {"max( 1 ,- -2 )", "max(1, --2)"},
        {"order+android.p", "order + android.p"},
        {"2x", "2 x"},
        {"1 000", "1 0"},
        {"x* *2", "x* *2"}};
    for (int k = 0; k < COUNT(cases); k++)
        for (int pass = 0; pass < 2; pass++) {
            char *text;
            assert_int_equal(tokens_respell(cases[k][pass], &text, NULL), RAP_OK);
            assert_string_equal(text, cases[k][1]);
            free(text);
        }
}

TEST(test_a_foreign_character_is_named_with_advice) {
    assert_contains(
        formula_refusal("x=1 ? 1 : 2"),
        "test.ini:11: initial.tracer.f: \"=\" cannot stand in a formula; to compare, write ==");
    assert_contains(formula_refusal("x<1 & y<1"), "&&");
    assert_contains(formula_refusal("5%"), "0.05");
    assert_contains(formula_refusal("2*[x+1]"), "round brackets");
    assert_contains(formula_refusal("x\u00b2"), "\"\u00b2\"");
}

TEST(test_numbers_that_doubles_cannot_hold_are_refused) {
    assert_contains(formula_refusal("1e999"), "1e999 is beyond the range");
    assert_contains(formula_refusal("1 + 1e-999"), "1e-999 is beyond the range");
}

TEST(test_the_length_of_a_formula_is_limited) {
    assert_near(value_of(repeated("-x", " + %1$d", 499, "")), 498 * 499 / 2. - 2, 0);
    assert_contains(formula_refusal(repeated("x", " + 1", 500, "")), "more than 1000 numbers");
    assert_contains(formula_refusal(repeated("", "a", 5000, "")), "too long");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_respelling_is_standard_and_settles_at_once),
        cmocka_unit_test(test_a_foreign_character_is_named_with_advice),
        cmocka_unit_test(test_numbers_that_doubles_cannot_hold_are_refused),
        cmocka_unit_test(test_the_length_of_a_formula_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
