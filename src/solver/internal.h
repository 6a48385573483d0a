/* What the files of the solver share. */
#ifndef RAP_SOLVER_INTERNAL_H
#define RAP_SOLVER_INTERNAL_H

#include "grid/boundary.h"
#include "grid/cells.h"
#include "solver/balancer.h"
#include "solver/forcing.h"
#include "solver/inflow.h"
#include "solver/integrator.h"
#include "solver/solver.h"

/* A patch's fields may grow to this many times the size of an equal patch's. */
#define MOST_GROWTH 4.0

struct solver {
    const setup *setup;
    grid *grid;
    scheme method;
    const integrator *integrator;
    boundaries *boundaries;
    forcing *forcing; /* NULL without sources and held cells */

    /* A step leaves `state` alone until it has succeeded. Between steps the spares are scratch. */
    field state, spare[2], kept;
    speed_bounds bounds; /* of the state on all ranks, ghosts included */
    state_range range;   /* of all initial and boundary states so far, on all ranks */

    solver_progress
        progress; /* its counts and inflow are those from before the last start or restore */
    limiter_counts counts;                /* this rank's, since then */
    inflow inflow;                        /* likewise */
    running_sum gains[ACCOUNTS][BUDGETS]; /* likewise */
    solver_seconds seconds;
    bool samples_boundaries; /* some step could not follow them */
    rap_error lost_ghosts;   /* why, if they did not arrive; the next reduction tells all ranks */

    patch_costs costs; /* each field has its most_bytes of memory */
    struct {
        int64_t steps, moves;
        int64_t own, last_own;        /* this rank's, in all stages and in the last */
        double busiest, last_busiest; /* likewise, the most of any rank */
    } work;
    balancer balancer;     /* open only if the cuts may move */
    MPI_Request *requests; /* for a move; otherwise NULL */
};

/* Of one field, if the largest of equal patches has these cells and may grow by that factor. */
size_t solver_field_bytes(const setup *s, const int cells[AXES], double growth);

/* Not collective. All that belongs to the grid's present patch, but the fields. It replaces what
 * the solver had without freeing it, and is to be closed even after a failure. */
rap_status solver_open_patch(solver *v, rap_error *error);
void solver_close_patch(solver *v);

/* Not collective. The step that the flow allows now. */
double solver_next_dt(const solver *v);
/* Not collective. All but its work. */
outlook solver_outlook(const solver *v, solver_goal goal);
/* Not collective. The computed shares of the state's cells, in plane 0 of the first spare. */
const field *solver_computed_shares(solver *v);

/* Collective. Readies a field, which has these `bounds` on this rank, for a stage at `time`: fills
 * its ghosts, and makes `bounds`, the solver's range and `flags` (or NULL) maxima over all ranks.
 * Fails if any cell is inadmissible. */
rap_status solver_prepare(solver *v, const field *f, double time, speed_bounds *bounds,
                          double *flags, rap_error *error);

/* The plane that holds a quantity: of the state, or of the primitive variables before
 * QUANTITY_D. */
int solver_plane_of(const solver *v, quantity what);

/* In the first spare. */
const field *solver_primitive_planes(solver *v);
/* A row of the patch times its cells' volumes, in `weighted`. Where all cells have one volume it
 * returns the row itself, and the sum takes that common volume, which is otherwise 1. */
const double *solver_weigh_row(const solver *v, cell_index first, const double *row,
                               double *weighted);
double solver_common_volume(const solver *v);

#endif
