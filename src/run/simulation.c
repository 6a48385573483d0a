/* The flow in memory: a grid and a solver on it. */
#include "run/simulation.h"

#include "io/initial_file.h"
#include "io/root.h"
#include "run/remap.h"

#include <stdlib.h>

static rap_status allocate(MPI_Comm comm, const char *simd, rap_simulation *simulation,
                           rap_error *error) {
    TRY(require_capacity(comm, simulation->setup, error));

    /* Rank 0's environment counts, since a launcher need not pass it to other nodes. */
    const char *asked = simd ? simd : getenv("RAPIDITY_SIMD");
    char forced[64];
    (void)snprintf(forced, sizeof forced, "%s", asked ? asked : "");
    MPI_Bcast(forced, sizeof forced, MPI_CHAR, 0, comm);

    const setup *s = simulation->setup->parsed;
    TRY(grid_new(comm, s, &simulation->grid, error));
    return solver_new(s, simulation->grid, forced[0] ? forced : NULL, &simulation->solver, error);
}

rap_status simulation_allocate(MPI_Comm comm, const rap_setup *problem, const char *simd,
                               rap_simulation **result, rap_error *error) {
    *result = NULL;
    TRY(require_mpi(comm, error));
    rap_simulation *simulation = calloc(1, sizeof *simulation);
    rap_status status =
        reduce_status(comm, simulation ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory"), error);
    if (!simulation)
        return RAP_FAILED;
    simulation->setup = problem;
    if (status == RAP_OK)
        status = allocate(comm, simd, simulation, error);
    if (status == RAP_OK)
        *result = simulation;
    else
        rap_simulation_free(simulation);
    return status;
}

typedef struct {
    initial_file source;
    bool unreadable;
} initial_data;

static rap_status read_initial(void *context, quantity what, double *values, rap_error *error) {
    initial_data *data = context;
    const int index = field_of_quantity(snapshot_quantity, what);
    const rap_status status = initial_file_read(&data->source, index, values, error);
    data->unreadable = status != RAP_OK;
    return status;
}

rap_status simulation_start(rap_simulation *simulation, rap_error *warning, rap_error *error) {
    const setup *s = simulation->setup->parsed;
    if (!s->initial_file)
        return solver_start(simulation->solver, error);
    if (s->initial_remap)
        return remap_start(simulation->grid, s, simulation->solver, &simulation->remap_report,
                           warning, error);
    initial_data data = {0};
    TRY(initial_file_open(simulation->grid, s, &data.source, error));
    const rap_status status = solver_start_from(simulation->solver, read_initial, &data, error);
    reader_close(&data.source.file);
    error_write(warning, "%s", data.source.warning.message);
    if (status != RAP_OK && !data.unreadable && error)
        error_write(error, "%s: %s", s->initial_file, error->message);
    return status;
}

rap_status rap_simulation_new(MPI_Comm comm, const rap_setup *problem, const char *simd,
                              rap_simulation **simulation, rap_error *error) {
    TRY(simulation_allocate(comm, problem, simd, simulation, error));
    const rap_status status = simulation_start(*simulation, NULL, error);
    if (status != RAP_OK) {
        rap_simulation_free(*simulation);
        *simulation = NULL;
    }
    return status;
}

void rap_simulation_free(rap_simulation *simulation) {
    if (!simulation)
        return;
    if (simulation->solver)
        solver_free(simulation->solver);
    if (simulation->grid)
        grid_free(simulation->grid);
    free(simulation);
}

rap_status rap_simulation_advance(rap_simulation *simulation, double until, int64_t steps,
                                  rap_error *error) {
    if (isnan(until) || steps < 0 || (until == INFINITY && steps == 0))
        return FAIL(error, RAP_BAD_INPUT,
                    "advancing needs a finite time or a positive number of steps, not %g and %lld",
                    until, (long long)steps);
    solver *v = simulation->solver;
    const bool counts_steps = steps > 0 && steps < INT64_MAX - solver_steps(v);
    const solver_goal goal = {.time = until, .step = counts_steps ? solver_steps(v) + steps : 0};
    for (int64_t taken = 0; solver_time(v) < until && (steps == 0 || taken < steps); taken++) {
        double flags[SOLVER_FLAGS] = {0};
        TRY(solver_balance(v, goal, error));
        TRY(solver_step(v, until, flags, error));
    }
    return RAP_OK;
}

const rap_setup *rap_simulation_setup(const rap_simulation *simulation) {
    return simulation->setup;
}

double rap_simulation_time(const rap_simulation *simulation) {
    return solver_time(simulation->solver);
}

int64_t rap_simulation_steps(const rap_simulation *simulation) {
    return solver_steps(simulation->solver);
}

const char *rap_simulation_simd(const rap_simulation *simulation) {
    return solver_simd(simulation->solver);
}

double rap_simulation_seconds(const rap_simulation *simulation, rap_phase phase) {
    const solver_seconds seconds = solver_timing(simulation->solver);
    switch (phase) {
    case RAP_PHASE_KERNELS:
        return seconds.kernels;
    case RAP_PHASE_EXCHANGE:
        return seconds.exchange;
    case RAP_PHASE_BOUNDARIES:
        return seconds.boundaries;
    case RAP_PHASE_REDUCTION:
        return seconds.reduction;
    }
    return 0;
}

void rap_simulation_patch_3d(const rap_simulation *simulation, int first[3], int cells[3]) {
    const patch *p = &simulation->grid->patch;
    memcpy(first, p->first, sizeof p->first);
    memcpy(cells, p->cells, sizeof p->cells);
}

void rap_simulation_patch(const rap_simulation *simulation, int first[2], int cells[2]) {
    const patch *p = &simulation->grid->patch;
    memcpy(first, p->first, PUBLIC_AXES * sizeof *first);
    memcpy(cells, p->cells, PUBLIC_AXES * sizeof *cells);
}

static bool find_quantity(const setup *s, const char *name, quantity *what) {
    FOR_EACH_FIELD (index, SNAPSHOT_FIELDS + s->tracers, s->velocities) {
        const field_name primitive_name = snapshot_field(s, index);
        *what = snapshot_quantity(index);
        if (strcmp(name, primitive_name.text) == 0)
            return true;
    }
    FOR_EACH_FIELD (index, CHECKPOINT_FIELDS, s->velocities) {
        const field_name conserved_name = checkpoint_field(s, index);
        *what = checkpoint_quantity(index);
        if (strcmp(name, conserved_name.text) == 0)
            return true;
    }
    return false;
}

rap_status rap_simulation_read_3d(rap_simulation *simulation, const char *name, double *values,
                                  rap_error *error) {
    quantity what = QUANTITY_RHO;
    if (!find_quantity(simulation->setup->parsed, name, &what))
        return FAIL(error, RAP_BAD_INPUT,
                    "there is no field \"%s\"; the fields are rho, vx, vy, p, lorentz, D, mx, my, "
                    "E, tracers/NAME for each tracer of the setup, and vz and mz if it has a third "
                    "velocity",
                    name);
    memcpy(values, solver_read(simulation->solver, what),
           patch_size(&simulation->grid->patch) * sizeof *values);
    return RAP_OK;
}

rap_status rap_simulation_read(rap_simulation *simulation, const char *name, double *values,
                               rap_error *error) {
    const mesh *m = &simulation->grid->mesh;
    if (mesh_extends(m, AXIS_Z))
        return FAIL(error, RAP_BAD_INPUT,
                    "rap_simulation_read fills a plane, and the setup has mesh.nz = %d; use "
                    "rap_simulation_patch_3d and rap_simulation_read_3d",
                    m->cells[AXIS_Z]);
    return rap_simulation_read_3d(simulation, name, values, error);
}

rap_status rap_simulation_errors(rap_simulation *simulation, double *l1, double *linf,
                                 rap_error *error) {
    TRY(require_exact(simulation->setup->parsed, error));
    return solver_reduce_errors(simulation->solver, l1, linf, error);
}
