/* All that Rapidity asks of PETSc: a decomposition, and an exchange between neighbours. */
#ifndef RAP_GRID_DMDA_H
#define RAP_GRID_DMDA_H

#include "base/error.h"
#include "grid/partition.h"

#include <mpi.h>
#include <stdio.h>

/* Prints the name and version of the PETSc that is loaded, which need not be running. */
void dmda_print_library(FILE *stream);

/* What its index type can count. */
int64_t dmda_most_points(void);

/* Every other call lies between these two, which nest. Neither is collective. */
rap_status dmda_acquire(rap_error *error);
void dmda_release(void);

/* What dmda_split briefly takes for each cell of the patch. */
enum { DMDA_CELL_BYTES = 24 };

/* Collective. The cuts become a DMDA's ownership ranges. Ranks are numbered along x first. */
rap_status dmda_split(MPI_Comm comm, const mesh *m, const partition *cuts, patch *own,
                      rap_error *error);

/* A line of ranks, each of which offers one buffer of doubles to the rank below and one to the rank
 * above. It is a 1D DMDA with a point for each buffer and a stencil of one point. */
typedef struct dmda_line dmda_line;

/* Collective. Takes over `comm`. The result is to be freed even after a failure. */
rap_status dmda_line_new(MPI_Comm comm, int buffer_length, bool periodic, dmda_line **result,
                         rap_error *error);
void dmda_line_free(dmda_line *line);

/* The buffer to send to, and the one received from, the lower or upper neighbour. */
double *dmda_line_outgoing(const dmda_line *line, bool upper);
const double *dmda_line_incoming(const dmda_line *line, bool upper);

/* Collective. They allocate nothing. */
rap_status dmda_line_begin(dmda_line *line, rap_error *error);
rap_status dmda_line_end(dmda_line *line, rap_error *error);

#endif
