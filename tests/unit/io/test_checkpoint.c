#include "grid/parallel.h"
#include "scratch.h"

#include "io/checkpoint.h"

#include <fcntl.h>

enum { NX = 4, NY = 3, CELLS = NX * NY, FIELDS = CHECKPOINT_FIELDS + 1 };

static double *lend(void *context, int index) {
    double *values = context;
    for (int k = 0; k < CELLS; k++)
        values[k] = 100 * index + k;
    return values;
}

/* Whether the file is accepted. If it is, all in it must be as written. */
static bool is_accepted(const grid *g, const setup *s, const char *file) {
    char *text = NULL;
    if (checkpoint_read_setup(file, &text, &(bool){0}, NULL) != RAP_OK)
        return false;
    assert_string_equal(text, s->text);
    free(text);
    double time = 0;
    checkpoint c;
    if (checkpoint_open(g, s, file, (attribute[]){{"time", &time, VALUE_DOUBLE, 0}, {0}}, &c,
                        NULL) != RAP_OK)
        return false;
    assert_near(time, 0.75, 0);
    double values[CELLS];
    int index = 0;
    for (; index < FIELDS && checkpoint_read(&c, index, values, NULL) == RAP_OK; index++)
        for (int k = 0; k < CELLS; k++)
            assert_near(values[k], 100 * index + k, 0);
    reader_close(&c.file);
    return index == FIELDS;
}

static void flip(int descriptor, off_t place, int bit) {
    unsigned char byte = 0;
    assert_int_equal(pread(descriptor, &byte, 1, place), 1);
    byte ^= 1U << bit;
    assert_int_equal(pwrite(descriptor, &byte, 1, place), 1);
}

TEST(test_no_flipped_bit_or_cut_gets_wrong_data_past_the_checks) {
    const scratch_text folder = scratch_new();
    const path file = path_in(folder.text, "checkpoint.h5");
    const setup s = {
        .text = "a setup", .mesh.cells = {NX, NY}, .tracers = 1, .tracer_names = {"dye"}};
    const grid g = {.comm = MPI_COMM_SELF, .size = 1, .mesh = s.mesh, .patch.cells = {NX, NY}};
    const attribute state[] = {{"time", &(double){0.75}, VALUE_DOUBLE, 0}, {0}};
    assert_int_equal(
        checkpoint_write(&g, &s, file.text, state, (field_lender){lend, (double[CELLS]){0}}, NULL),
        RAP_OK);
    assert_true(is_accepted(&g, &s, file.text));

    const int descriptor = open(file.text, O_RDWR);
    const off_t size = lseek(descriptor, 0, SEEK_END);
    off_t refused = 0;
    for (off_t place = 0; place < size; place++) {
        flip(descriptor, place, (int)(place % 8));
        refused += !is_accepted(&g, &s, file.text);
        flip(descriptor, place, (int)(place % 8));
    }
    assert_in_range(refused, size * 9 / 10, size);
    for (off_t length = size - 1; length >= 0; length -= 97) {
        assert_int_equal(ftruncate(descriptor, length), 0);
        assert_false(is_accepted(&g, &s, file.text));
    }
    close(descriptor);
    scratch_remove(folder.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_no_flipped_bit_or_cut_gets_wrong_data_past_the_checks),
    };
    RUN_ON_ALL_RANKS(tests);
}
