/* What reaches the disk in which order, and what is left when the disk fails. The linker's --wrap
 * puts this file between the layer and the system. */
#include "scratch.h"

#include "io/folder.h"
#include "io/record.h"
#include "io/series.h"
#include "io/text_file.h"

#include <errno.h>
#include <sys/stat.h>

static struct {
    char calls[256];  /* "file", "folder" for each sync, "rename", or the name removed */
    int file_error;   /* of a file's sync */
    int folder_error; /* of a folder's */
    off_t size_limit; /* no file grows past it; 0 for none */
    size_t bytes;     /* written so far */
} disk;

static void note(const char *call) {
    const size_t used = strlen(disk.calls);
    (void)snprintf(disk.calls + used, sizeof disk.calls - used, "%s ", call);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
int __real_rename(const char *from, const char *to);
int __wrap_rename(const char *from, const char *to);
int __wrap_rename(const char *from, const char *to) {
    note("rename");
    return __real_rename(from, to);
}

int __real_unlink(const char *file);
int __wrap_unlink(const char *file);
int __wrap_unlink(const char *file) {
    note(strrchr(file, '/') + 1);
    return __real_unlink(file);
}

int __wrap_fsync(int descriptor);
int __wrap_fsync(int descriptor) {
    struct stat info;
    assert_int_equal(fstat(descriptor, &info), 0);
    note(S_ISDIR(info.st_mode) ? "folder" : "file");
    errno = S_ISDIR(info.st_mode) ? disk.folder_error : disk.file_error;
    return errno ? -1 : 0;
}

/* Takes at most 100 bytes at a time, as a system may. */
ssize_t __real_pwrite64(int descriptor, const void *bytes, size_t size, off_t place);
ssize_t __wrap_pwrite64(int descriptor, const void *bytes, size_t size, off_t place);
ssize_t __wrap_pwrite64(int descriptor, const void *bytes, size_t size, off_t place) {
    const off_t space = disk.size_limit ? disk.size_limit - place : 100;
    errno = ENOSPC;
    if (space <= 0)
        return -1;
    size = size < (size_t)space ? size : (size_t)space;
    disk.bytes += size;
    return __real_pwrite64(descriptor, bytes, size, place);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void mend_disk(void) {
    memset(&disk, 0, sizeof disk);
}

static rap_status replace(const char *folder, const char *text, rap_error *error) {
    const path file = path_in(folder, "note");
    text_file out;
    TRY(text_file_begin(&out, error));
    text_file_print(&out, "%s", text);
    return text_file_replace(&out, file.text, error);
}

static rap_status append_step(const char *folder, int64_t step) {
    return history_append(folder, (item[]){COUNT_ITEM("step", step), {0}}, NULL);
}

TEST(test_a_file_is_synced_before_it_gets_its_name_and_its_folder_after) {
    const scratch_text folder = scratch_new();
    mend_disk();
    assert_int_equal(replace(folder.text, "new", NULL), RAP_OK);
    assert_string_equal(disk.calls, "file rename folder ");
    scratch_remove(folder.text);
}

TEST(test_a_file_that_cannot_be_written_or_synced_leaves_the_old_one_alone) {
    const scratch_text folder = scratch_new();
    mend_disk();
    assert_int_equal(replace(folder.text, "old", NULL), RAP_OK);
    rap_error error;
    disk.file_error = EIO;
    assert_int_equal(replace(folder.text, "new", &error), RAP_FAILED);
    assert_non_null(strstr(error.message, strerror(EIO)));
    mend_disk();
    disk.size_limit = 2;
    assert_int_equal(replace(folder.text, "new", &error), RAP_FAILED);
    assert_non_null(strstr(error.message, strerror(ENOSPC)));
    assert_listing(folder.text, "note ");
    assert_holds(folder.text, "note", "old");
    scratch_remove(folder.text);
}

TEST(test_a_file_system_may_lack_syncs_but_not_fail_them) {
    const scratch_text folder = scratch_new();
    const int lacks[] = {EINVAL, ENOSYS, EOPNOTSUPP, 524};
    mend_disk();
    for (int k = 0; k < COUNT(lacks); k++) {
        disk.folder_error = lacks[k];
        assert_int_equal(replace(folder.text, "new", NULL), RAP_OK);
    }
    disk.folder_error = EIO;
    assert_int_equal(replace(folder.text, "new", NULL), RAP_FAILED);
    scratch_remove(folder.text);
}

TEST(test_the_history_keeps_whole_rows_and_syncs_when_asked) {
    const scratch_text folder = scratch_new();
    mend_disk();
    assert_int_equal(append_step(folder.text, 1), RAP_OK);
    mend_disk();
    disk.size_limit = 9;
    assert_int_equal(append_step(folder.text, 1000), RAP_FAILED);
    assert_holds(folder.text, "history.csv", "step\n1\n");
    assert_int_equal(history_sync(folder.text, NULL), RAP_OK);
    assert_string_equal(disk.calls, "file ");
    scratch_remove(folder.text);
}

/* So a run that is killed meanwhile neither reads as finished nor resumes without its snapshots. */
TEST(test_clearing_removes_the_summary_first_and_then_the_checkpoints) {
    const scratch_text folder = scratch_new();
    const char *names[] = {"snapshot_0000.h5", "checkpoint_00000001.h5", "summary.json"};
    for (int k = 0; k < COUNT(names); k++)
        scratch_write(folder.text, names[k], "");
    mend_disk();
    assert_int_equal(folder_clear(folder.text, NULL), RAP_OK);
    assert_string_equal(disk.calls, "summary.json checkpoint_00000001.h5 snapshot_0000.h5 ");
    scratch_remove(folder.text);
}

static rap_status extend(series *list, const setup *s) {
    mend_disk();
    TRY(series_add(list, (int64_t)list->count, (snapshot_header){.time = 1}, NULL));
    return series_write(list, s, NULL);
}

TEST(test_the_hundredth_entry_of_the_series_costs_what_the_second_did) {
    scratch_text folder = scratch_new();
    const setup s = {.mesh.cells = {3, 2}, .output.dir = folder.text};
    series list = {0};
    size_t second = 0;
    while (list.count < 100) {
        assert_int_equal(extend(&list, &s), RAP_OK);
        second = list.count == 2 ? disk.bytes : second;
    }
    assert_int_equal(disk.bytes, second);
    assert_string_equal(disk.calls, "file ");
    free(list.entries);
    scratch_remove(folder.text);
}

TEST(test_the_series_is_the_same_however_it_came_about) {
    scratch_text folder = scratch_new();
    const setup s = {.mesh.cells = {3, 2}, .output.dir = folder.text};
    series list = {0};
    assert_int_equal(extend(&list, &s), RAP_OK);
    const scratch_text one = scratch_read(folder.text, "snapshots.xmf");

    assert_int_equal(series_add(&list, 1, (snapshot_header){.time = 2}, NULL), RAP_OK);
    disk.size_limit = (off_t)strlen(one.text) + 10;
    assert_int_equal(series_write(&list, &s, NULL), RAP_FAILED);
    assert_holds(folder.text, "snapshots.xmf", one.text);
    mend_disk();
    assert_int_equal(series_write(&list, &s, NULL), RAP_OK);
    const scratch_text two = scratch_read(folder.text, "snapshots.xmf");
    assert_non_null(strstr(two.text, "\"2DRectMesh\" Dimensions=\"3 4\""));
    assert_non_null(strstr(two.text, "snapshot_0001.h5:/lorentz"));

    scratch_write(folder.text, "snapshots.xmf", "edited");
    assert_int_equal(series_write(&list, &s, NULL), RAP_OK);
    assert_holds(folder.text, "snapshots.xmf", two.text);
    free(list.entries);
    assert_int_equal(series_write(&(series){0}, &s, NULL), RAP_OK);
    assert_listing(folder.text, "");
    scratch_remove(folder.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_file_is_synced_before_it_gets_its_name_and_its_folder_after),
        cmocka_unit_test(test_a_file_that_cannot_be_written_or_synced_leaves_the_old_one_alone),
        cmocka_unit_test(test_a_file_system_may_lack_syncs_but_not_fail_them),
        cmocka_unit_test(test_the_history_keeps_whole_rows_and_syncs_when_asked),
        cmocka_unit_test(test_clearing_removes_the_summary_first_and_then_the_checkpoints),
        cmocka_unit_test(test_the_hundredth_entry_of_the_series_costs_what_the_second_did),
        cmocka_unit_test(test_the_series_is_the_same_however_it_came_about),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
