#include "grid/running_sum.h"
#include "parallel.h"

#include <float.h>

enum { TERMS = 999 };

static double draw(uint64_t *seed) {
    return copysign(random_log_uniform(seed, 1e-320, 1e300), random_uniform(seed, -1, 1));
}

TEST(test_one_term_comes_back_as_it_was) {
    uint64_t seed = 1;
    const double extremes[] = {0, DBL_TRUE_MIN, -DBL_MIN, DBL_MAX, -DBL_MAX, 1 - DBL_EPSILON / 2};
    for (int k = 0; k < TERMS; k++) {
        const double term = k < COUNT(extremes) ? extremes[k] : draw(&seed);
        running_sum sum = {0};
        running_sum_add(&sum, term);
        assert_near(running_sum_value(&sum), term, 0);
    }
}

TEST(test_terms_of_any_size_cancel_exactly_across_ranks) {
    running_sum sums[2] = {0};
    uint64_t seed = 2;
    for (int k = 0; k < TERMS; k++) {
        const double term = draw(&seed);
        if (k % world_size() == world_rank())
            running_sum_add(&sums[1], term);
        if (k / 7 % world_size() == world_rank())
            running_sum_add(&sums[1], -term);
    }
    running_sum_add(&sums[1], -0x1p-900);
    reduce_running_sums(MPI_COMM_WORLD, sums, 2);
    assert_near(running_sum_value(&sums[0]), 0, 0);
    assert_near(running_sum_value(&sums[1]), -0x1p-900 * world_size(), 0);
}

TEST(test_equal_sums_have_equal_digits_however_they_were_split) {
    running_sum shared = {0};
    running_sum halves[2] = {0};
    uint64_t seed = 3;
    for (int k = 0; k < TERMS; k++) {
        const double term = draw(&seed);
        running_sum_add(&halves[term > 0], term);
        if (k % world_size() == world_rank())
            running_sum_add(&shared, term);
    }
    reduce_running_sums(MPI_COMM_WORLD, &shared, 1);
    running_sum_merge(&halves[0], &halves[1]);
    assert_memory_equal(shared.digits, halves[0].digits, sizeof shared.digits);
}

TEST(test_millions_of_equal_terms_sum_to_their_product) {
    running_sum sum = {0};
    for (int k = 0; k < 1 << 21; k++)
        running_sum_add(&sum, 0.1);
    assert_near(running_sum_value(&sum), 0x1p21 * 0.1, 0);
}

TEST(test_a_row_of_terms_sums_as_they_do_one_by_one) {
    enum { COUNT = 6000 };
    static double terms[COUNT];
    running_sum together = {0};
    running_sum apart = {0};
    uint64_t seed = 4;
    for (int k = 0; k < COUNT; k++) {
        terms[k] = k < COUNT - 1000 ? -1.99 + k * 1e-6 : k % 5 == 0 ? k * 0x1p-1074 : draw(&seed);
        running_sum_add(&apart, terms[k]);
    }
    running_sum_add_all(&together, terms, COUNT);
    running_sum_merge(&together, &(running_sum){0});
    running_sum_merge(&apart, &(running_sum){0});
    assert_memory_equal(together.digits, apart.digits, sizeof apart.digits);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_one_term_comes_back_as_it_was),
        cmocka_unit_test(test_terms_of_any_size_cancel_exactly_across_ranks),
        cmocka_unit_test(test_equal_sums_have_equal_digits_however_they_were_split),
        cmocka_unit_test(test_millions_of_equal_terms_sum_to_their_product),
        cmocka_unit_test(test_a_row_of_terms_sums_as_they_do_one_by_one),
    };
    RUN_ON_ALL_RANKS(tests);
}
