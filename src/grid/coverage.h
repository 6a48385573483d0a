/* How much of the mesh each state of a setup covers, and so whether the mesh resolves it. */
#ifndef RAP_GRID_COVERAGE_H
#define RAP_GRID_COVERAGE_H

#include "setup/setup.h"

#include <mpi.h>

/* WENO interpolates from this many cells, so it never sees anything narrower by itself. */
enum { RESOLVED_WIDTH = 2 * GHOSTS - 1 };

/* Where states are chosen: the ghosts of a side, the cells at the start, those that are held, or
 * those into which gas is injected. */
enum { PLACE_INITIAL = SIDES, PLACE_INTERIOR, PLACE_INJECTION, PLACES };

/* The width of a set of cells is taken at its widest cell, along the axis that gives least, up to
 * RESOLVED_WIDTH. The set goes on around a periodic axis, and as its mirror image beyond any other
 * side. A width is 0 if the set is empty, and RESOLVED_WIDTH if it is not known. */
typedef struct {
    int state; /* of the cells that choose the state */
    /* Of the peak within them, if they have one: that of the pressure at the start, and of the
     * energy flux into the mesh on a side. It is measured at a tenth of its height. */
    int peak;
} state_widths;

typedef struct {
    state_widths of[MAX_STATES][PLACES];
    /* For a held state that leaves its region faster than sound: of the faces that it leaves by or
     * slides along, the share of the latter, when it is first held. Otherwise 0. */
    double flanks[MAX_STATES];
} coverage;

/* Whether the choice made in that place has the state among its branches. */
bool place_offers(state_listing state, int place);

/* Collective, and the same on any number of ranks. It evaluates the formulas on the setup's own
 * mesh, and looks only at the sides of one with more than `most_cells`. */
void coverage_measure(MPI_Comm comm, const setup *s, int64_t most_cells, coverage *found);

#endif
