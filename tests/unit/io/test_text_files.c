#include "scratch.h"

#include "io/folder.h"
#include "io/record.h"
#include "io/series.h"

#include <locale.h>

static const item COLUMNS[] = {{.name = "step"}, {.name = "time"}, {0}};

static void append_row(const char *folder, int64_t step, double time) {
    const item row[] = {COUNT_ITEM("step", step), NUMBER_ITEM("time", time), {0}};
    assert_int_equal(history_append(folder, row, NULL), RAP_OK);
}

TEST(test_history_rewinds_to_a_step_and_drops_a_torn_line) {
    const scratch_text folder = scratch_new();
    append_row(folder.text, 0, 0);
    append_row(folder.text, 10, 0.5);
    FILE *stream = scratch_open(folder.text, "history.csv", "a");
    (void)fputs("20,1.2", stream);
    (void)fclose(stream);
    assert_int_equal(history_rewind(folder.text, COLUMNS, 30, NULL), RAP_OK);
    assert_holds(folder.text, "history.csv", "step,time\n0,0\n10,0.5\n");
    assert_int_equal(history_rewind(folder.text, COLUMNS, 9, NULL), RAP_OK);
    append_row(folder.text, 5, 0.25);
    assert_holds(folder.text, "history.csv", "step,time\n0,0\n5,0.25\n");
    scratch_remove(folder.text);
}

TEST(test_a_history_gains_later_columns_and_is_never_continued_under_other_names) {
    const scratch_text folder = scratch_new();
    for (int step = 0; step < 3; step++)
        append_row(folder.text, step, 0.5 * step);
    const item more[] = {{.name = "step"}, {.name = "time"}, {.name = "a"}, {.name = "b"}, {0}};
    const item others[] = {{.name = "step"}, {.name = "time"}, {.name = "ab"}, {.name = "b"}, {0}};
    bool intact = false;
    for (int turn = 0; turn < 2; turn++) {
        assert_int_equal(history_is_intact(folder.text, more, 1, &intact, NULL), RAP_OK);
        assert_true(intact);
        assert_int_equal(history_rewind(folder.text, more, 1, NULL), RAP_OK);
        assert_holds(folder.text, "history.csv", "step,time,a,b\n0,0,nan,nan\n1,0.5,nan,nan\n");
    }
    for (int turn = 0; turn < 2; turn++) {
        assert_int_equal(history_is_intact(folder.text, turn ? others : COLUMNS, 1, &intact, NULL),
                         RAP_OK);
        assert_false(intact);
    }
    append_row(folder.text, 2, 1);
    assert_int_equal(history_is_intact(folder.text, more, 2, &intact, NULL), RAP_OK);
    assert_false(intact);
    scratch_remove(folder.text);
}

TEST(test_summary_is_json_for_any_bytes_and_numbers) {
    const scratch_text folder = scratch_new();
    const item inner[] = {NUMBER_ITEM("a", NAN), NUMBER_ITEM("b", -INFINITY), {0}};
    /* UTF-8 of two and four bytes, then Latin-1, a surrogate, and a character cut short. */
    const item items[] = {TEXT_ITEM("text", "\"\\\n%s é😀 \xe9 \xed\xa0\x80 \xe2\x82"),
                          GROUP_ITEM("group", inner),
                          {0}};
    assert_int_equal(summary_write(folder.text, items, NULL), RAP_OK);
    assert_holds(folder.text, "summary.json",
                 "{\n  \"text\": \"\\\"\\\\\\u000a%s é😀 \\u00e9 \\u00ed\\u00a0\\u0080 "
                 "\\u00e2\\u0082\",\n  \"group\": {\n    \"a\": null,\n    \"b\": null\n  }\n}\n");
    scratch_remove(folder.text);
}

TEST(test_a_decimal_comma_in_the_host_program_changes_no_file) {
    if (!setlocale(LC_NUMERIC, "comma"))
        skip();
    scratch_text folder = scratch_new();
    append_row(folder.text, 1, 0.5);
    assert_holds(folder.text, "history.csv", "step,time\n1,0.5\n");

    const item items[] = {
        TEXT_ITEM("status", "stopped"), NUMBER_ITEM("time", 1.5), COUNT_ITEM("steps", 7), {0}};
    assert_int_equal(summary_write(folder.text, items, NULL), RAP_OK);
    assert_holds(folder.text, "summary.json",
                 "{\n  \"status\": \"stopped\",\n  \"time\": 1.5,\n  \"steps\": 7\n}\n");
    summary_outcome outcome;
    assert_true(summary_read(folder.text, &outcome));
    assert_near(outcome.time, 1.5, 0);

    const setup s = {.mesh.cells = {3, 2}, .output.dir = folder.text};
    series list = {.entries = &(series_entry){.header.time = 0.25}, .count = 1};
    assert_int_equal(series_write(&list, &s, NULL), RAP_OK);
    const scratch_text xml = scratch_read(folder.text, "snapshots.xmf");
    assert_non_null(strstr(xml.text, "<Time Value=\"0.25\"/>"));

    assert_string_equal(localeconv()->decimal_point, ",");
    assert_non_null(setlocale(LC_NUMERIC, "C"));
    scratch_remove(folder.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_history_rewinds_to_a_step_and_drops_a_torn_line),
        cmocka_unit_test(
            test_a_history_gains_later_columns_and_is_never_continued_under_other_names),
        cmocka_unit_test(test_summary_is_json_for_any_bytes_and_numbers),
        cmocka_unit_test(test_a_decimal_comma_in_the_host_program_changes_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
