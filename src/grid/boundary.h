/* The ghost cells beyond the sides of the mesh. Nothing here is collective. */
#ifndef RAP_GRID_BOUNDARY_H
#define RAP_GRID_BOUNDARY_H

#include "grid/grid.h"
#include "grid/state_range.h"
#include "scheme/scheme.h"

typedef struct boundaries boundaries;

/* The setup, grid and scheme must outlive the result. Lends the scheme's sides the kinds of their
 * ghosts, which are those of the last time given below. NULL if memory runs out. */
boundaries *boundaries_new(const setup *s, const grid *g, scheme *method);
void boundaries_free(boundaries *b);

/* For going back to a field whose ghosts were filled at an earlier time. */
rap_status boundaries_set_time(boundaries *b, double time, rap_error *error);

/* Fills the ghosts on this patch's share of the sides that are not periodic. The prescribed states
 * among them widen `found` and `range`. */
rap_status boundaries_fill(boundaries *b, const field *f, double time, speed_bounds *found,
                           state_range *range, rap_error *error);

#endif
