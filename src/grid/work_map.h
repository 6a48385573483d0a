/* Where on the mesh the sweep computes, and where it copies: a coarse picture that every rank
 * holds. Its size follows the number of ranks, and not the mesh. */
#ifndef RAP_GRID_WORK_MAP_H
#define RAP_GRID_WORK_MAP_H

#include "scheme/field.h"

#include <mpi.h>

typedef struct {
    index_box cells, tiles;
    int tile[AXES]; /* its cells along each axis; the last ones may reach past the mesh */
    double *shares; /* the mean computed share (scheme/work.h) of each tile's cells */
    double *expected, *scratch; /* the same after work_map_foresee, and its workspace */
    double *sums;               /* of `expected`, over the cells below each corner of a tile */
} work_map;

double work_map_bytes(const mesh *m, int ranks);
/* Fine enough for so many ranks. False if memory runs out. Free it either way. */
bool work_map_open(work_map *map, const mesh *m, int ranks);
void work_map_free(work_map *map);

/* Collective. Each rank brings the shares of its own cells, in plane 0 of a field. */
void work_map_collect(work_map *map, MPI_Comm comm, patch own, const field *shares);

/* The sum of the shares over the mesh, as collected. */
double work_map_total(const work_map *map);

/* Lets what is computed spread by so many cells along each axis, for work_map_sum. */
void work_map_foresee(work_map *map, const double distance[AXES]);

/* The sum of the expected shares over some cells. A tile's share is even over it. */
double work_map_sum(const work_map *map, index_box cells);

#endif
