#include "grid/partition.h"

#include <stdlib.h>

size_t partition_bytes(int size) {
    return sizeof(partition) + ((size_t)size + 2 * (size_t)AXES) * sizeof(int);
}

partition *partition_new(int size) {
    return calloc(1, partition_bytes(size));
}

void partition_equally(partition *p, const mesh *m, const int ranks[AXES]) {
    for (axis a = AXIS_X; a < AXES; a++) {
        p->ranks[a] = ranks[a];
        int *cuts = p->cuts + partition_first_cut(p, a);
        const int each = m->cells[a] / ranks[a], larger = m->cells[a] % ranks[a];
        for (int k = 0; k <= ranks[a]; k++)
            cuts[k] = k * each + (k < larger ? k : larger);
    }
}

patch partition_patch(const partition *p, cell_index place) {
    patch own;
    for (axis a = AXIS_X; a < AXES; a++) {
        const int *cut = p->cuts + partition_first_cut(p, a) + place.at[a];
        own.first[a] = cut[0];
        own.cells[a] = cut[1] - cut[0];
    }
    return own;
}

patch partition_largest(const partition *p) {
    patch largest = {.cells = {0}};
    for (axis a = AXIS_X; a < AXES; a++) {
        const int *cuts = p->cuts + partition_first_cut(p, a);
        for (int k = 0; k < p->ranks[a]; k++)
            if (cuts[k + 1] - cuts[k] > largest.cells[a])
                largest = box_slice(largest, a, cuts[k], cuts[k + 1] - cuts[k]);
    }
    return largest;
}
