#include "base/text.h"
#include "parsing.h"

static void assert_decodes(const char *bytes, size_t size, const char *expected) {
    char *text;
    assert_int_equal(text_decode(bytes, size, &text, NULL), RAP_OK);
    assert_string_equal(text_trim(text), expected);
    free(text);
}

#define DECODES(literal, expected) assert_decodes(literal, sizeof(literal) - 1, expected)

TEST(test_every_line_end_becomes_a_newline) {
    DECODES("a\r\nb\rc\nd\r\n\r\ne\x1a", "a\nb\nc\nd\n\ne");
}

TEST(test_wide_encodings_are_detected_with_or_without_a_mark) {
    DECODES("\xef\xbb\xbfz", "z");
    DECODES("\xff\xfez\0\xe9\0\x12\x22", "z\u00e9\u2212");
    DECODES("\xfe\xff\0z\0\xe9\x22\x12", "z\u00e9\u2212");
    DECODES("z\0\r\0\n\0y\0", "z\ny");
    DECODES("\0z\0y", "zy");
    DECODES("\xff\xfe\0\0z\0\0\0", "z");
    DECODES("\0\0\xfe\xff\0\0\0z", "z");
    DECODES("\xff\xfe\x3d\xd8\x80\xde", "\U0001f680");
}

TEST(test_binary_data_is_refused) {
    char *text;
    assert_int_equal(text_decode("\x89HDF\r\n\x1a\n", 8, &text, NULL), RAP_BAD_INPUT);
    assert_int_equal(text_decode("nx = 1\0 2", 9, &text, NULL), RAP_BAD_INPUT);
}

TEST(test_only_well_formed_utf8_is_printable) {
    assert_true(text_is_printable("a\t\u00e9\u2212\U0001f680"));
    const char *const bad[] = {"\xe9",     "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
                               "\xe2\x88", "\n",       "\x7f",         "\xc2\x85"};
    for (int k = 0; k < COUNT(bad); k++)
        assert_false(text_is_printable(bad[k]));
    char mixed[] = "caf\xe9 \u00e9\n";
    text_make_printable(mixed);
    assert_string_equal(mixed, "caf? \u00e9?");
}

TEST(test_typeset_signs_become_plain) {
    char text[] = "\u00a0 \u22122\u00d7\u03c0\u2009\u2264 X\u200b\t";
    text_make_plain(text);
    assert_string_equal(text, "-2*pi <= x");
}

TEST(test_only_quotes_round_the_whole_text_come_off) {
    const char *const cases[][2] = {
        {"\"a b\"", "a b"},   {"'it''s'", "it's"}, {"\u201cz\u201d", "z"}, {"\"a\" b", "\"a\" b"},
        {"\"open", "\"open"}, {"\"\"\"\"", "\""},  {"it's", "it's"}};
    for (int k = 0; k < COUNT(cases); k++) {
        char text[32] = "";
        text_append(text, sizeof text, "%s", cases[k][0]);
        text_unquote(text);
        assert_string_equal(text, cases[k][1]);
    }
}

TEST(test_numbers_are_read_as_c_and_fortran_write_them) {
    const struct {
        const char *text;
        size_t length;
        double value;
    } cases[] = {{"1d-3", 4, 1e-3}, {".5x", 2, 0.5}, {"2.", 2, 2},       {"1.e+2", 5, 100},
                 {"3e", 1, 3},      {"0x10", 1, 0},  {"0.0e-999", 8, 0}, {"007", 3, 7}};
    double value;
    for (int k = 0; k < COUNT(cases); k++) {
        assert_int_equal(number_read(cases[k].text, &value), cases[k].length);
        assert_near(value, cases[k].value, 0);
    }
    assert_int_equal(number_read(".", &value), 0);
    assert_true(number_read("1e999", &value) == 5 && isnan(value));
    assert_true(number_read("1e-999", &value) == 6 && isnan(value));
}

TEST(test_written_numbers_read_back_to_the_bit) {
    uint64_t seed = 1;
    for (int k = 0; k < 2000; k++) {
        const double value = random_log_uniform(&seed, 1e-320, 1e308);
        assert_near(strtod(number_write(value).digits, NULL), value, 0);
    }
    assert_string_equal(number_write(0.1).digits, "0.1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_line_end_becomes_a_newline),
        cmocka_unit_test(test_wide_encodings_are_detected_with_or_without_a_mark),
        cmocka_unit_test(test_binary_data_is_refused),
        cmocka_unit_test(test_only_well_formed_utf8_is_printable),
        cmocka_unit_test(test_typeset_signs_become_plain),
        cmocka_unit_test(test_only_quotes_round_the_whole_text_come_off),
        cmocka_unit_test(test_numbers_are_read_as_c_and_fortran_write_them),
        cmocka_unit_test(test_written_numbers_read_back_to_the_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
