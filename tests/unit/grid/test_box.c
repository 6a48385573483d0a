#include "base/box.h"
#include "check.h"

static const index_box SOME = {.first = {4, -2, 1}, .cells = {5, 3, 2}};

static void assert_box(index_box b, int first_x, int first_y, int nx, int ny) {
    const index_box expected = {.first = {first_x, first_y, 1}, .cells = {nx, ny, 2}};
    assert_memory_equal(&b, &expected, sizeof b);
}

TEST(test_a_walk_meets_each_cell_once_with_x_fastest) {
    int met = 0;
    FOR_EACH_CELL (c, SOME) {
        assert_int_equal(c.at[AXIS_X], 4 + met % 5);
        assert_int_equal(c.at[AXIS_Y], -2 + met / 5 % 3);
        assert_int_equal(c.at[AXIS_Z], 1 + met / 15);
        assert_int_equal(box_offset(SOME, c), met++);
    }
    assert_int_equal(met, 30);
    assert_int_equal(box_size(SOME), 30);
}

TEST(test_an_empty_box_has_no_walk) {
    for (axis a = AXIS_X; a < AXES; a++)
        FOR_EACH_CELL (c, box_slice(SOME, a, 7, 0))
            fail();
}

TEST(test_skins_lie_inside_their_side_and_ghosts_outside) {
    assert_box(box_skin(SOME, SIDE_LEFT, 2), 4, -2, 2, 3);
    assert_box(box_skin(SOME, SIDE_TOP, 1), 4, 0, 5, 1);
    assert_box(box_ghosts(SOME, SIDE_RIGHT, 3), 9, -2, 3, 3);
    assert_box(box_ghosts(SOME, SIDE_BOTTOM, 3), 4, -5, 5, 3);
    assert_box(box_rows(SOME), 4, -2, 1, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_walk_meets_each_cell_once_with_x_fastest),
        cmocka_unit_test(test_an_empty_box_has_no_walk),
        cmocka_unit_test(test_skins_lie_inside_their_side_and_ghosts_outside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
