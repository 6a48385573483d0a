#include "check.h"
#include "physics/find_root.h"

static double cube_minus(double x, const void *context) {
    return x * x * x - *(const double *)context;
}

static double step_at(double x, const void *context) {
    return x < *(const double *)context ? -1 : 1;
}

static double counted_exponential(double x, const void *context) {
    ++**(int *const *)context;
    return exp(x) - 2;
}

TEST(test_smooth_root_is_found_to_rounding_in_few_calls) {
    int calls = 0;
    int *const counter = &calls;
    assert_near(find_root(counted_exponential, &counter, -5, 5), M_LN2, 1e-15);
    assert_in_range(calls, 3, 14);
}

TEST(test_steps_and_multiple_roots_are_found) {
    assert_near(find_root(step_at, &(double){0.3}, -1e6, 1e6), 0.3, 1e-15);
    assert_near(find_root(cube_minus, &(double){0}, -1, 3), 0, 1e-15);
}

TEST(test_root_outside_the_bracket_gives_the_nearer_end) {
    assert_near(find_root(cube_minus, &(double){8}, 3, 4), 3, 0);
    assert_near(find_root(cube_minus, &(double){8}, 0, 1), 1, 0);
}

TEST(test_search_looks_ahead_for_a_bracket) {
    assert_relative(find_root_above(cube_minus, &(double){1e6}, 0, 7), 100, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_smooth_root_is_found_to_rounding_in_few_calls),
        cmocka_unit_test(test_steps_and_multiple_roots_are_found),
        cmocka_unit_test(test_root_outside_the_bracket_gives_the_nearer_end),
        cmocka_unit_test(test_search_looks_ahead_for_a_bracket),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
