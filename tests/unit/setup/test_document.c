#include "parsing.h"

TEST(test_the_resolved_text_has_the_defaults_but_no_layout_of_ranks) {
    const setup *s =
        ACCEPT(BASE "[parallel]\nranks_x = 2\n", "parallel.ranks_y=3", "time.wall_limit=1:00:00");
    assert_contains(s->text, "\n[scheme]\nweno = aoi\n");
    assert_contains(s->text, "wall_limit = 3600\n");
    assert_contains(s->text, "dir = \"runs/test\"\n");
    assert_null(strstr(s->text, "ranks"));
    assert_int_equal(ACCEPT(s->text)->ranks[AXIS_X], 0);
}

TEST(test_the_resolved_text_keeps_every_bit_of_a_number) {
    const setup *s =
        ACCEPT(BASE, "initial.rho=0.30000000000000004", "initial.vx=1 - 1e-3", "mesh.xmax=1/3");
    const setup *again = ACCEPT(s->text);
    assert_near(initial_at(again, 0, 0).flow.rho, 0.30000000000000004, 0);
    assert_near(initial_at(again, 0, 0).flow.ux, initial_at(s, 0, 0).flow.ux, 0);
    assert_near(again->mesh.max[AXIS_X], 1. / 3, 0);
}

TEST(test_the_number_of_keys_is_limited) {
    const setup *s = ACCEPT(repeated(BASE "[constants]\n", "a%1$d = 1\n", 998, ""));
    assert_string_equal(ACCEPT(s->text)->text, s->text);
    assert_string_equal(
        REFUSAL(repeated(BASE "[constants]\n", "a%1$d = 1\n", 50000, "")),
        "test.ini:1007: a setup may have at most 1000 keys in states, [constants] and [let]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_resolved_text_has_the_defaults_but_no_layout_of_ranks),
        cmocka_unit_test(test_the_resolved_text_keeps_every_bit_of_a_number),
        cmocka_unit_test(test_the_number_of_keys_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
