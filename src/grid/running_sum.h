/* A sum that grows over a whole run, with no rounding at all: a fixed-point number that spans every
 * double, after Kulisch. So its bits depend neither on which rank adds which term, nor on when the
 * ranks merge. An exact_sum is faster, but must be told a bound on its terms beforehand. */
#ifndef RAP_GRID_RUNNING_SUM_H
#define RAP_GRID_RUNNING_SUM_H

#include <mpi.h>
#include <stdint.h>

/* Doubles span 2098 bits, and 64 more hold the carries of any number of them. */
enum { RUNNING_DIGITS = 68 };

/* Zeroed, it is 0. Digit k is worth 2^(32 k - 1074). */
typedef struct {
    int64_t digits[RUNNING_DIGITS];
    int64_t terms; /* since the digits were last carried */
} running_sum;

void running_sum_add(running_sum *sum, double term);
/* The same for each term, and faster where neighbours are of a size. */
void running_sum_add_all(running_sum *sum, const double *terms, int count);
/* Leaves every digit but the last in [0, 2^32), so that equal sums have equal digits. */
void running_sum_merge(running_sum *sum, const running_sum *other);
/* To within a rounding or two. */
double running_sum_value(const running_sum *sum);

/* Collective, and in place: each becomes the sum over all ranks. */
void reduce_running_sums(MPI_Comm comm, running_sum *sums, int count);

#endif
