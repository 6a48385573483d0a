#include "grid/running_sum.h"

#include "grid/reduce.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    DIGIT_BITS = 32,
    FRACTION_BITS = DBL_MANT_DIG - 1,
    EXPONENTS = 0x7ff,
    LEAST_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG,
    /* A term changes a digit by under 2^32, so this many cannot overflow it. */
    MOST_TERMS = 1 << 20
};
static const int64_t BASE = INT64_C(1) << DIGIT_BITS;

static void carry(running_sum *sum) {
    for (int k = 0; k + 1 < RUNNING_DIGITS; k++) {
        const int64_t kept = sum->digits[k] & (BASE - 1);
        sum->digits[k + 1] += (sum->digits[k] - kept) / BASE;
        sum->digits[k] = kept;
    }
    sum->terms = 0;
}

/* A double, or a sum of several that share their sign and exponent. */
typedef struct {
    unsigned head; /* the sign and the exponent */
    uint64_t mantissa;
} parts;

static inline parts parts_of(double term) {
    uint64_t bits = 0;
    memcpy(&bits, &term, sizeof bits);
    const uint64_t leading_one = UINT64_C(1) << FRACTION_BITS;
    const unsigned head = (unsigned)(bits >> FRACTION_BITS);
    return (parts){.head = head,
                   .mantissa = (bits & (leading_one - 1)) | (head & EXPONENTS ? leading_one : 0)};
}

static inline void add_parts(running_sum *sum, parts term) {
    /* |term| is the mantissa times 2^(place - 1074), which spreads over three digits. */
    const unsigned exponent = term.head & EXPONENTS;
    const unsigned place = exponent > 0 ? exponent - 1 : 0;
    const unsigned shift = place % DIGIT_BITS;
    const uint64_t upper = term.mantissa >> (DIGIT_BITS - shift);
    const int64_t sign = term.head > EXPONENTS ? -1 : 1;
    int64_t *digit = &sum->digits[place / DIGIT_BITS];
    digit[0] += sign * (uint32_t)(term.mantissa << shift);
    digit[1] += sign * (uint32_t)upper;
    digit[2] += sign * (uint32_t)(upper >> DIGIT_BITS);
    if (++sum->terms == MOST_TERMS)
        carry(sum);
}

void running_sum_add(running_sum *sum, double term) {
    add_parts(sum, parts_of(term));
}

void running_sum_add_all(running_sum *sum, const double *terms, int count) {
    parts run = {0};
    for (int k = 0; k < count; k++) {
        const parts term = parts_of(terms[k]);
        if (term.head != run.head || run.mantissa > INT64_MAX) {
            add_parts(sum, run);
            run = (parts){.head = term.head};
        }
        run.mantissa += term.mantissa;
    }
    add_parts(sum, run);
}

void running_sum_merge(running_sum *sum, const running_sum *other) {
    for (int k = 0; k < RUNNING_DIGITS; k++)
        sum->digits[k] += other->digits[k];
    carry(sum);
}

double running_sum_value(const running_sum *sum) {
    running_sum size = *sum;
    carry(&size);
    const int sign = size.digits[RUNNING_DIGITS - 1] < 0 ? -1 : 1;
    for (int k = 0; k < RUNNING_DIGITS; k++)
        size.digits[k] *= sign;
    carry(&size);
    double value = 0;
    for (int k = 0; k < RUNNING_DIGITS; k++)
        if (size.digits[k] != 0)
            value += ldexp((double)size.digits[k], DIGIT_BITS * k + LEAST_EXPONENT);
    return sign * value;
}

void reduce_running_sums(MPI_Comm comm, running_sum *sums, int count) {
    _Static_assert(sizeof *sums == (RUNNING_DIGITS + 1) * sizeof(int64_t), "a sum is all integers");
    for (int k = 0; k < count; k++)
        carry(&sums[k]);
    reduce_count(comm, (int64_t *)sums, count * (RUNNING_DIGITS + 1));
    for (int k = 0; k < count; k++)
        carry(&sums[k]);
}
