#include "check.h"
#include "scheme/field.h"

TEST(test_cells_and_ghosts_have_places_of_their_own_in_aligned_rows) {
    for (int nx = 1; nx < 40; nx++) {
        field f = field_new((int[AXES]){nx, 3, 1}, 6);
        const double *end = f.memory + field_bytes(f.cells, f.planes) / sizeof(double);
        for (int j = -GHOSTS; j < 3 + GHOSTS; j++) {
            for (int plane = 0; plane < f.planes; plane++) {
                double *row = field_row(&f, plane, j);
                assert_int_equal((uintptr_t)row % 64, 0);
                assert_true(row - GHOSTS >= f.memory && row + nx + GHOSTS <= end);
                for (int i = -GHOSTS; i < nx + GHOSTS; i++) {
                    assert_near(row[i], 0, 0);
                    row[i] = 1;
                }
            }
        }
        field_free(&f);
    }
}

TEST(test_a_single_row_has_no_ghost_rows) {
    assert_true(field_bytes((int[AXES]){1000, 1, 1}, 5) < 5 * 1100 * sizeof(double));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_cells_and_ghosts_have_places_of_their_own_in_aligned_rows),
        cmocka_unit_test(test_a_single_row_has_no_ghost_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
