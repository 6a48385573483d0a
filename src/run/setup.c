/* Setups, as the public API shows them. */
#include "io/root.h"
#include "run/simulation.h"

#include <stdlib.h>

rap_status require_mpi(MPI_Comm comm, rap_error *error) {
    int started = 0;
    int ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (!started || ended)
        return FAIL(error, RAP_BAD_INPUT, "call Rapidity between MPI_Init and MPI_Finalize");
    if (comm == MPI_COMM_NULL)
        return FAIL(error, RAP_BAD_INPUT, "the communicator is MPI_COMM_NULL");
    return RAP_OK;
}

static rap_status parse(const setup_source *source, int override_count,
                        const char *const *overrides, rap_setup **result, rap_error *error) {
    *result = NULL;
    setup *parsed = NULL;
    TRY(setup_parse(source, override_count, overrides, &parsed, error));
    *result = malloc(sizeof **result);
    if (!*result) {
        setup_free(parsed);
        return FAIL(error, RAP_FAILED, "out of memory");
    }
    (*result)->parsed = parsed;
    return RAP_OK;
}

rap_status setup_share(MPI_Comm comm, const setup_source *on_root, int override_count,
                       const char *const *overrides, rap_setup **result, rap_error *error) {
    const bool root = is_root_of(comm);
    setup_source source = root ? *on_root : (setup_source){0};
    size_t label_size = source.label ? strlen(source.label) : 0;
    *result = NULL;
    rap_status status = root_share(comm, &source.label, &label_size, error);
    if (status == RAP_OK)
        status = root_share(comm, &source.bytes, &source.size, error);
    if (status == RAP_OK)
        status = parse(&source, override_count, overrides, result, error);
    if (!root) {
        free(source.label);
        free(source.bytes);
    }
    status = reduce_status(comm, status, error);
    if (status != RAP_OK) {
        rap_setup_free(*result);
        *result = NULL;
    }
    return status;
}

rap_status rap_setup_load(MPI_Comm comm, const char *path_or_name, int override_count,
                          const char *const *overrides, rap_setup **result, rap_error *error) {
    *result = NULL;
    TRY(require_mpi(comm, error));
    setup_source source = {0};
    TRY(ON_ROOT(comm, setup_source_load(path_or_name, &source, error), error));
    const rap_status status = setup_share(comm, &source, override_count, overrides, result, error);
    setup_source_free(&source);
    return status;
}

rap_status rap_setup_derive(const rap_setup *base, int override_count, const char *const *overrides,
                            rap_setup **result, rap_error *error) {
    const setup *s = base->parsed;
    const setup_source source = {"the resolved setup", s->text, strlen(s->text)};
    TRY(parse(&source, override_count, overrides, result, error));
    /* The resolved text has no [parallel]. */
    int *ranks = (*result)->parsed->ranks;
    if (ranks[AXIS_X] == 0 && ranks[AXIS_Y] == 0)
        memcpy(ranks, s->ranks, sizeof s->ranks);
    return RAP_OK;
}

void rap_setup_free(rap_setup *problem) {
    if (problem)
        setup_free(problem->parsed);
    free(problem);
}

const char *rap_setup_text(const rap_setup *problem) {
    return problem->parsed->text;
}

const char *rap_setup_folder(const rap_setup *problem) {
    return problem->parsed->output.dir;
}

double rap_setup_end_time(const rap_setup *problem) {
    return problem->parsed->time.end;
}

int64_t rap_setup_max_steps(const rap_setup *problem) {
    return problem->parsed->time.max_steps;
}

void rap_setup_mesh(const rap_setup *problem, int cells[2], double min[2], double max[2]) {
    const mesh *m = &problem->parsed->mesh;
    if (cells)
        memcpy(cells, m->cells, sizeof m->cells);
    if (min)
        memcpy(min, m->min, sizeof m->min);
    if (max)
        memcpy(max, m->max, sizeof m->max);
}

rap_status rap_setup_plan(const rap_setup *problem, int ranks, int split[2], double *bytes_per_rank,
                          rap_error *error) {
    const setup *s = problem->parsed;
    if (ranks < 1)
        return FAIL(error, RAP_BAD_INPUT, "%d ranks cannot run anything", ranks);
    TRY(grid_choose_ranks(s, ranks, split, error));
    int cells[AXES];
    grid_largest_patch(&s->mesh, split, cells);
    *bytes_per_rank = solver_bytes(s, cells);
    return RAP_OK;
}

rap_status rap_setup_check(MPI_Comm comm, const rap_setup *problem, rap_error *error) {
    enum { MOST_CELLS = 1 << 22 }; /* what a login node can spare */
    setup trial = *problem->parsed;
    trial.ranks[AXIS_X] = trial.ranks[AXIS_Y] = 0;
    int *cells = trial.mesh.cells;
    while (!trial.initial_file && (int64_t)cells[AXIS_X] * cells[AXIS_Y] > MOST_CELLS)
        cells[cells[AXIS_Y] > cells[AXIS_X]] /= 2;
    rap_simulation *simulation = NULL;
    const rap_setup coarse = {&trial};
    const rap_status status = rap_simulation_new(comm, &coarse, NULL, &simulation, error);
    rap_simulation_free(simulation);
    return status;
}
