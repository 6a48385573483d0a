/* What the files of the solver share. */
#ifndef RAP_SOLVER_INTERNAL_H
#define RAP_SOLVER_INTERNAL_H

#include "grid/boundary.h"
#include "grid/cells.h"
#include "solver/inflow.h"
#include "solver/integrator.h"
#include "solver/solver.h"

struct solver {
    const setup *setup;
    grid *grid;
    scheme method;
    const integrator *integrator;
    boundaries *boundaries;

    /* A step leaves `state` alone until it has succeeded. Between steps the spares are scratch. */
    field state, spare[2], kept;
    speed_bounds bounds; /* of the state on all ranks, ghosts included */
    state_range range;   /* of all initial and boundary states so far, on all ranks */

    solver_progress
        progress; /* its counts and inflow are those from before the last start or restore */
    limiter_counts counts; /* this rank's, since then */
    inflow inflow;         /* likewise */
    solver_seconds seconds;
    bool samples_boundaries; /* some step could not follow them */
};

/* Collective. Readies a field, which has these `bounds` on this rank, for a stage at `time`: fills
 * its ghosts, and makes `bounds`, the solver's range and `flags` (or NULL) maxima over all ranks.
 * Fails if any cell is inadmissible. */
rap_status solver_prepare(solver *v, const field *f, double time, speed_bounds *bounds,
                          double *flags, rap_error *error);

/* The plane that holds a quantity: of the state, or of the primitive variables up to
 * QUANTITY_LORENTZ. */
int solver_plane_of(quantity what);

#endif
