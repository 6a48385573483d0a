/* Placing the cuts of a layout so that the busiest rank has least. Nothing here is collective. */
#ifndef RAP_GRID_CUTS_H
#define RAP_GRID_CUTS_H

#include "grid/partition.h"
#include "grid/work_map.h"

/* What a patch costs, besides the cells that it computes. */
typedef struct {
    const mesh *mesh;
    int lanes, planes;
    bool varies[SIDES]; /* the side's formulas are evaluated for every stage */
    size_t most_bytes;  /* of one field */
    bool periodic[AXES];
} patch_costs;

/* That of a stage outside the sweep, in the unit of scheme/work.h. */
double patch_ghost_work(const patch_costs *costs, patch p);

/* Of a stage. */
typedef struct {
    double mean, busiest;
} rank_work;

/* As the map foresees it. */
rank_work partition_work(const partition *p, const patch_costs *costs, const work_map *map);

/* Whether every patch keeps to most_bytes. */
bool partition_fits(const partition *p, const patch_costs *costs);

/* Moves the cuts of a partition that fits, which it still does afterwards. If memory runs out they
 * stay where they are. */
void partition_improve(partition *p, const patch_costs *costs, const work_map *map);

/* Likewise, but at random. */
void partition_shuffle(partition *p, const patch_costs *costs, uint64_t seed);

#endif
