/* The exchange of ghost cells between patches, and around periodic axes. */
#ifndef RAP_GRID_HALO_H
#define RAP_GRID_HALO_H

#include "grid/dmda.h"
#include "scheme/field.h"

typedef struct {
    int planes;
    bool has_neighbour[SIDES]; /* another patch, or this one around a periodic axis */
    dmda_line *lines[AXES];    /* NULL along an axis that is not split */
} halo;

/* Collective. Together they fill the ghosts of every side that has a neighbour, and allocate
 * nothing. In between, the ghosts are in flight. */
rap_status halo_begin(const halo *h, const field *f, rap_error *error);
rap_status halo_end(const halo *h, const field *f, rap_error *error);

#endif
