/* What a setup prescribes for the ghosts beyond one side of a patch. Nothing here is collective. */
#ifndef RAP_GRID_SIDE_STATES_H
#define RAP_GRID_SIDE_STATES_H

#include "grid/state_range.h"
#include "scheme/scheme.h"

/* Ghosts come layer by layer from the mesh outwards, and each layer in the order of its box. */
typedef struct {
    side where;
    int faces; /* the cells of a layer; 0 if the patch has no such boundary */
    boundary_kind *kinds;
    field states; /* one row, with a cell for each ghost */
    bool evaluated;
    double time;
    speed_bounds found; /* of the prescribed states */
    state_range range;  /* likewise */
} side_states;

/* False if memory runs out. Free it either way. */
bool side_states_open(side_states *ghosts, const setup *s, patch own, side where);
void side_states_free(side_states *ghosts);

/* Brings the side to that time. Formulas without t are evaluated only once. */
rap_status side_states_update(side_states *ghosts, const setup *s, const scheme *method,
                              double time, rap_error *error);

#endif
