/* The flow on a grid, advanced a step at a time.
 *
 * A collective call returns the same status and message on every rank. */
#ifndef RAP_SOLVER_SOLVER_H
#define RAP_SOLVER_SOLVER_H

#include "base/terms.h"
#include "grid/grid.h"
#include "grid/running_sum.h"

typedef struct solver solver;

/* What a solver reads out or is loaded from. Tracer k is the first of its kind plus k. */
typedef enum {
    QUANTITY_RHO,
    QUANTITY_VX,
    QUANTITY_VY,
    QUANTITY_P,
    QUANTITY_LORENTZ,
    QUANTITY_VZ, /* only if the setup has three velocities */
    QUANTITY_D,
    QUANTITY_MX,
    QUANTITY_MY,
    QUANTITY_E,
    QUANTITY_MZ, /* likewise */
    QUANTITY_TRACER,
} quantity;

/* The totals whose flow through the sides is followed. */
typedef enum { BUDGET_D, BUDGET_E, BUDGETS } budget;

/* Through a face whose ghost is a prescribed state, is `outflow`, or is anything else. */
typedef enum { WAY_INLET, WAY_OUTFLOW, WAY_OTHER, WAYS_IN } way_in;

/* With the conserved variables, all that an exact restart needs. The same on every rank. */
typedef struct {
    double time;
    double dt; /* of the last step; 0 before the first */
    int64_t step, retries;
    /* Faces since step 0, over the stages of accepted steps. */
    int64_t limited_states, limited_fluxes, nonfinite_states;
    int64_t clipped_momenta, limited_sources; /* cells, likewise */
    double density_unit;
    double tracer_min[MAX_TRACERS], tracer_max[MAX_TRACERS];
    running_sum inflow[SIDES][BUDGETS];   /* what has come in, less what has left */
    double inflow_since;                  /* the time from which that counts */
    running_sum gains[ACCOUNTS][BUDGETS]; /* what held cells and sources have given, since step 0 */
} solver_progress;

/* This rank's wall time. */
typedef struct {
    double kernels, exchange, boundaries, reduction, balance;
} solver_seconds;

/* Since the solver was made, in the unit of scheme/work.h. */
typedef struct {
    double mean, busiest; /* of the ranks, summed over the stages */
    int64_t moves;        /* of the cuts */
} solver_work;

/* Where a run will end. */
typedef struct {
    double time;
    int64_t step; /* 0: no limit */
} solver_goal;

typedef struct {
    double D, momentum[VELOCITY_COMPONENTS], E; /* integrals over the volume of the mesh */
    double angular_momentum;                    /* about the axis of a curved mesh */
    double tracers[MAX_TRACERS];
    double min_rho, min_p, max_lorentz;
    int64_t cold_cells;  /* too cold for the mesh to resolve their pressure */
    int64_t cold_orbits; /* cells that rotate under gravity, too cold to do so stably on the mesh */
} solver_totals;

/* Collective. Fills `values` with the quantity on this rank's patch, row after row. */
typedef rap_status solver_source(void *context, quantity what, double *values, rap_error *error);

/* Not collective. Sets rho, the velocities, p and the tracers of a cell of the mesh, in an array
 * that has a place for each quantity. */
typedef rap_status solver_cell_source(void *context, cell_index c, double *values,
                                      rap_error *error);

/* The memory that a solver on a patch of this size allocates. */
double solver_bytes(const setup *s, const int cells[AXES]);
/* The most that it takes, also during a move, if it starts there and the cuts move. */
double solver_moving_bytes(const setup *s, const int cells[AXES], int ranks);

/* Collective. The setup and the grid must outlive the solver. `simd` is "avx512", "avx2",
 * "baseline" or "scalar", or NULL for the widest that all ranks have. */
rap_status solver_new(const setup *s, grid *g, const char *simd, solver **result, rap_error *error);
void solver_free(solver *v);
const char *solver_simd(const solver *v);

/* The instruction sets that this rank can run, widest first; NULL past the last. */
const char *solver_simd_available(int index);

/* Collective; one of these comes before any step. They start from the setup's formulas, from
 * rho, the velocities, p and the tracers, by planes or by cells, or from D, the momenta, E and the
 * tracers. */
rap_status solver_start(solver *v, rap_error *error);
rap_status solver_start_from(solver *v, solver_source *source, void *context, rap_error *error);
rap_status solver_start_by_cell(solver *v, solver_cell_source *source, void *context,
                                rap_error *error);
rap_status solver_restore(solver *v, const solver_progress *progress, solver_source *source,
                          void *context, rap_error *error);

/* Collective. One step, which lands exactly on `until`, or on a jump of a boundary, if it would
 * pass it. After a failure the solver still holds the state from before the step.
 *
 * The SOLVER_FLAGS values of `flags` ride on the step's last reduction, and come back as their
 * maxima over all ranks. */
enum { SOLVER_FLAGS = 2 };
rap_status solver_step(solver *v, double until, double flags[SOLVER_FLAGS], rap_error *error);

/* Collective; before a step. Moves the cuts between the grid's patches, if the setup lets it and
 * that pays on the way to the goal. No result depends on it. Unlike a step, a move allocates,
 * though no field. After a failure the solver still holds the state. */
rap_status solver_balance(solver *v, solver_goal goal, rap_error *error);
solver_work solver_reduce_work(const solver *v);

/* Not collective. */
/* False on one rank, if the setup fixes the patches, or if memory is too short for them to grow. */
bool solver_may_move(const solver *v);
double solver_time(const solver *v);
int64_t solver_steps(const solver *v);
int64_t solver_retries(const solver *v);
/* Whether some step has had to sample a boundary that changed too fast to be followed. */
bool solver_samples_boundaries(const solver *v);
solver_seconds solver_timing(const solver *v);

/* Not collective. The quantity on this rank's patch, row after row, in the solver's own spare
 * memory: the caller may overwrite it, and it lasts until the next call on the solver. */
double *solver_read(solver *v, quantity what);

/* Collective, and the same to the bit on any number of ranks. */
solver_progress solver_reduce_progress(const solver *v);
solver_totals solver_reduce_totals(solver *v);
/* The setup's measures. One whose formula fails in some cell is NaN, and `doubt` then says why. */
void solver_reduce_measures(solver *v, double *values, rap_error *doubt);
/* The energy that has come in each way through a side, since the last start or restore. */
void solver_reduce_ways_in(const solver *v, side where, double energy[WAYS_IN]);
/* The mean and the largest absolute error of rho, for a setup with an exact solution. */
rap_status solver_reduce_errors(solver *v, double *l1, double *linf, rap_error *error);

#endif
