#include "grid/parallel.h"
#include "sample.h"
#include "scratch.h"

enum { FIELDS = CHECKPOINT_FIELDS + 1 };

/* Whether the file is accepted. If it is, all in it must be as written. */
static bool is_accepted(const grid *g, const setup *s, const char *file) {
    char *text = NULL;
    if (checkpoint_read_setup(file, &text, &(int64_t){0}, NULL) != RAP_OK)
        return false;
    assert_string_equal(text, s->text);
    free(text);
    saved state = {0};
    checkpoint c;
    if (checkpoint_open(g, s, file, groups_of(&state), &c, NULL) != RAP_OK)
        return false;
    assert_near(state.time, SAMPLE_TIME, 0);
    assert_int_equal(state.later, 42);
    assert_false(state.older);
    double values[CELLS];
    int index = 0;
    for (; index < FIELDS && checkpoint_read(&c, index, values, NULL) == RAP_OK;
         index = field_after(index, s->velocities))
        for (int k = 0; k < CELLS; k++)
            assert_near(values[k], sample_value(index, k), 0);
    reader_close(&c.file);
    return index == FIELDS;
}

TEST(test_no_flipped_bit_or_cut_gets_wrong_data_past_the_checks) {
    const scratch_text folder = scratch_new();
    const path file = path_in(folder.text, "checkpoint.h5");
    setup *s = sample_setup();
    const grid g = sample_grid(s);
    assert_int_equal(sample_checkpoint(s, file.text, NULL), RAP_OK);
    assert_true(is_accepted(&g, s, file.text));

    const int descriptor = open(file.text, O_RDWR);
    const off_t size = lseek(descriptor, 0, SEEK_END);
    off_t refused = 0;
    for (off_t place = 0; place < size; place++) {
        scratch_flip(file.text, place);
        refused += !is_accepted(&g, s, file.text);
        scratch_flip(file.text, place);
    }
    assert_in_range(refused, size * 9 / 10, size);
    for (off_t length = size - 1; length >= 0; length -= 97) {
        assert_int_equal(ftruncate(descriptor, length), 0);
        assert_false(is_accepted(&g, s, file.text));
    }
    close(descriptor);
    setup_free(s);
    scratch_remove(folder.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_no_flipped_bit_or_cut_gets_wrong_data_past_the_checks),
    };
    RUN_ON_ALL_RANKS(tests);
}
