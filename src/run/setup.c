#include "run/setup.h"

#include "io/initial_file.h"
#include "io/root.h"
#include "run/history.h"
#include "solver/solver.h"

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
    **result = (rap_setup){.parsed = parsed};
    return RAP_OK;
}

/* The last step of making a setup. A parser reads no HDF5, so it cannot know of the file's vz. */
static rap_status complete(rap_setup *problem, bool file_has_vz, rap_error *error) {
    setup *s = problem->parsed;
    problem->vz_from_file = file_has_vz && s->velocities < 3;
    if (file_has_vz)
        s->velocities = 3;
    return history_check_names(s, error);
}

static bool file_has_vz(const setup *s) {
    return s->initial_file && initial_file_has_vz(s->initial_file);
}

static rap_status keep_if_good(rap_status status, rap_setup **problem) {
    if (status != RAP_OK) {
        rap_setup_free(*problem);
        *problem = NULL;
    }
    return status;
}

static rap_status take_roots(MPI_Comm comm, char **text, rap_error *error) {
    size_t size = *text ? strlen(*text) : 0;
    if (!is_root_of(comm)) {
        free(*text);
        *text = NULL;
    }
    return root_share(comm, text, &size, error);
}

static rap_status take_roots_paths(MPI_Comm comm, setup *s, rap_error *error) {
    if (s->initial_file)
        TRY(take_roots(comm, &s->initial_file, error));
    TRY(take_roots(comm, &s->output.dir, error));
    return take_roots(comm, &s->text, error);
}

/* Collective. Follows a parse that each rank made alone, with `status` as its outcome. All get rank
 * 0's paths, since ~/ may differ between nodes. After a failure on any rank, frees the setup. */
static rap_status setup_agree(MPI_Comm comm, rap_status status, rap_setup **problem,
                              rap_error *error) {
    status = reduce_status(comm, status, error);
    if (status != RAP_OK || !*problem)
        return keep_if_good(status, problem);
    TRY(keep_if_good(take_roots_paths(comm, (*problem)->parsed, error), problem));
    bool has_vz = is_root_of(comm) && file_has_vz((*problem)->parsed);
    MPI_Bcast(&has_vz, 1, MPI_C_BOOL, 0, comm);
    return keep_if_good(complete(*problem, has_vz, error), problem);
}

/* Collective. Rank 0 alone reads the files of tables; the others take them from its result. */
static rap_status parse_after_root(MPI_Comm comm, setup_source source, int override_count,
                                   const char *const *overrides, rap_setup **result,
                                   rap_error *error) {
    TRY(ON_ROOT(comm, parse(&source, override_count, overrides, result, error), error));
    char *resolved = *result ? (*result)->parsed->text : NULL;
    TRY(take_roots(comm, &resolved, error));
    if (is_root_of(comm))
        return RAP_OK;
    source.resolved = resolved;
    const rap_status status = parse(&source, override_count, overrides, result, error);
    free(resolved);
    return status;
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
        status = parse_after_root(comm, source, override_count, overrides, result, error);
    if (!root) {
        free(source.label);
        free(source.bytes);
    }
    return setup_agree(comm, status, result, error);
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

setup_source setup_as_source(const setup *s) {
    return (setup_source){.label = "the resolved setup", .bytes = s->text, .size = strlen(s->text)};
}

rap_status rap_setup_derive(const rap_setup *base, int override_count, const char *const *overrides,
                            rap_setup **result, rap_error *error) {
    const setup *s = base->parsed;
    const setup_source source = setup_as_source(s);
    TRY(parse(&source, override_count, overrides, result, error));
    /* The resolved text has no [parallel]. */
    int *ranks = (*result)->parsed->ranks;
    bool given = false;
    for (axis a = AXIS_X; a < AXES; a++)
        given |= ranks[a] > 0;
    if (!given)
        memcpy(ranks, s->ranks, sizeof s->ranks);
    if (!setup_gives((*result)->parsed, "parallel", "balance"))
        (*result)->parsed->balance = s->balance;
    return keep_if_good(complete(*result, file_has_vz((*result)->parsed), error), result);
}

void rap_setup_allow_balance(rap_setup *problem) {
    if (problem->parsed->balance == BALANCE_AUTO)
        problem->parsed->balance = BALANCE_ON;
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

double rap_setup_start_time(const rap_setup *problem) {
    return problem->parsed->time.start;
}

double rap_setup_end_time(const rap_setup *problem) {
    return problem->parsed->time.end;
}

int64_t rap_setup_max_steps(const rap_setup *problem) {
    return problem->parsed->time.max_steps;
}

static void copy_mesh(const mesh *m, int axes, int *cells, double *min, double *max) {
    for (int a = 0; a < axes; a++) {
        if (cells)
            cells[a] = m->cells[a];
        if (min)
            min[a] = m->min[a];
        if (max)
            max[a] = m->max[a];
    }
}

void rap_setup_mesh(const rap_setup *problem, int cells[2], double min[2], double max[2]) {
    copy_mesh(&problem->parsed->mesh, PUBLIC_AXES, cells, min, max);
}

void rap_setup_mesh_3d(const rap_setup *problem, int cells[3], double min[3], double max[3]) {
    copy_mesh(&problem->parsed->mesh, AXES, cells, min, max);
}

double rap_setup_position(const rap_setup *problem, int along, int index, bool centre) {
    const mesh *m = &problem->parsed->mesh;
    if (along < 0 || along >= file_axes(m) || index < 0 || index > m->cells[along] - centre)
        return NAN;
    return centre ? mesh_centre(m, (axis)along, index) : mesh_face(m, (axis)along, index);
}

rap_status rap_setup_plan_3d(const rap_setup *problem, int ranks, int split[3],
                             double *bytes_per_rank, rap_error *error) {
    const setup *s = problem->parsed;
    if (ranks < 1)
        return FAIL(error, RAP_BAD_INPUT, "%d ranks cannot run anything", ranks);
    TRY(grid_choose_ranks(s, ranks, split, error));
    int cells[AXES];
    grid_largest_patch(&s->mesh, split, cells);
    *bytes_per_rank = solver_bytes(s, cells);
    return RAP_OK;
}

rap_status rap_setup_plan(const rap_setup *problem, int ranks, int split[2], double *bytes_per_rank,
                          rap_error *error) {
    int along[AXES];
    TRY(rap_setup_plan_3d(problem, ranks, along, bytes_per_rank, error));
    for (int a = 0; a < PUBLIC_AXES; a++)
        split[a] = along[a];
    return RAP_OK;
}

rap_status rap_setup_most_bytes(const rap_setup *problem, int ranks, double *bytes_per_rank,
                                rap_error *error) {
    const setup *s = problem->parsed;
    int split[AXES], cells[AXES];
    TRY(rap_setup_plan_3d(problem, ranks, split, bytes_per_rank, error));
    grid_largest_patch(&s->mesh, split, cells);
    if (ranks > 1 && setup_balances(s))
        *bytes_per_rank = solver_moving_bytes(s, cells, ranks);
    return RAP_OK;
}

rap_status require_capacity(MPI_Comm comm, const rap_setup *problem, rap_error *error) {
    int size = 0;
    MPI_Comm_size(comm, &size);
    int split[AXES];
    double bytes = 0;
    TRY(rap_setup_plan_3d(problem, size, split, &bytes, error));
    return grid_check_memory(comm, bytes, error);
}

rap_status require_exact(const setup *s, rap_error *error) {
    if (s->exact != EXACT_NONE)
        return RAP_OK;
    return FAIL(
        error, RAP_BAD_INPUT,
        "the setup has no exact solution; give it one with exact.type (see `rapidity keys`)");
}
