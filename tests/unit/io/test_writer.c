/* The linker's --wrap puts this file between the writer and the calls that it must make. */
#include "grid/parallel.h"
#include "sample.h"
#include "scratch.h"

#include "io/coordinates.h"

#include <errno.h>
#include <time.h>

typedef rap_status sample_writer(const setup *s, const char *file, rap_error *error);

/* When the writer next closes a file, the byte at `place` in `file` changes. */
static struct {
    bool due;
    path file;
    off_t place;
} damage;

/* What the writer has asked of MPI-IO and of the disk. */
static struct {
    char name[256], stripes[16], sieving[16];
    bool existed;
    int opens, syncs, plain_syncs, collective_writes;
    off_t claimed;
} asked;

static int claim_error;
static const char *dropped_attribute;

int MPI_File_open(MPI_Comm comm, const char *name, int mode, MPI_Info hints, MPI_File *file) {
    if (mode & MPI_MODE_CREATE) {
        (void)snprintf(asked.name, sizeof asked.name, "%s", name);
        asked.opens++;
        asked.existed = file_exists(name);
        MPI_Info_get(hints, "striping_factor", sizeof asked.stripes - 1, asked.stripes, &(int){0});
        MPI_Info_get(hints, "romio_ds_write", sizeof asked.sieving - 1, asked.sieving, &(int){0});
    }
    return PMPI_File_open(comm, name, mode, hints, file);
}

int MPI_File_sync(MPI_File file) {
    asked.syncs++;
    return PMPI_File_sync(file);
}

int MPI_File_write_at_all(MPI_File file, MPI_Offset place, const void *values, int count,
                          MPI_Datatype type, MPI_Status *status) {
    asked.collective_writes++;
    return PMPI_File_write_at_all(file, place, values, count, type, status);
}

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

int __wrap_fallocate64(int descriptor, int mode, off_t place, off_t bytes);
int __wrap_fallocate64(int descriptor, int mode, off_t place, off_t bytes) {
    (void)descriptor;
    (void)mode;
    asked.claimed = place + bytes;
    errno = claim_error;
    return errno ? -1 : 0;
}

herr_t __real_H5Awrite(hid_t stored, hid_t type, const void *values);
herr_t __wrap_H5Awrite(hid_t stored, hid_t type, const void *values);
herr_t __wrap_H5Awrite(hid_t stored, hid_t type, const void *values) {
    char name[64];
    H5Aget_name(stored, sizeof name, name);
    const bool dropped = dropped_attribute && strcmp(name, dropped_attribute) == 0;
    return dropped ? 0 : __real_H5Awrite(stored, type, values);
}

int __wrap_fsync(int descriptor);
int __wrap_fsync(int descriptor) {
    (void)descriptor;
    asked.plain_syncs++;
    return 0;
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
    memset(&asked, 0, sizeof asked);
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
        assert_guarded(t, &(double){sample_value(index + (index >= FIELD_VZ), CELLS - 1)},
                       sizeof(double), names[index]);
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

TEST(test_an_attribute_with_another_value_is_refused) {
    trial t = trial_begin(sample_snapshot);
    const char *names[] = {"field_checksums", "format", "time"};
    for (int k = 0; k < COUNT(names); k++) {
        dropped_attribute = names[k];
        assert_int_equal(sample_snapshot(t.setup, t.file.text, NULL), RAP_FAILED);
    }
    dropped_attribute = NULL;
    trial_end(&t);
}

TEST(test_a_file_does_not_hold_the_time_of_day) {
    const uint32_t before = (uint32_t)time(NULL);
    trial t = trial_begin(sample_snapshot);
    for (uint32_t second = before; second <= (uint32_t)time(NULL); second++)
        assert_null(memmem(t.bytes, t.size, &second, sizeof second));
    trial_end(&t);
}

TEST(test_single_precision_holds_the_values_as_floats) {
    trial t = trial_begin(sample_snapshot);
    const grid g = sample_grid(t.setup);
    const field_lender lender = {.lend = sample_lend, .context = (double[CELLS]){0}};
    const snapshot_header header = {.precision = PRECISION_SINGLE};
    assert_int_equal(snapshot_write(&g, t.setup, t.file.text, header, lender, NULL), RAP_OK);
    const float last[] = {(float)sample_value(1, CELLS - 2), (float)sample_value(1, CELLS - 1)};
    assert_non_null(memmem(t.bytes, read_whole(&t, t.bytes), last, sizeof last));
    trial_end(&t);
}

TEST(test_each_coordinate_is_written_by_one_patch_alone) {
    const grid g = {.mesh = {.cells = {8, 6, 1}, .max = {8, 6, 1}},
                    .patch = {.first = {4, 0}, .cells = {4, 3, 1}}};
    const int counts[] = {4, 0, 5, 0};
    for (int index = 0; index < COUNT(counts); index++) {
        const coordinate c =
            coordinate_new(&g, (coordinate_id){.kind = index / 2, .axis = index % 2});
        assert_int_equal(c.block.count[0], counts[index]);
        free(c.values);
    }
}

TEST(test_hints_reach_mpi_io_before_the_file_exists) {
    (void)setenv("RAPIDITY_MPIIO_HINTS", " cb_nodes=1\tstriping_factor=8 ", 1);
    trial t = trial_begin(sample_snapshot);
    assert_false(asked.existed);
    assert_string_equal(asked.stripes, "8");
    assert_string_equal(asked.sieving, "disable");
    (void)setenv("RAPIDITY_MPIIO_HINTS", "romio_ds_write=automatic", 1);
    assert_int_equal(sample_snapshot(t.setup, t.file.text, NULL), RAP_OK);
    assert_string_equal(asked.sieving, "automatic");
    const path long_hint = path_of("%0300d=1", 0);
    const char *bad[] = {"cb_nodes", "=1", "cb_nodes=", "a=1,b=2", long_hint.text};
    for (int k = 0; k < COUNT(bad); k++) {
        (void)setenv("RAPIDITY_MPIIO_HINTS", bad[k], 1);
        assert_int_equal(sample_snapshot(t.setup, t.file.text, NULL), RAP_BAD_INPUT);
    }
    (void)unsetenv("RAPIDITY_MPIIO_HINTS");
    assert_listing(t.folder.text, "sample.h5 ");
    trial_end(&t);
}

TEST(test_mpi_io_is_given_no_colon_and_no_long_path) {
    trial t = trial_begin(sample_snapshot);
    const path folders[] = {path_in(t.folder.text, "12:00"),
                            path_of("%s/%0200d", t.folder.text, 0)};
    for (int k = 0; k < COUNT(folders); k++) {
        const path file = path_in(folders[k].text, "sample.h5");
        assert_int_equal(make_folder(folders[k].text, NULL), RAP_OK);
        assert_int_equal(sample_snapshot(t.setup, file.text, NULL), RAP_OK);
        assert_true(!strchr(asked.name, ':') && strlen(asked.name) < 200);
        assert_listing(folders[k].text, "sample.h5 ");
        scratch_remove(folders[k].text);
    }
    trial_end(&t);
}

TEST(test_all_space_is_claimed_and_every_node_syncs) {
    trial t = trial_begin(sample_checkpoint);
    assert_true(asked.claimed >= (off_t)t.size);
    assert_true(asked.syncs > 0);
    rap_error error;
    const int usual_syncs = asked.plain_syncs;
    memset(&asked, 0, sizeof asked);
    claim_error = ENOSPC;
    assert_int_equal(sample_checkpoint(t.setup, t.file.text, &error), RAP_FAILED);
    assert_non_null(strstr(error.message, strerror(ENOSPC)));
    assert_int_equal(asked.opens, 0);
    /* Without claims, zeros are written and synced in the place of each of the two. */
    claim_error = 524;
    assert_int_equal(sample_checkpoint(t.setup, t.file.text, &error), RAP_OK);
    assert_int_equal(asked.plain_syncs, usual_syncs + 2);
    claim_error = 0;
    trial_end(&t);
}

static double *lend_as_it_is(void *context, int index) {
    (void)index;
    return context;
}

TEST(test_large_fields_are_written_collectively_and_nothing_else) {
    trial t = trial_begin(sample_checkpoint);
    assert_int_equal(asked.collective_writes, 0);
    enum { SIDE = 100 };
    static double values[SIDE * SIDE];
    const grid g = {.comm = MPI_COMM_SELF,
                    .size = 1,
                    .mesh.cells = {SIDE, SIDE, 1},
                    .patch.cells = {SIDE, SIDE, 1}};
    assert_int_equal(snapshot_write(&g, t.setup, t.file.text,
                                    (snapshot_header){.precision = PRECISION_DOUBLE},
                                    (field_lender){.lend = lend_as_it_is, .context = values}, NULL),
                     RAP_OK);
    const int fields = 6; /* rho, vx, vy, p, W and the tracer */
    assert_int_equal(asked.collective_writes, fields);
    assert_true(asked.claimed > (off_t)sizeof values * fields);
    trial_end(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_snapshot_that_loses_any_value_is_refused),
        cmocka_unit_test(test_a_checkpoint_that_loses_any_value_is_refused),
        cmocka_unit_test(test_a_long_setup_is_compared_too),
        cmocka_unit_test(test_an_attribute_with_another_value_is_refused),
        cmocka_unit_test(test_a_file_does_not_hold_the_time_of_day),
        cmocka_unit_test(test_single_precision_holds_the_values_as_floats),
        cmocka_unit_test(test_each_coordinate_is_written_by_one_patch_alone),
        cmocka_unit_test(test_hints_reach_mpi_io_before_the_file_exists),
        cmocka_unit_test(test_mpi_io_is_given_no_colon_and_no_long_path),
        cmocka_unit_test(test_all_space_is_claimed_and_every_node_syncs),
        cmocka_unit_test(test_large_fields_are_written_collectively_and_nothing_else),
    };
    RUN_ON_ALL_RANKS(tests);
}
