/* The linker's --wrap puts this file between the writer and the calls that it must make. */
#include "grid/parallel.h"
#include "sample.h"
#include "scratch.h"

#include <hdf5.h>

typedef rap_status sample_writer(const setup *s, const char *file, rap_error *error);

/* When the writer next closes a file, the byte at `place` in `file` changes. */
static struct {
    bool due;
    path file;
    off_t place;
} damage;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
herr_t __real_H5Fclose(hid_t file);
herr_t __wrap_H5Fclose(hid_t file);
herr_t __wrap_H5Fclose(hid_t file) {
    const herr_t closed = __real_H5Fclose(file);
    if (damage.due)
        scratch_flip(damage.file.text, damage.place);
    damage.due = false;
    return closed;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* A file that has been written well once. */
typedef struct {
    scratch_text folder;
    path file;
    setup *setup;
    sample_writer *write;
    char bytes[16384];
    size_t size;
} trial;

static size_t read_whole(const trial *t, char *bytes) {
    FILE *stream = scratch_open(t->folder.text, "sample.h5", "rb");
    const size_t size = fread(bytes, 1, sizeof t->bytes, stream);
    (void)fclose(stream);
    return size;
}

static trial trial_begin(sample_writer *write) {
    trial t = {.folder = scratch_new(), .setup = sample_setup(), .write = write};
    t.file = path_in(t.folder.text, "sample.h5");
    assert_int_equal(write(t.setup, t.file.text, NULL), RAP_OK);
    t.size = read_whole(&t, t.bytes);
    return t;
}

static void trial_end(trial *t) {
    setup_free(t->setup);
    scratch_remove(t->folder.text);
}

/* Writes the file again, onto a disk that changes a byte. A refusal must leave the good one. */
static bool is_refused(const trial *t, size_t place, rap_error *error) {
    damage.due = true;
    damage.file = path_temporary(t->file.text);
    damage.place = (off_t)place;
    if (t->write(t->setup, t->file.text, error) != RAP_FAILED)
        return false;
    char now[sizeof t->bytes];
    assert_int_equal(read_whole(t, now), t->size);
    assert_memory_equal(now, t->bytes, t->size);
    assert_false(file_exists(damage.file.text));
    return true;
}

static void assert_guarded(const trial *t, const void *value, size_t size, const char *name) {
    const char *found = memmem(t->bytes, t->size, value, size);
    assert_non_null(found);
    rap_error error;
    assert_true(is_refused(t, (size_t)(found - t->bytes), &error));
    assert_non_null(strstr(error.message, "does not read back as written"));
    assert_non_null(strstr(error.message, name));
}

static void assert_fields_guarded(const trial *t, const char *const *names, int count) {
    for (int index = 0; index < count; index++)
        assert_guarded(t, &(double){sample_value(index, CELLS - 1)}, sizeof(double), names[index]);
    assert_guarded(t, &SAMPLE_TIME, sizeof SAMPLE_TIME, "");
    assert_guarded(t, t->setup->text, strlen(t->setup->text), "");
}

TEST(test_a_snapshot_that_loses_any_value_is_refused) {
    trial t = trial_begin(sample_snapshot);
    const char *names[] = {"\"rho\"", "\"vx\"", "\"vy\"", "\"p\"", "lorentz", "tracers/dye"};
    assert_fields_guarded(&t, names, COUNT(names));
    assert_guarded(&t, (double[]){4.5, 5.5}, 2 * sizeof(double), "\"x\"");
    assert_guarded(&t, (double[]){17.5, 18.5}, 2 * sizeof(double), "\"y\"");
    assert_guarded(&t, (double[]){5, 6}, 2 * sizeof(double), "\"xf\"");
    assert_guarded(&t, (double[]){18, 19}, 2 * sizeof(double), "\"yf\"");
    trial_end(&t);
}

TEST(test_a_checkpoint_that_loses_any_value_is_refused) {
    trial t = trial_begin(sample_checkpoint);
    const char *names[] = {"\"D\"", "\"mx\"", "\"my\"", "\"E\"", "tracers/dye"};
    assert_fields_guarded(&t, names, COUNT(names));
    trial_end(&t);
}

/* HDF5 keeps an attribute of over 4 KiB apart, where none of its own checksums covers it. */
TEST(test_a_long_setup_is_compared_too) {
    trial t = trial_begin(sample_snapshot);
    char *parsed = t.setup->text;
    char text[6000] = "";
    memset(text, 'a', sizeof text - 1);
    t.setup->text = text;
    assert_int_equal(sample_snapshot(t.setup, t.file.text, NULL), RAP_OK);
    t.size = read_whole(&t, t.bytes);
    assert_guarded(&t, text, sizeof text, "\"setup\"");
    t.setup->text = parsed;
    trial_end(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_snapshot_that_loses_any_value_is_refused),
        cmocka_unit_test(test_a_checkpoint_that_loses_any_value_is_refused),
        cmocka_unit_test(test_a_long_setup_is_compared_too),
    };
    RUN_ON_ALL_RANKS(tests);
}
