#include "parsing.h"

/* Appends a random formula in x = 2 and y = 3, and returns what C makes of it. */
// NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it
static double random_formula(uint64_t *seed, int depth, FILE *out) {
    static const char *const signs[] = {"+", "-", "*", "/", "<", "&&", "||", ">"};
    const int pick = (int)random_uniform(seed, 0, COUNT(signs));
    if (depth == 0) {
        const double number = random_uniform(seed, 0.1, 4);
        if (pick < 4)
            fputs(pick < 2 ? "x" : "y", out);
        else
            fprintf(out, "%.17g", number);
        return pick < 2 ? 2 : pick < 4 ? 3 : number;
    }
    fputs("(", out);
    const double a = random_formula(seed, depth - 1, out);
    fputs(signs[pick], out);
    fputs(pick == 3 ? "(0.1+abs(" : "", out);
    const double b = random_formula(seed, (int)random_uniform(seed, 0, depth), out);
    fputs(pick == 3 ? "))" : pick == 7 ? "?-x:" : "", out);
    const double c = pick == 7 ? random_formula(seed, depth - 1, out) : 0;
    fputs(")", out);
    const double values[] = {
        a + b,         a - b, a * b, a / (0.1 + fabs(b)), a < b, a != 0 && b != 0, a != 0 || b != 0,
        a > b ? -2 : c};
    return values[pick];
}

TEST(test_random_formulas_give_the_bits_that_c_gives) {
    uint64_t seed = 7;
    for (int k = 0; k < 300; k++) {
        char text[8192];
        FILE *out = fmemopen(text, sizeof text, "w");
        const double expected = random_formula(&seed, 1 + k % 5, out);
        fclose(out);
        assert_near(value_of(text), expected, 0);
    }
}

TEST(test_arithmetic_is_not_reordered) {
    assert_near(value_of("(x - 1.9)/0.3*7"), (2 - 1.9) / 0.3 * 7, 0);
    assert_near(value_of("x + 1e20 - 1e20"), 0, 0);
    assert_near(value_of("pi"), M_PI, 0);
}

TEST(test_a_nan_cannot_decide_a_condition) {
    const char *const cases[] = {"sqrt(-x) < 1 ? 1 : 2", "1 < (x - 2)/(x - 2)", "log(-x) ? 1 : 2",
                                 "1 && sqrt(-x)", "!sqrt(-x)"};
    for (int k = 0; k < COUNT(cases); k++)
        assert_contains(formula_refusal(cases[k]), "at x=2, y=3 is not a number");
}

TEST(test_a_side_that_is_not_needed_is_not_evaluated) {
    assert_near(value_of("x < 0 && sqrt(-x) < 1"), 0, 0);
    assert_near(value_of("x > 0 || sqrt(-x) < 1"), 1, 0);
    assert_near(value_of("x > 0 ? 5 : sqrt(-x) < 1"), 5, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_formulas_give_the_bits_that_c_gives),
        cmocka_unit_test(test_arithmetic_is_not_reordered),
        cmocka_unit_test(test_a_nan_cannot_decide_a_condition),
        cmocka_unit_test(test_a_side_that_is_not_needed_is_not_evaluated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
