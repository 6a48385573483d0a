#include "grid/reduce.h"
#include "parallel.h"

#include <float.h>

enum { TERMS = 1001 };

TEST(test_the_first_failure_reaches_every_rank) {
    assert_int_equal(reduce_status(MPI_COMM_WORLD, RAP_OK, NULL), RAP_OK);
    const int first = world_size() / 2;
    rap_error error = {""};
    rap_status status = RAP_OK;
    if (world_rank() == first)
        status = FAIL(&error, RAP_BAD_INPUT, "100%% the first");
    else if (world_rank() > first)
        status = FAIL(&error, RAP_FAILED, "a later one");
    assert_int_equal(reduce_status(MPI_COMM_WORLD, status, NULL), RAP_BAD_INPUT);
    assert_int_equal(reduce_status(MPI_COMM_WORLD, status, &error), RAP_BAD_INPUT);
    assert_string_equal(error.message, "100% the first");
}

TEST(test_maxima_and_counts) {
    double values[] = {world_rank(), -world_rank()};
    reduce_max(MPI_COMM_WORLD, values, 2);
    assert_near(values[0], world_size() - 1, 0);
    assert_near(values[1], 0, 0);
    int64_t count = INT64_C(1) << 40;
    reduce_count(MPI_COMM_WORLD, &count, 1);
    assert_int_equal(count, (int64_t)world_size() << 40);
}

/* The ranks take turns at runs of `run` terms. */
static double shared_sum(MPI_Comm comm, const double *terms, int count, int run) {
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    double largest = 0;
    for (int k = 0; k < count; k++)
        largest = fmax(largest, fabs(terms[k]));
    exact_sum sum = exact_sum_start(largest, count);
    for (int k = rank * run; k < count; k += size * run)
        exact_sum_add(&sum, terms + k, count - k < run ? count - k : run);
    return reduce_exact_sum(comm, &sum);
}

TEST(test_a_sum_has_the_same_bits_in_any_order_on_any_ranks) {
    uint64_t seed = 1;
    for (int power = -1100; power <= 980; power += 40) {
        double terms[TERMS];
        double reversed[TERMS];
        for (int k = 0; k < TERMS; k++) {
            const double size = random_log_uniform(&seed, 1e-60, 1e10);
            reversed[TERMS - 1 - k] = terms[k] = ldexp(random_uniform(&seed, -size, size), power);
        }
        const double alone = shared_sum(MPI_COMM_SELF, terms, TERMS, TERMS);
        assert_near(shared_sum(MPI_COMM_WORLD, terms, TERMS, 7), alone, 0);
        assert_near(shared_sum(MPI_COMM_WORLD, reversed, TERMS, 64), alone, 0);
    }
}

TEST(test_a_small_term_survives_cancellation) {
    uint64_t seed = 2;
    double terms[TERMS];
    for (int k = 0; k < TERMS / 2; k++) {
        terms[k] = random_log_uniform(&seed, 1, 1e20);
        terms[TERMS - 1 - k] = -terms[k];
    }
    terms[TERMS / 2] = 0.1;
    assert_near(shared_sum(MPI_COMM_WORLD, terms, TERMS, 5), 0.1, 0);
}

TEST(test_equal_terms_sum_to_their_rounded_product) {
    const double values[] = {0, 0.1, -(2 - DBL_EPSILON), DBL_TRUE_MIN, DBL_MAX / 1024};
    for (int v = 0; v < COUNT(values); v++) {
        double terms[TERMS];
        for (int k = 0; k < TERMS; k++)
            terms[k] = values[v];
        assert_near(shared_sum(MPI_COMM_WORLD, terms, TERMS, 10), TERMS * values[v], 0);
    }
}

TEST(test_a_term_that_is_not_finite_shows) {
    assert_false(isfinite(shared_sum(MPI_COMM_WORLD, (double[]){1, NAN, 2}, 3, 1)));
    assert_false(isfinite(shared_sum(MPI_COMM_WORLD, (double[]){1, INFINITY, 2}, 3, 1)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_first_failure_reaches_every_rank),
        cmocka_unit_test(test_maxima_and_counts),
        cmocka_unit_test(test_a_sum_has_the_same_bits_in_any_order_on_any_ranks),
        cmocka_unit_test(test_a_small_term_survives_cancellation),
        cmocka_unit_test(test_equal_terms_sum_to_their_rounded_product),
        cmocka_unit_test(test_a_term_that_is_not_finite_shows),
    };
    RUN_ON_ALL_RANKS(tests);
}
