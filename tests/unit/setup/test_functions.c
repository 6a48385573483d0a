#include "parsing.h"
#include "setup/functions.h"

TEST(test_each_function_gives_a_known_value) {
    const struct {
        const char *formula;
        double value;
    } cases[] = {{"abs(-x)", 2},         {"sign(-y)", -1},
                 {"sign(0)", 0},         {"sqrt(x)", M_SQRT2},
                 {"exp(1)", M_E},        {"log(x)", M_LN2},
                 {"ln(10)", M_LN10},     {"log10(1000)", 3},
                 {"log2(8)", 3},         {"sin(pi/6)", 0.5},
                 {"cos(pi/3)", 0.5},     {"tan(pi/4)", 1},
                 {"asin(1)", M_PI_2},    {"acos(-1)", M_PI},
                 {"atan(1)", M_PI_4},    {"sinh(ln(2))", 0.75},
                 {"cosh(ln(2))", 1.25},  {"tanh(ln(2))", 0.6},
                 {"asinh(0.75)", M_LN2}, {"acosh(1.25)", M_LN2},
                 {"atanh(0.6)", M_LN2},  {"erf(1)", 0.8427007929497149},
                 {"floor(-1.5)", -2},    {"ceil(-1.5)", -1},
                 {"round(2.5)", 3},      {"atan2(1, -1)", 3 * M_PI_4},
                 {"pow(x, y)", 8},       {"hypot(3, 4)", 5},
                 {"mod(7, y)", 1},       {"mod(-0.25, 1)", 0.75},
                 {"min(y, x, 5)", 2},    {"max(x, y)", 3}};
    for (int k = 0; k < COUNT(cases); k++)
        assert_relative(value_of(cases[k].formula), cases[k].value, 1e-15);
    for (const function *f = functions; f->name; f++) {
        int k = 0;
        while (k < COUNT(cases) && (strcspn(cases[k].formula, "(") != strlen(f->name) ||
                                    strncmp(cases[k].formula, f->name, strlen(f->name)) != 0))
            k++;
        assert_in_range(k, 0, COUNT(cases) - 1);
    }
}

TEST(test_no_function_hides_a_nan) {
    const char *const cases[] = {"min(1, sqrt(-x))", "min(sqrt(-x), 1)", "max(1, sqrt(-x))",
                                 "max(sqrt(-x), 1)", "sign(sqrt(-x))"};
    for (int k = 0; k < COUNT(cases); k++)
        assert_contains(formula_refusal(cases[k]), "NaN");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_function_gives_a_known_value),
        cmocka_unit_test(test_no_function_hides_a_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
