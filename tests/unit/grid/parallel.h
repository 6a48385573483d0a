/* CMocka on every rank of MPI_COMM_WORLD. */
#ifndef RAP_TESTS_PARALLEL_H
#define RAP_TESTS_PARALLEL_H

#include "check.h"

#include <mpi.h>
#include <stdlib.h>

static inline int world_rank(void) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

static inline int world_size(void) {
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size;
}

/* A failed assertion aborts, since the other ranks would wait for this one for ever. */
#define RUN_ON_ALL_RANKS(tests)                                                                    \
    do {                                                                                           \
        (void)setenv("CMOCKA_TEST_ABORT", "1", 1);                                                 \
        MPI_Init(NULL, NULL);                                                                      \
        const int failures = cmocka_run_group_tests(tests, NULL, NULL);                            \
        MPI_Finalize();                                                                            \
        return failures;                                                                           \
    } while (0)

#endif
