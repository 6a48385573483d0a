/* Global reductions. All are collective, and give every rank the same result. */
#ifndef RAP_GRID_REDUCE_H
#define RAP_GRID_REDUCE_H

#include "base/error.h"

#include <mpi.h>
#include <stdint.h>

/* RAP_OK if all ranks pass RAP_OK; otherwise the status and message of the first that does not. */
rap_status reduce_status(MPI_Comm comm, rap_status status, rap_error *error);

/* In place. */
void reduce_max(MPI_Comm comm, double *values, int count);
void reduce_count(MPI_Comm comm, int64_t *values, int count);

/* A sum whose bits depend neither on the order of its terms nor on which rank adds which. */
enum { SUM_FOLDS = 4 };
typedef struct {
    double pivot[SUM_FOLDS], part[SUM_FOLDS];
    double scale; /* a power of two that keeps the pivots finite */
} exact_sum;

/* `largest` bounds every |term| and `terms` their number, both over all ranks. Not collective. */
exact_sum exact_sum_start(double largest, int64_t terms);
/* Not collective. */
void exact_sum_add(exact_sum *sum, const double *terms, int count);
double reduce_exact_sum(MPI_Comm comm, const exact_sum *sum);

#endif
