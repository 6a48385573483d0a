#include "grid/parallel.h"
#include "sample.h"
#include "scratch.h"

#include "io/checksum.h"
#include "io/initial_file.h"

#include <hdf5.h>

typedef struct {
    scratch_text folder;
    setup *setup;
    grid grid;
} start;

/* A setup whose initial file is the sample snapshot. */
static start start_new(void) {
    start s = {.folder = scratch_new(), .setup = sample_setup()};
    const path file = path_in(s.folder.text, "start.h5");
    free(s.setup->initial_file);
    s.setup->initial_file = strdup(file.text);
    s.grid = sample_grid(s.setup);
    assert_int_equal(sample_snapshot(s.setup, file.text, NULL), RAP_OK);
    return s;
}

static void start_free(start *s) {
    setup_free(s->setup);
    scratch_remove(s->folder.text);
}

static rap_error warning_after_reading(const start *s, double values[CELLS]) {
    initial_file f;
    assert_int_equal(initial_file_open(&s->grid, s->setup, &f, NULL), RAP_OK);
    for (int index = SNAPSHOT_FIELDS; index >= 0; index--)
        assert_int_equal(initial_file_read(&f, index, values, NULL), RAP_OK);
    reader_close(&f.file);
    return f.warning;
}

static void replace_by_floats(const start *s, const char *name) {
    const hid_t file = H5Fopen(s->setup->initial_file, H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t space = H5Screate_simple(2, (hsize_t[]){NY, NX}, NULL);
    H5Ldelete(file, name, H5P_DEFAULT);
    const hid_t dataset =
        H5Dcreate2(file, name, H5T_NATIVE_FLOAT, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    double values[CELLS];
    H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, sample_lend(values, 8));
    H5Dclose(dataset);
    H5Sclose(space);
    H5Fclose(file);
}

TEST(test_fields_that_fail_their_checksums_are_read_and_named) {
    start s = start_new();
    double rho[CELLS];
    const rap_error none = warning_after_reading(&s, rho);
    assert_string_equal(none.message, "");
    replace_by_floats(&s, "rho");
    replace_by_floats(&s, "tracers/dye");
    const rap_error warning = warning_after_reading(&s, rho);
    assert_non_null(strstr(warning.message, "checksums: tracers/dye rho"));
    for (int k = 0; k < CELLS; k++)
        assert_near(rho[k], sample_value(8, k), 0);
    start_free(&s);
}

TEST(test_a_field_of_another_shape_is_refused) {
    start s = start_new();
    s.setup->mesh.cells[AXIS_X] = NY;
    s.setup->mesh.cells[AXIS_Y] = NX;
    s.grid.mesh = s.setup->mesh;
    initial_file f;
    rap_error error;
    assert_int_equal(initial_file_open(&s.grid, s.setup, &f, &error), RAP_BAD_INPUT);
    assert_non_null(strstr(
        error.message, "(3, 4), but the mesh needs (ny, nx) = (4, 3); the array is transposed"));
    start_free(&s);
}

TEST(test_a_snapshot_is_no_checkpoint_and_tells_its_time) {
    start s = start_new();
    char *text = NULL;
    assert_int_equal(checkpoint_read_setup(s.setup->initial_file, &text, &(int64_t){0}, NULL),
                     RAP_BAD_INPUT);
    snapshot_header header;
    assert_int_equal(snapshot_read_header(s.setup->initial_file, &header, &text, NULL), RAP_OK);
    assert_true(header.time == SAMPLE_TIME && header.precision == PRECISION_DOUBLE);
    assert_string_equal(text, s.setup->text);
    free(text);
    start_free(&s);
}

TEST(test_a_checkpoint_of_a_later_format_is_not_taken_for_damaged) {
    start s = start_new();
    const char *name = s.setup->initial_file;
    assert_int_equal(sample_checkpoint(s.setup, name, NULL), RAP_OK);
    const hid_t file = H5Fopen(name, H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t version = H5Aopen(file, "format_version", H5P_DEFAULT);
    assert_true(H5Awrite(version, H5T_NATIVE_INT, &(int){FORMAT_VERSION + 1}) >= 0);
    H5Aclose(version);
    H5Fclose(file);
    int64_t found = 0;
    assert_int_equal(checkpoint_read_setup(name, &(char *){NULL}, &found, NULL), RAP_BAD_INPUT);
    assert_int_equal(found, FORMAT_VERSION + 1);
    start_free(&s);
}

/* Released files hold these sums. They are SplitMix64's published first two outputs from seed 0. */
TEST(test_the_checksum_is_that_of_the_format) {
    const grid g = {.comm = MPI_COMM_SELF, .mesh.cells = {1, 2}, .patch.cells = {1, 1, 1}};
    grid upper = g;
    upper.patch.first[AXIS_Y] = 1;
    assert_true(checksum_field(&g, &(double){0}, PRECISION_DOUBLE) == 0xe220a8397b1dcdafU);
    assert_true(checksum_field(&upper, &(float){0}, PRECISION_SINGLE) == 0x6e789e6aa1b965f4U);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fields_that_fail_their_checksums_are_read_and_named),
        cmocka_unit_test(test_a_field_of_another_shape_is_refused),
        cmocka_unit_test(test_a_snapshot_is_no_checkpoint_and_tells_its_time),
        cmocka_unit_test(test_a_checkpoint_of_a_later_format_is_not_taken_for_damaged),
        cmocka_unit_test(test_the_checksum_is_that_of_the_format),
    };
    RUN_ON_ALL_RANKS(tests);
}
