#include "parsing.h"
#include "setup/faults.h"

static faults found;
static rap_error error;

TEST(test_faults_come_in_the_order_of_their_lines) {
    found = (faults){0};
    assert_int_equal(faults_report(&found, "a.ini", &error), RAP_OK);
    fault(&found, LINE_OVERRIDE, "fifth");
    fault(&found, 9, "second");
    fault(&found, LINE_NONE, "fourth");
    fault(&found, 9, "third");
    fault(&found, 2, "%s", "first\n\xff");
    assert_int_equal(faults_report(&found, "a.ini", &error), RAP_BAD_INPUT);
    assert_string_equal(error.message, "a.ini:2: first??\na.ini:9: second\na.ini:9: third\n"
                                       "a.ini: fourth\noverride: fifth");
}

TEST(test_faults_that_do_not_fit_are_counted) {
    for (int width = 1; width < 600; width += 300) {
        found = (faults){0};
        for (int line = 500; line > 0; line--)
            fault(&found, line, "%*d", width, line);
        faults_report(&found, "a.ini", &error);
        char tail[32];
        snprintf(tail, sizeof tail, "\nand %d more", 500 - (count_lines(error.message) - 1));
        assert_contains(error.message, tail);
        assert_memory_equal(error.message, "a.ini:1: ", 9);
    }
}

TEST(test_lack_of_memory_is_a_failure_and_not_bad_input) {
    found = (faults){0};
    assert_null(fault_if_null(&found, NULL));
    assert_int_equal(faults_report(&found, "a.ini", &error), RAP_FAILED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_faults_come_in_the_order_of_their_lines),
        cmocka_unit_test(test_faults_that_do_not_fit_are_counted),
        cmocka_unit_test(test_lack_of_memory_is_a_failure_and_not_bad_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
