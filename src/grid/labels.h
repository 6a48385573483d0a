/* How messages name cells and counts along the axes. */
#ifndef RAP_GRID_LABELS_H
#define RAP_GRID_LABELS_H

#include "base/mesh.h"

typedef struct {
    char text[48 * AXES];
} label;

/* 64 x 32, or 64 x 32 x 8 */
label label_counts(const int counts[AXES]);
/* cell (2, 7) at x=0.25, y=1.5 */
label label_cell(const mesh *m, cell_index c);

#endif
