/* A decomposition as data: how many ranks lie along each axis, and where the cuts between their
 * patches are. Each cut runs through the whole mesh, as a DMDA's does. Nothing here is collective.
 */
#ifndef RAP_GRID_PARTITION_H
#define RAP_GRID_PARTITION_H

#include "base/mesh.h"

#include <stddef.h>

/* It holds no pointer, so it is copied and sent as its partition_bytes. */
typedef struct {
    int ranks[AXES];
    int cuts[]; /* ranks[a] + 1 for each axis in turn, from 0 to the mesh's cells */
} partition;

/* Enough for any layout of `size` ranks. */
size_t partition_bytes(int size);
/* NULL if memory runs out. It is released with free. */
partition *partition_new(int size);

static inline int partition_first_cut(const partition *p, axis a) {
    int first = 0;
    for (axis before = AXIS_X; before < a; before++)
        first += p->ranks[before] + 1;
    return first;
}

/* The patches are as equal as can be, and the larger come first. */
void partition_equally(partition *p, const mesh *m, const int ranks[AXES]);

/* The patch at a place in the box of ranks, whose order is that of the ranks. */
patch partition_patch(const partition *p, cell_index place);

/* The widest extent along each axis. The cuts cross, so some rank has this patch. */
patch partition_largest(const partition *p);

#endif
