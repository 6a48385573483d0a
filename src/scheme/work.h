/* What the parts of a stage cost. Work is counted, never timed, so it is the same on a crowded
 * machine as on an idle one. Its unit is one stage of one cell in two dimensions, for which
 * nothing is copied. */
#ifndef RAP_SCHEME_WORK_H
#define RAP_SCHEME_WORK_H

#include "base/mesh.h"

/* For each lane of a vector, fitted to the CPU time of the default scheme with AVX-512. */
#define WORK_VISIT 0.08 /* comparing it with the row below, and copying it if it may */
#define WORK_LOAD 0.08
#define WORK_FACE 0.36
#define WORK_UPDATE 0.12

#define WORK_ROW 2.0 /* for each row of a strip */

/* For each ghost cell: one that is copied, one that comes from another rank, and besides for one
 * whose formulas depend on the time. */
#define WORK_GHOST 0.1
#define WORK_HALO 0.4
#define WORK_FORMULA 1.0

/* The vectors that a sweep has dealt with in each way, and its rows. */
typedef struct {
    double visits, loads, faces, updates, rows;
} sweep_tally;

static inline double tally_to_work(sweep_tally t, int lanes) {
    return lanes * (WORK_VISIT * t.visits + WORK_LOAD * t.loads + WORK_FACE * t.faces +
                    WORK_UPDATE * t.updates) +
           WORK_ROW * t.rows;
}

/* The share of a cell's computing that is done, if its stencils along x and y repeat those of the
 * row below or not. */
static inline double computed_share(bool differs_along_x, bool differs_along_y) {
    const double along_x = WORK_FACE / (WORK_LOAD + 2 * WORK_FACE + WORK_UPDATE);
    return along_x * differs_along_x + (1 - along_x) * differs_along_y;
}

/* In three dimensions, the part of that computing which the sweep along z does. */
#define SHARE_ALONG_Z ((WORK_LOAD + WORK_FACE) / (2 * WORK_LOAD + 3 * WORK_FACE + WORK_UPDATE))

/* What a sweep of these cells would count, if this is the mean of their computed shares. The first
 * row has none below it to copy, and needs a whole stencil of rows and the faces on both sides.
 * An axis of one cell has no faces, and if that is y only the sweep along z can copy. */
static inline sweep_tally tally_expected(index_box cells, double share, int lanes) {
    const int width = cells.cells[AXIS_X];
    const int vectors = (width + lanes - 1) / lanes;
    const int faces_along_x = width > 1 ? width / lanes + 1 : 0;
    const int with_halo = (GHOSTS + lanes - 1) / lanes + (width + GHOSTS + lanes - 1) / lanes;
    const double ny = cells.cells[AXIS_Y], nz = cells.cells[AXIS_Z];
    const double rows = ny * nz, computed = nz + share * (rows - nz);
    sweep_tally tally = {.visits = rows * vectors,
                         .loads = (ny > 1 ? 2 * GHOSTS * nz + share * rows : rows) * with_halo,
                         .faces = computed * faces_along_x,
                         .updates = computed * vectors,
                         .rows = rows};
    if (ny > 1)
        tally.faces += (nz + share * rows) * vectors;
    if (nz > 1) {
        tally.visits += rows * vectors;
        tally.loads += (2 * GHOSTS * ny + share * rows) * vectors;
        tally.faces += (ny + share * rows) * vectors;
        tally.rows += rows;
    }
    return tally;
}

#endif
