/* CMocka, with comparisons of doubles and a seeded generator. */
#ifndef RAP_TESTS_CHECK_H
#define RAP_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST(name) static void name(void **unused_state __attribute__((unused)))
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define assert_relative(actual, expected, tolerance)                                               \
    assert_near(actual, expected, (tolerance)*fabs((double)(expected)))

static inline void check_near(double actual, double expected, double tolerance, const char *what,
                              const char *file, int line) {
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%s is %.17g, not %.17g within %.3g\n", what, actual, expected, tolerance);
    _fail(file, line);
}

/* A 64-bit linear congruential generator; its top 53 bits make the draw. */
static inline double random_uniform(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}

static inline double random_log_uniform(uint64_t *seed, double low, double high) {
    return exp(random_uniform(seed, log(low), log(high)));
}

#endif
