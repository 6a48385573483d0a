/* Rapidity: special relativistic hydrodynamics in one, two and three dimensions.
 *
 * The caller initialises MPI. The library never exits, prints or installs a signal handler, and
 * leaves a PETSc that is already initialised alone. Call it from one thread at a time.
 *
 * Every rank of the communicator makes a collective call with the same arguments, and gets the
 * same status and message. Other calls are local. `error` may be NULL. */
#ifndef RAPIDITY_RAPIDITY_H
#define RAPIDITY_RAPIDITY_H

#include "rapidity/error.h"

#include <mpi.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* What this build offers. These need no MPI. */

const char *rap_version(void);

/* For bug reports: a line each for MPI, HDF5, PETSc, the compiler and the instruction sets. The
 * caller frees it. NULL without memory. */
char *rap_build_text(void);

/* The name of a shipped setup, or NULL past the last. `summary` may be NULL. */
const char *rap_shipped_setup(int index, const char **summary);
/* Its file, comments and all. */
const char *rap_shipped_text(int index);

/* The keys of a setup file, as plain text or Markdown. The caller frees it. NULL without memory. */
char *rap_key_reference(bool markdown);

/* Copies one of the standard words that a key such as "eos.type" takes. False past the last. */
bool rap_key_word(const char *name, int index, char *word, size_t size);

/* Whether an override, however it is spelt, sets the key ("eos.type") or any key of the section
 * ("output") that `name` names. */
bool rap_override_sets(const char *text, const char *name);

/* The instruction sets that this processor can run, widest first; NULL past the last. */
const char *rap_simd_available(int index);

/* A setup is a problem, read and checked. Arrays of two hold x, then y. Each call that
 * fills one has a twin NAME_3d, which adds z and serves every setup. */

typedef struct rap_setup rap_setup;

/* Collective. Rank 0 reads the file, or finds the shipped setup of that name.
 * Each override is "section.key=value". */
rap_status rap_setup_load(MPI_Comm comm, const char *path_or_name, int override_count,
                          const char *const *overrides, rap_setup **result, rap_error *error);

/* A new setup that differs from `base` by the overrides. A ~/ in them is this rank's. */
rap_status rap_setup_derive(const rap_setup *base, int override_count, const char *const *overrides,
                            rap_setup **result, rap_error *error);

void rap_setup_free(rap_setup *problem);

/* The resolved setup, itself a setup file. Strings last as long as the setup. */
const char *rap_setup_text(const rap_setup *problem);
const char *rap_setup_folder(const rap_setup *problem);
double rap_setup_start_time(const rap_setup *problem);
double rap_setup_end_time(const rap_setup *problem);
/* 0 if there is no limit. */
int64_t rap_setup_max_steps(const rap_setup *problem);
/* 3 if mesh.nz > 1, and else 2. */
int rap_setup_axes(const rap_setup *problem);
/* 3 if the flow has vz, and else 2. */
int rap_setup_velocities(const rap_setup *problem);
/* Any of the three may be NULL. With two axes, z has one cell, from 0 to 1. */
void rap_setup_mesh(const rap_setup *problem, int cells[2], double min[2], double max[2]);
void rap_setup_mesh_3d(const rap_setup *problem, int cells[3], double min[3], double max[3]);
/* Where a cell begins along an axis, 0 for x, or with `centre` where its values lie. The index runs
 * from 0 to the number of cells, where the mesh ends; else the result is NaN. */
double rap_setup_position(const rap_setup *problem, int along, int index, bool centre);

/* Whether an axis is periodic; x is 0. */
bool rap_setup_periodic(const rap_setup *problem, int axis_index);
/* The standard word that a key such as "eos.type" has; NULL if the key takes no words. */
const char *rap_setup_word(const rap_setup *problem, const char *name);

/* The stages of a step. In each, a patch sends every neighbour its halo: so many layers of cells,
 * of so many bytes a cell. */
int rap_setup_stages(const rap_setup *problem);
int rap_setup_halo_width(const rap_setup *problem);
int rap_setup_halo_cell_bytes(const rap_setup *problem);

/* How `ranks` ranks would split the mesh, and the bytes that the largest patch would take. */
rap_status rap_setup_plan(const rap_setup *problem, int ranks, int split[2], double *bytes_per_rank,
                          rap_error *error);
rap_status rap_setup_plan_3d(const rap_setup *problem, int ranks, int split[3],
                             double *bytes_per_rank, rap_error *error);

/* The ranks that parallel.ranks_x, _y or _z asks for along an axis; 0 if it is left open. */
int rap_setup_ranks(const rap_setup *problem, int axis_index);

/* Makes parallel.balance true, unless the setup says otherwise. Patches then move between steps, to
 * share the work; without this or the key they never do. */
void rap_setup_allow_balance(rap_setup *problem);

/* The most that one of `ranks` ranks would ever take: more than rap_setup_plan's if patches move.
 */
rap_status rap_setup_most_bytes(const rap_setup *problem, int ranks, double *bytes_per_rank,
                                rap_error *error);

/* What a run on so many ranks would count. The unit of work is a stage of one cell that is computed
 * and not copied. */
typedef struct {
    int ranks;
    int split[3]; /* the layout at the end; 1 along an axis that the mesh lacks */
    int64_t steps, moves;
    double mean_work, busiest_work; /* of the ranks, summed over the stages */
    double move_work;               /* what the moves are taken to cost besides */
    double halo_cells,
        split_axes; /* in the mean stage: the most that a rank sends, and along what */
} rap_projection;

/* Collective. Runs the setup to its end in memory, and fills in each result, whose `ranks` is set.
 * Those need not be the ranks of `comm`. */
rap_status rap_setup_project(MPI_Comm comm, const rap_setup *problem, int count,
                             rap_projection *results, rap_error *error);

/* Collective. Tries the initial and boundary states, on a coarser mesh if this one is large. */
rap_status rap_setup_check(MPI_Comm comm, const rap_setup *problem, rap_error *error);

/* A simulation is the flow in memory. It writes no files. */

typedef struct rap_simulation rap_simulation;

typedef enum {
    RAP_PHASE_KERNELS,
    RAP_PHASE_EXCHANGE,
    RAP_PHASE_BOUNDARIES,
    RAP_PHASE_REDUCTION
} rap_phase;

/* Collective. The flow at time.start. The setup must outlive it. `simd` names an instruction set;
 * NULL takes the environment's RAPIDITY_SIMD, or else the widest that all ranks have. */
rap_status rap_simulation_new(MPI_Comm comm, const rap_setup *problem, const char *simd,
                              rap_simulation **simulation, rap_error *error);
/* Collective; call it before MPI_Finalize. */
void rap_simulation_free(rap_simulation *simulation);

/* Collective. Steps until the time is exactly `until`, or `steps` steps are taken, whichever comes
 * first; `steps` = 0 sets no limit, and `until` may be INFINITY. The setup's own end does not
 * apply. After a failure the simulation holds the last good state. */
rap_status rap_simulation_advance(rap_simulation *simulation, double until, int64_t steps,
                                  rap_error *error);

const rap_setup *rap_simulation_setup(const rap_simulation *simulation);
double rap_simulation_time(const rap_simulation *simulation);
int64_t rap_simulation_steps(const rap_simulation *simulation);
const char *rap_simulation_simd(const rap_simulation *simulation);
/* This rank's wall time in a phase since the simulation was made. */
double rap_simulation_seconds(const rap_simulation *simulation, rap_phase phase);

/* This rank holds the cells first[a] <= index < first[a] + cells[a] of the mesh. With
 * parallel.balance they may be others after each step. */
void rap_simulation_patch(const rap_simulation *simulation, int first[2], int cells[2]);
void rap_simulation_patch_3d(const rap_simulation *simulation, int first[3], int cells[3]);

/* Copies a field of this rank's patch to values[j * cells[0] + i]. The fields are rho, vx, vy, p,
 * lorentz, D, mx, my, E and tracers/NAME, and with three velocities vz and mz. A setup with three
 * axes is refused, and nothing is written. */
rap_status rap_simulation_read(rap_simulation *simulation, const char *name, double *values,
                               rap_error *error);
/* The same for any setup, to values[(k * cells[1] + j) * cells[0] + i]. */
rap_status rap_simulation_read_3d(rap_simulation *simulation, const char *name, double *values,
                                  rap_error *error);

/* Collective. The mean and largest absolute error of rho, for a setup with an exact solution. */
rap_status rap_simulation_errors(rap_simulation *simulation, double *l1, double *linf,
                                 rap_error *error);

/* A run is a simulation that writes snapshots, history and checkpoints to the setup's folder. */

/* What to do with a folder that already holds a run. */
typedef enum { RAP_START_NEW, RAP_START_OVERWRITE, RAP_START_RESUME } rap_start;

typedef enum { RAP_RUN_FINISHED, RAP_RUN_STOPPED, RAP_RUN_FAILED, RAP_RUN_RUNNING } rap_run_state;

/* Later versions may add events: ignore those that you do not know. */
typedef enum {
    RAP_EVENT_START,  /* on every rank, before the first step */
    RAP_EVENT_STEP,   /* on every rank, after each step */
    RAP_EVENT_NOTE,   /* on rank 0, with a text and no simulation */
    RAP_EVENT_WARNING /* likewise */
} rap_event;

/* Returning true, on any one rank, asks for a checkpoint and a stop after the next step.
 * An observer may read the simulation, but neither advance nor free it. */
typedef bool rap_observer(void *context, rap_event event, rap_simulation *simulation,
                          const char *text);

/* Collective. As rap_setup_check, and tells the observer what a run would warn of at its start,
 * such as a state that is never chosen, or is too few cells wide. */
rap_status rap_setup_check_observed(MPI_Comm comm, const rap_setup *problem, rap_observer *observer,
                                    void *context, rap_error *error);

/* Collective. Runs to the end, or to a requested stop. `observer` and `state` may be NULL. */
rap_status rap_run(MPI_Comm comm, const rap_setup *problem, rap_start start, rap_observer *observer,
                   void *context, rap_run_state *state, rap_error *error);

/* Collective. Continues from a checkpoint, or from the newest good one in a folder, with the setup
 * stored in it. Output goes to the checkpoint's folder unless output.dir is overridden. */
rap_status rap_resume(MPI_Comm comm, const char *checkpoint_or_folder, int override_count,
                      const char *const *overrides, rap_observer *observer, void *context,
                      rap_run_state *state, rap_error *error);

/* How the run in a folder stands. One that was killed has failed. These two need no MPI. */
rap_status rap_folder_state(const char *folder, rap_run_state *state, rap_error *error);
const char *rap_run_state_name(rap_run_state state);

/* Collective. Writes the exact solution at the end time to exact.h5 in the setup's folder. */
rap_status rap_write_exact(MPI_Comm comm, const rap_setup *problem, rap_error *error);
/* Collective. The same, with any warning told to the observer. */
rap_status rap_write_exact_observed(MPI_Comm comm, const rap_setup *problem, rap_observer *observer,
                                    void *context, rap_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
