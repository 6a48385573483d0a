#include "grid/reduce.h"

#include <float.h>
#include <math.h>

rap_status reduce_status(MPI_Comm comm, rap_status status, rap_error *error) {
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    int first = status == RAP_OK ? size : rank;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
    if (first == size)
        return RAP_OK;

    struct {
        rap_status status;
        rap_error error;
    } fault = {.status = status};
    if (rank == first)
        error_write(&fault.error, "%s", error ? error->message : "another rank failed");
    MPI_Bcast(&fault, sizeof fault, MPI_BYTE, first, comm);
    return FAIL(error, fault.status, "%s", fault.error.message);
}

void reduce_max(MPI_Comm comm, double *values, int count) {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, comm);
}

void reduce_count(MPI_Comm comm, int64_t *values, int count) {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, MPI_SUM, comm);
}

/* The least e with |x| < 2^e. */
static int exponent_above(double x) {
    int exponent = 0;
    (void)frexp(x, &exponent);
    return isfinite(x) ? exponent : DBL_MAX_EXP;
}

/* Pre-rounding, after Demmel and Nguyen. For |x| <= 2^(e-1), (pivot + x) - pivot with
 * pivot = 1.5 2^e is x rounded to a multiple of 2^(e-52). Such multiples add without rounding, so
 * in any order, while their sum stays under 2^(e+1); `headroom` bits see to that. What is rounded
 * off, at most 2^(e-53), goes to the next fold. Four folds keep 80 bits or more of the largest of
 * 2^31 terms. */
exact_sum exact_sum_start(double largest, int64_t terms) {
    const int headroom = exponent_above((double)terms) + 1;
    int exponent = exponent_above(largest) + headroom;
    const int excess = exponent > DBL_MAX_EXP - 2 ? exponent - (DBL_MAX_EXP - 2) : 0;
    exact_sum sum = {.scale = ldexp(1, -excess)};
    exponent -= excess;
    for (int fold = 0; fold < SUM_FOLDS; fold++) {
        sum.pivot[fold] = ldexp(1.5, exponent);
        exponent += headroom - DBL_MANT_DIG;
    }
    return sum;
}

/* Two doubles are the vector that every processor has. */
typedef double pair __attribute__((vector_size(2 * sizeof(double))));

static inline void add_pair(const exact_sum *sum, pair terms, pair parts[SUM_FOLDS]) {
    pair rest = terms * sum->scale;
    for (int fold = 0; fold < SUM_FOLDS; fold++) {
        const pair rounded = (sum->pivot[fold] + rest) - sum->pivot[fold];
        parts[fold] += rounded;
        rest -= rounded;
    }
}

void exact_sum_add(exact_sum *sum, const double *terms, int count) {
    pair parts[SUM_FOLDS] = {{0}};
    for (int k = 0; k + 1 < count; k += 2)
        add_pair(sum, (pair){terms[k], terms[k + 1]}, parts);
    if (count % 2 == 1)
        add_pair(sum, (pair){terms[count - 1], 0}, parts);
    for (int fold = 0; fold < SUM_FOLDS; fold++)
        sum->part[fold] += parts[fold][0] + parts[fold][1];
}

double reduce_exact_sum(MPI_Comm comm, const exact_sum *sum) {
    double parts[SUM_FOLDS];
    MPI_Allreduce(sum->part, parts, SUM_FOLDS, MPI_DOUBLE, MPI_SUM, comm);
    double total = 0;
    for (int fold = 0; fold < SUM_FOLDS; fold++)
        total += parts[fold];
    return total / sum->scale;
}
