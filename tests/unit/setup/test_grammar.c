#include "parsing.h"

TEST(test_operators_bind_as_in_mathematics) {
    const struct {
        const char *formula;
        double value;
    } cases[] = {{"1 + x*y", 7},
                 {"12/x/y", 2},
                 {"1 - x - y", -4},
                 {"-x^2", -4},
                 {"x^y^2", 512},
                 {"x**-1", 0.5},
                 {"y*-x", -6},
                 {"--x", 2},
                 {"+x", 2},
                 {"1 + (x < y)", 2},
                 {"x + 1 == y", 1},
                 {"x != 2", 0},
                 {"x <= 2 && y >= 3", 1},
                 {"1 || 1 && 0", 1},
                 {"0.5 && 1", 1},
                 {"0 || 0.5", 1},
                 {"x && y", 1},
                 {"not x > y", 1},
                 {"!x", 0},
                 {"x > y or x < 0", 0},
                 {"x > y ? 1 : x < y ? 2 : 3", 2},
                 {"x < y ? x > 0 ? 1 : 2 : 3", 1},
                 {"(x < y ? 1 : 2) + 10", 11},
                 {"0.5 ? 1 : 2", 1}};
    for (int k = 0; k < COUNT(cases); k++)
        assert_near(value_of(cases[k].formula), cases[k].value, 0);
}

TEST(test_what_is_ambiguous_or_malformed_is_refused_with_its_cause) {
    const char *const cases[][2] = {{"1,5", "write 1.5"},
                                    {"(1,5)", "write 1.5"},
                                    {"1,000", "no separator"},
                                    {"0<x<1", "write 0 < x && x < 1"},
                                    {"x == y == 1", "cannot be chained"},
                                    {"2x", "found \"x\" where an operator"},
                                    {"1.5.2", "where an operator"},
                                    {"1 000", "where an operator"},
                                    {"2(x)", "found \"(\" where an operator"},
                                    {"x(1)", "write * before"},
                                    {"if(x < 1, 1, 2)", "write a ? b : c"},
                                    {"(x", "ends where an operator or \")\""},
                                    {"x)", "has no \"(\""},
                                    {"x +", "ends where a number"},
                                    {"x * * 2", "found \"*\""},
                                    {"x ? 1", "\":\""},
                                    {"()", "found \")\""},
                                    {"sqr(x)", "did you mean \"sqrt\"?"},
                                    {"sin(1,5)", "sin takes one argument, not 2"},
                                    {"atan2(1)", "atan2 takes two arguments, not 1"},
                                    {"pow(1, 2, 3)", "not 3"},
                                    {"min(x)", "two or more"}};
    for (int k = 0; k < COUNT(cases); k++) {
        assert_contains(formula_refusal(cases[k][0]), "test.ini:11: initial.tracer.f: ");
        assert_contains(formula_refusal(cases[k][0]), cases[k][1]);
    }
}

TEST(test_a_state_stands_only_alone_or_as_a_branch) {
    const char *const cases[] = {"initial.state=left + 1",
                                 "initial.state=2*left",
                                 "initial.state=-left",
                                 "initial.state=left^1",
                                 "initial.state=1^left",
                                 "initial.state=abs(left)",
                                 "initial.state=left ? left : right",
                                 "initial.state=x < left ? left : right",
                                 "initial.state=(x < 1 ? left : right)*1",
                                 "initial.state=x && left",
                                 "initial.state=!left",
                                 "mesh.xmax=right",
                                 "state.left.rho=right"};
    for (int k = 0; k < COUNT(cases); k++)
        assert_contains(REFUSAL("riemann1", cases[k]), "only alone or as a branch");
    assert_contains(REFUSAL("riemann1", "initial.state=x < 1 ? left : 1"), "the other a number");
    assert_contains(REFUSAL("riemann1", "initial.state=1"), "where a state is needed");
    assert_near(initial_at(ACCEPT("shu_osher", "initial.state=((left))"), 0, 0).flow.rho, 5, 0);
}

TEST(test_nesting_is_limited) {
    assert_near(value_of(repeated("", "x > 5 ? 0 : ", 50, "7")), 7, 0);
    const char *const openers[] = {"(", "-", "abs(", "x^", "!", "x ? 0 : "};
    for (int k = 0; k < COUNT(openers); k++)
        assert_contains(formula_refusal(repeated("", openers[k], 51, "x")), "more than 50 deep");
}

TEST(test_the_longest_run_of_conditions_still_compiles) {
    assert_near(value_of(repeated("", "x < 10%1$d && ", 249, "1")), 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_operators_bind_as_in_mathematics),
        cmocka_unit_test(test_what_is_ambiguous_or_malformed_is_refused_with_its_cause),
        cmocka_unit_test(test_a_state_stands_only_alone_or_as_a_branch),
        cmocka_unit_test(test_nesting_is_limited),
        cmocka_unit_test(test_the_longest_run_of_conditions_still_compiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
