#include "check.h"
#include "scheme/window.h"

TEST(test_batches_take_each_vector_once_in_order_and_none_is_left_short) {
    for (int cells = 1; cells <= STRIP_VECTORS; cells++) {
        int next = 0;
        for (vector_set set = vectors_between(0, cells); set;) {
            const batch b = take_batch(&set);
            assert_in_range(b.count, cells < BATCH ? cells : BATCH / 2, BATCH);
            for (int k = 0; k < b.count; k++)
                assert_int_equal(b.at[k], next++);
        }
        assert_int_equal(next, cells);
    }
}

TEST(test_a_change_reaches_three_cells_each_way) {
    assert_int_equal(widened(vectors_between(10, 11)), vectors_between(7, 14));
}

TEST(test_rows_differ_by_any_bit_of_any_plane) {
    field f = field_new((int[AXES]){9, 2, 1}, PLANE_TRACERS + 1);
    field_row(&f, PLANE_MY, 1)[2] = -0.0;
    field_row(&f, PLANE_TRACERS, 0)[7] = 1;
    assert_int_equal(differing_from_below(&f, field_row(&f, PLANE_D, 1), vectors_between(0, 9)),
                     vectors_between(2, 3) | vectors_between(7, 8));
    field_free(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_batches_take_each_vector_once_in_order_and_none_is_left_short),
        cmocka_unit_test(test_a_change_reaches_three_cells_each_way),
        cmocka_unit_test(test_rows_differ_by_any_bit_of_any_plane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
