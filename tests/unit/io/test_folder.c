#include "scratch.h"

#include "io/folder.h"

#define CHECKPOINTS "checkpoint_00000010.h5 checkpoint_00000020.h5 checkpoint_00000030.h5 "

/* Each file holds its own name. */
static scratch_text folder_with(const char *names) {
    const scratch_text folder = scratch_new();
    path list = path_of("%s", names);
    for (const char *name = strtok(list.text, " "); name; name = strtok(NULL, " "))
        scratch_write(folder.text, name, name);
    return folder;
}

static scratch_text whole_run(void) {
    return folder_with(CHECKPOINTS "history.csv last_good.h5 notes snapshot_0000.h5 "
                                   "snapshot_0001.h5 snapshot_0002.h5.tmp7 summary.json");
}

TEST(test_only_names_that_a_run_writes_are_its_files) {
    static const char *const foreign[] = {"snapshot_.h5",
                                          "snapshot_12.h5",
                                          "snapshot_-001.h5",
                                          "snapshot_+001.h5",
                                          "snapshot_00001.h5",
                                          "history.csv.tmp",
                                          "history.csv.damaged",
                                          "history.csv2",
                                          "exact.h5",
                                          "STOP",
                                          "checkpoint_99999999999999999999.h5"};
    run_file file;
    for (int k = 0; k < COUNT(foreign); k++)
        assert_false(run_file_parse(foreign[k], &file));
    assert_true(run_file_parse("snapshot_12345.h5", &file));
    assert_true(file.kind == FILE_SNAPSHOT && file.number == 12345 && file.condition == FILE_WHOLE);
    assert_true(run_file_parse("checkpoint_00000007.h5.tmp12.locktest.0", &file));
    assert_true(file.kind == FILE_CHECKPOINT && file.condition == FILE_UNFINISHED);
}

TEST(test_clearing_spares_the_users_files) {
    const scratch_text folder = whole_run();
    assert_int_equal(folder_clear(folder.text, NULL), RAP_OK);
    assert_listing(folder.text, "notes ");
    scratch_remove(folder.text);
}

TEST(test_only_whole_checkpoints_count_as_kept_or_newest) {
    const scratch_text folder =
        folder_with(CHECKPOINTS "checkpoint_00000040.h5.damaged checkpoint_00000050.h5.tmp7");
    int64_t number = 0;
    assert_int_equal(folder_newest(folder.text, FILE_CHECKPOINT, 99, &number, NULL), RAP_OK);
    assert_int_equal(number, 30);
    assert_int_equal(folder_newest(folder.text, FILE_CHECKPOINT, 30, &number, NULL), RAP_OK);
    assert_int_equal(number, 20);
    assert_int_equal(folder_keep_checkpoints(folder.text, 2, NULL), RAP_OK);
    assert_listing(folder.text, "checkpoint_00000020.h5 checkpoint_00000030.h5 "
                                "checkpoint_00000040.h5.damaged checkpoint_00000050.h5.tmp7 ");
    scratch_remove(folder.text);
}

TEST(test_unfinished_files_alone_are_no_run) {
    const scratch_text folder = folder_with("notes snapshot_0000.h5.tmp7");
    bool holds = true;
    assert_true(folder_holds_run(folder.text, &holds, NULL) == RAP_OK && !holds);
    scratch_write(folder.text, "history.csv", "");
    assert_true(folder_holds_run(folder.text, &holds, NULL) == RAP_OK && holds);
    scratch_remove(folder.text);
}

TEST(test_rewinding_removes_later_snapshots_and_marks_later_checkpoints) {
    const scratch_text folder = whole_run();
    assert_int_equal(folder_rewind(folder.text, 20, 1, NULL, NULL), RAP_OK);
    assert_listing(folder.text, "checkpoint_00000010.h5 checkpoint_00000020.h5 "
                                "checkpoint_00000030.h5.damaged history.csv notes "
                                "snapshot_0000.h5 ");
    scratch_remove(folder.text);
}

TEST(test_rewinding_can_keep_all_that_it_supersedes) {
    const scratch_text folder = whole_run();
    path first;
    path second;
    assert_int_equal(folder_rewind(folder.text, 20, 1, &first, NULL), RAP_OK);
    assert_int_equal(folder_rewind(folder.text, 10, 1, &second, NULL), RAP_OK);
    assert_listing(folder.text, "checkpoint_00000010.h5 history.csv notes snapshot_0000.h5 "
                                "superseded_1 superseded_2 ");
    assert_listing(first.text, "checkpoint_00000030.h5 history.csv last_good.h5 "
                               "snapshot_0001.h5 summary.json ");
    assert_holds(first.text, "history.csv", "history.csv");
    scratch_remove(first.text);
    scratch_remove(second.text);
    scratch_remove(folder.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_only_names_that_a_run_writes_are_its_files),
        cmocka_unit_test(test_clearing_spares_the_users_files),
        cmocka_unit_test(test_only_whole_checkpoints_count_as_kept_or_newest),
        cmocka_unit_test(test_unfinished_files_alone_are_no_run),
        cmocka_unit_test(test_rewinding_removes_later_snapshots_and_marks_later_checkpoints),
        cmocka_unit_test(test_rewinding_can_keep_all_that_it_supersedes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
