#include "parsing.h"
#include "setup/functions.h"
#include "setup/keys.h"
#include "setup/reference.h"
#include "setup/shipped.h"

/* The tests run in the root of the source tree. */
static const char *manual(void) {
    static char text[1 << 16];
    FILE *file = fopen("docs/setup.md", "r");
    assert_non_null(file);
    assert_in_range(fread(text, 1, sizeof text - 1, file), 1, sizeof text - 2);
    fclose(file);
    return text;
}

TEST(test_the_manual_holds_the_table_of_keys) {
    char *table = key_reference(REFERENCE_MARKDOWN);
    const char *found = strstr(manual(), table);
    if (!found)
        fail_msg("paste the output of `rapidity keys --markdown` into docs/setup.md");
    else
        assert_memory_equal(found + strlen(table), "\n## ", 4);
    free(table);
}

TEST(test_the_manual_names_every_function_and_shipped_setup) {
    for (const function *f = functions; f->name; f++)
        assert_contains(manual(), repeated("`", f->name, 1, "`"));
    for (const shipped_setup *s = shipped_setups; s->name; s++)
        assert_contains(manual(), repeated("`", s->name, 1, "`"));
}

TEST(test_the_plain_listing_has_every_key) {
    char *text = key_reference(REFERENCE_PLAIN);
    for (const key *k = keys; k->section; k++) {
        assert_contains(text, repeated("[", k->section, 1, "]\n"));
        assert_contains(text, repeated("\n  ", k->name, 1, " "));
        assert_contains(text, k->help);
    }
    assert_contains(text, "a number, above 1 and at most 2 (default: 5/3)\n");
    assert_contains(text, "a number, at least 0 (required); may change on resume\n");
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_manual_holds_the_table_of_keys),
        cmocka_unit_test(test_the_manual_names_every_function_and_shipped_setup),
        cmocka_unit_test(test_the_plain_listing_has_every_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
