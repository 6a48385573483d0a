/* The metric of a patch on a curved or stretched mesh, as tables that the kernels load. */
#ifndef RAP_SCHEME_GEOMETRY_H
#define RAP_SCHEME_GEOMETRY_H

#include "base/mesh.h"

#include <stddef.h>

/* The planes of a table, for cell i and the face before it. */
enum {
    METRIC_EVEN,                  /* the two of a face_metric */
    METRIC_ODD = METRIC_EVEN + 2, /* and its three */
    /* For the cell before the face and that after it: the area of its other face over this one's,
     * or 1 if that is less. */
    METRIC_SHARE = METRIC_ODD + GHOSTS,
    METRIC_MEAN = METRIC_SHARE + 2, /* half the sum of the cell's two areas, over its weight */
    METRIC_SPREAD,                  /* half their difference, likewise */
    METRIC_WEIGHT,
    METRIC_PER_POSITION,
    METRIC_COTANGENT, /* of the polar angle */
    /* An arm is a distance from the axis: of the cell's two faces over its own, and of the six
     * cells of the face's stencil over the face's. */
    METRIC_FACE_ARM,
    METRIC_CELL_ARM = METRIC_FACE_ARM + 2,
    METRIC_PLANES = METRIC_CELL_ARM + 2 * GHOSTS
};

typedef struct {
    double *values; /* at the patch's cell 0 of plane 0; NULL on a uniform Cartesian mesh */
    ptrdiff_t stride;
} metric_table;

static inline const double *metric_plane(metric_table table, int plane) {
    return table.values + plane * table.stride;
}

/* The table, counted from another cell. */
static inline metric_table metric_from(metric_table table, int cell) {
    return (metric_table){.values = table.values ? table.values + cell : NULL,
                          .stride = table.stride};
}

size_t metric_table_bytes(int cells);

/* `values` is NULL if memory runs out, and is the caller's to free. */
metric_table metric_table_new(const mesh *m, patch own, axis a);

#endif
