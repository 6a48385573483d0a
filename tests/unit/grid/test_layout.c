#include "check.h"
#include "grid/grid.h"

#include <string.h>

static setup problem(int nx, int ny, int ranks_x, int ranks_y) {
    return (setup){.mesh.cells = {nx, ny, 1}, .ranks = {ranks_x, ranks_y}};
}

static void assert_layout(setup s, int size, int ranks_x, int ranks_y) {
    int ranks[AXES];
    assert_int_equal(grid_choose_ranks(&s, size, ranks, NULL), RAP_OK);
    assert_int_equal(ranks[AXIS_X], ranks_x);
    assert_int_equal(ranks[AXIS_Y], ranks_y);
}

static void assert_refused(setup s, int size, const char *words) {
    int ranks[AXES];
    rap_error error;
    assert_int_equal(grid_choose_ranks(&s, size, ranks, NULL), RAP_BAD_INPUT);
    assert_int_equal(grid_choose_ranks(&s, size, ranks, &error), RAP_BAD_INPUT);
    if (!strstr(error.message, words))
        fail_msg("\"%s\" lacks \"%s\"", error.message, words);
}

TEST(test_large_patches_are_split_in_y) {
    assert_layout(problem(960, 240, 0, 0), 2, 1, 2);
    assert_layout(problem(400, 400, 0, 0), 4, 1, 4);
    assert_layout(problem(4000, 40, 0, 0), 2, 2, 1);
}

TEST(test_small_patches_are_compact) {
    assert_layout(problem(2048, 2048, 0, 0), 4096, 32, 128);
    assert_layout(problem(960, 240, 0, 0), 225, 15, 15);
}

TEST(test_a_line_is_split_along_itself) {
    assert_layout(problem(21, 1, 0, 0), 7, 7, 1);
    assert_layout(problem(1, 21, 0, 0), 7, 1, 7);
    assert_layout(problem(2, 2, 0, 0), 1, 1, 1);
}

TEST(test_the_setup_may_fix_either_axis) {
    assert_layout(problem(960, 240, 6, 0), 12, 6, 2);
    assert_layout(problem(960, 240, 0, 1), 12, 12, 1);
    assert_layout(problem(960, 240, 3, 4), 12, 3, 4);
}

TEST(test_refusals_name_the_way_out) {
    assert_refused(problem(12, 12, 0, 0), 7, "6 or 8 would fit");
    assert_refused(problem(20, 1, 0, 0), 7, "; 6 would fit");
    assert_refused(problem(96, 24, 3, 0), 1, "with parallel.ranks_x = 3 in");
    assert_refused(problem(96, 24, 3, 2), 4, "and parallel.ranks_y = 2");
    assert_refused(problem(96, 24, 3, 2), 4, "; 6 would fit");
    assert_refused(problem(96, 24, 0, 9), 9, "at most 8 would fit mesh.ny = 24");
}

TEST(test_the_limit_on_cells_is_that_of_the_index) {
    const setup s = {.mesh.cells = {2048, 1024, 1024}};
    int ranks[AXES];
    if (dmda_most_points() == INT32_MAX) {
        assert_refused(s, 64, "32-bit index");
    } else {
        assert_int_equal(grid_choose_ranks(&s, 64, ranks, NULL), RAP_OK);
        assert_refused(s, 1, "use more ranks");
    }
}

TEST(test_a_volume_is_split_across_its_rows) {
    const setup s = {.mesh.cells = {128, 128, 128}};
    int ranks[AXES];
    assert_int_equal(grid_choose_ranks(&s, 16, ranks, NULL), RAP_OK);
    assert_memory_equal(ranks, ((int[]){1, 4, 4}), sizeof ranks);
}

static bool fits(const setup *s, int size) {
    for (int px = 1; px <= size; px++) {
        const int py = size / px;
        if (px * py == size && (px == 1 || 3 * px <= s->mesh.cells[AXIS_X]) &&
            (py == 1 || 3 * py <= s->mesh.cells[AXIS_Y]))
            return true;
    }
    return false;
}

static void check_count(const setup *s, int size) {
    int ranks[AXES];
    if (fits(s, size)) {
        assert_int_equal(grid_choose_ranks(s, size, ranks, NULL), RAP_OK);
        assert_int_equal(ranks[AXIS_X] * ranks[AXIS_Y], size);
        for (axis a = AXIS_X; a < AXES; a++)
            assert_true(ranks[a] == 1 || s->mesh.cells[a] / ranks[a] >= GHOSTS);
        return;
    }
    int under = size;
    int over = size;
    while (!fits(s, under))
        under--;
    while (over < 100 && !fits(s, over))
        over++;
    rap_error words;
    error_write(&words, over < 100 ? "; %d or %d would" : "; %d would", under, over);
    assert_refused(*s, size, words.message);
}

TEST(test_every_count_that_fits_is_taken_and_the_rest_get_the_nearest) {
    for (int nx = 1; nx <= 25; nx += 2)
        for (int ny = 1; ny <= 25; ny += 3) {
            const setup s = problem(nx, ny, 0, 0);
            for (int size = 1; size <= 70; size++)
                check_count(&s, size);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_large_patches_are_split_in_y),
        cmocka_unit_test(test_small_patches_are_compact),
        cmocka_unit_test(test_a_line_is_split_along_itself),
        cmocka_unit_test(test_the_setup_may_fix_either_axis),
        cmocka_unit_test(test_refusals_name_the_way_out),
        cmocka_unit_test(test_the_limit_on_cells_is_that_of_the_index),
        cmocka_unit_test(test_a_volume_is_split_across_its_rows),
        cmocka_unit_test(test_every_count_that_fits_is_taken_and_the_rest_get_the_nearest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
