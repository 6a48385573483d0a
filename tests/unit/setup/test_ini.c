#include "parsing.h"

#define CLEAN                                                                                      \
    "[mesh]\nnx = 8\n[eos]\ntype = tm\n[time]\nend = 0.001\n[initial]\nrho = 1 + sin(x)^2\nvx = "  \
    "-0.5\np = 1\n"

static void assert_reads_as_clean(const char *bytes, size_t size) {
    const setup *clean = ACCEPT(CLEAN);
    assert_string_equal(accept_bytes(bytes, size)->text, clean->text);
}

TEST(test_forms_that_people_type_give_the_clean_result) {
    const char *const forms[] = {
        "\xef\xbb\xbf" CLEAN,
        "# caf\xe9 \x96 Latin-1\n; more\n" CLEAN "\n\n   \n",
        "[mesh]\r\nnx=8\r\n[eos]\r\ntype=tm\r\n[time]\r\nend=1e-3\r\n[initial]\r\nrho=1+sin(x)^"
        "2\r\nvx=-.5\r\np=1",
        "  [ MESH ] # cells\n\tNX\t=\t8.0\n[Eos]\n    Type = Taub-Mathews\n[TIME]\n  End = 1D-3\n"
        "[initial];c\n  RHO = 1 + SIN (X)**2\n    Vx = \u22120.5\n      P = 1\n",
        "[mesh]\nnx = \"8\" # \"quoted\"\n[eos]\ntype = 'tm';it's\n[time]\nend: \u201c0.001\u201d\n"
        "[initial]\nrho = 1 + sin(x)^2#\xb5\nvx\u00a0=\u00a0-0.5 ; vx = 0\np = 1;\n",
        "[initial]\np = 1\n[time]\nend = 0.001\n[initial]\nvx = -0.5\nrho = 1 + "
        "sin(x)^2\n[output]\n"
        "[eos]\ntype = tm\n[mesh]\nnx = 8\n"};
    for (int k = 0; k < COUNT(forms); k++)
        assert_reads_as_clean(forms[k], strlen(forms[k]));
}

TEST(test_utf16_gives_the_clean_result) {
    for (size_t high = 0; high < 2; high++) {
        char wide[2 * sizeof CLEAN] = {0};
        wide[high] = '\xfe';
        wide[1 - high] = '\xff';
        for (size_t k = 0; k < sizeof CLEAN - 1; k++)
            wide[2 * k + 3 - high] = CLEAN[k];
        assert_reads_as_clean(wide, sizeof wide);
    }
}

TEST(test_long_lines_are_read_whole) {
    const char *text = repeated(CLEAN "# ", "vy = 0.5 ", 10000, "\n");
    assert_reads_as_clean(text, strlen(text));
    assert_near(ACCEPT(repeated(BASE "[mesh]\nxmax", " ", 5000, "= 2\n"))->mesh.max[AXIS_X], 2, 0);
    assert_near(ACCEPT(repeated(BASE "[mesh]\nxmax = 1", "    + 1", 300, ""))->mesh.max[AXIS_X],
                301, 0);
}

TEST(test_a_path_keeps_its_case_and_its_signs) {
    const char *const cases[][2] = {{"Runs/#1;a=b # note", "Runs/#1;a=b"},
                                    {"\" a # \"\"b\"\" \" ; c", " a # \"b\" "},
                                    {"it's \u00e9 & <50%%> \u2212", "it's \u00e9 & <50%> \u2212"}};
    for (int k = 0; k < COUNT(cases); k++) {
        const setup *s = ACCEPT(repeated(BASE "[output]\ndir = ", cases[k][0], 1, "\n"));
        assert_string_equal(s->output.dir, cases[k][1]);
        assert_string_equal(ACCEPT(s->text)->output.dir, cases[k][1]);
    }
}

TEST(test_a_malformed_line_is_refused_with_its_number) {
    const char *const cases[][2] = {
        {BASE "P = 2\n", "test.ini:8: duplicate key \"p\" in [initial]; it was given on line 7"},
        {BASE "[mesh]\nnx = 8\n", "test.ini:9: duplicate key \"nx\""},
        {BASE "vx 0.5\n", "test.ini:8: expected \"key = value\""},
        {BASE "   + 0.5\n", "test.ini:8: expected \"key = value\""},
        {BASE "= 1\n", "test.ini:8: expected \"key = value\""},
        {BASE "vx = # none\n", "test.ini:8: initial.vx: the value is missing"},
        {BASE "vx = \"0.5\n", "test.ini:8: initial.vx: the quote is not closed"},
        {BASE "vx = \"0.5\" 2\n", "test.ini:8: initial.vx: only a comment may follow"},
        {BASE "vx = 0.1; vy = 0.2\n", "test.ini:8: initial.vx: ; opens a comment"},
        {BASE "[eos\ngamma = 2\n", "test.ini:8: the heading \"[eos\" has no closing ]"},
        {BASE "[eos] gamma = 2\n", "test.ini:8: only a comment may follow a heading"},
        {BASE "[outptu]\n", "test.ini:8: unknown section [outptu]"},
        {"ny = 2\n" BASE, "test.ini:1: \"ny\" comes before any [section]"}};
    for (int k = 0; k < COUNT(cases); k++) {
        assert_contains(REFUSAL(cases[k][0]), cases[k][1]);
        assert_int_equal(count_lines(REFUSAL(cases[k][0])), 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_forms_that_people_type_give_the_clean_result),
        cmocka_unit_test(test_utf16_gives_the_clean_result),
        cmocka_unit_test(test_long_lines_are_read_whole),
        cmocka_unit_test(test_a_path_keeps_its_case_and_its_signs),
        cmocka_unit_test(test_a_malformed_line_is_refused_with_its_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
