/* The ghost cells beyond the edges of the mesh. Nothing here is collective. */
#ifndef RAP_GRID_BOUNDARY_H
#define RAP_GRID_BOUNDARY_H

#include "grid/grid.h"
#include "scheme/scheme.h"

typedef struct boundaries boundaries;

/* Maxima over some prescribed states. */
typedef struct {
    double rho;
    double tracer[MAX_TRACERS], negated_tracer[MAX_TRACERS];
} state_range;

state_range state_range_empty(void);
void state_range_include(state_range *range, const point_state *state, int tracers);

/* Writes a state into all planes but theta of one cell, given as its place in plane 0. */
void field_put_state(const field *f, double *cell, eos gas, const point_state *state);

/* The setup, grid and scheme must outlive the result. NULL if there is no room. */
boundaries *boundaries_new(const setup *s, const grid *g, const scheme *method);
void boundaries_free(boundaries *b);

/* Fills the ghosts on this patch's share of the sides that are not periodic. The prescribed states
 * among them widen `found` and `range`. Formulas without t are evaluated only once. */
rap_status boundaries_fill(boundaries *b, const field *f, double time, survey *found,
                           state_range *range, rap_error *error);

#endif
