#include "parsing.h"

#include <locale.h>

TEST(test_a_decimal_comma_in_the_host_program_changes_nothing) {
    const setup *plain = ACCEPT("jet_cold", "time.wall_limit=0:00:01.5", "mesh.ny=1500");
    /* meson.build makes this locale where there is a localedef. */
    if (!setlocale(LC_NUMERIC, "comma"))
        skip();
    assert_string_equal(localeconv()->decimal_point, ",");
    const setup *local = ACCEPT("jet_cold", "time.wall_limit=0:00:01.5", "mesh.ny=1500");
    assert_string_equal(local->text, plain->text);
    assert_near(initial_at(local, 0, 0).flow.p, initial_at(plain, 0, 0).flow.p, 0);
    assert_near(value_of("x < 2.5 && y > 0.5 ? max(1,2.25) : 0"), 2.25, 0);
    assert_contains(REFUSAL(BASE, "scheme.cfl=0,4"), "write 1.5");
    assert_contains(REFUSAL(BASE, "scheme.cfl=0.75"),
                    "is 0.75; it must be above 0 and at most 0.5");
    assert_string_equal(localeconv()->decimal_point, ",");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_decimal_comma_in_the_host_program_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
