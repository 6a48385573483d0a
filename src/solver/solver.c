/* A solver's life and its choice of instruction set. */
#include "base/metric.h"
#include "base/text.h"
#include "grid/reduce.h"
#include "solver/internal.h"

#include <stdlib.h>
#include <strings.h>

const char *solver_simd_available(int index) {
    for (int k = 0; kernels_built(k, VELOCITY_COMPONENTS); k++)
        if (kernels_run_here(kernels_built(k, VELOCITY_COMPONENTS)) && index-- == 0)
            return kernels_built(k, VELOCITY_COMPONENTS)->name;
    return NULL;
}

static rap_status find_kernels(const char *simd, int *index, rap_error *error) {
    for (*index = 0; kernels_built(*index, VELOCITY_COMPONENTS); ++*index) {
        const kernels *k = kernels_built(*index, VELOCITY_COMPONENTS);
        if (kernels_run_here(k) && (!simd || strcasecmp(simd, k->name) == 0))
            return RAP_OK;
    }
    char names[64] = "";
    for (int k = 0; solver_simd_available(k); k++)
        text_append(names, sizeof names, "%s%s", k ? ", " : "", solver_simd_available(k));
    return FAIL(error, RAP_BAD_INPUT,
                "the instruction set \"%s\" is not one that this processor runs; it runs %s", simd,
                names);
}

/* Collective. The narrowest of the ranks' choices, which all of them can run. */
static rap_status agree_on_kernels(MPI_Comm comm, const char *simd, int velocities,
                                   const kernels **result, rap_error *error) {
    int index = 0;
    TRY(reduce_status(comm, find_kernels(simd, &index, error), error));
    double narrowest = index;
    reduce_max(comm, &narrowest, 1);
    *result = kernels_built((int)narrowest, velocities);
    return RAP_OK;
}

static int field_count(const setup *s) {
    return integrator_of(s->scheme.integrator)->keeps ? 4 : 3;
}

static double scheme_bytes(const setup *s, const int cells[AXES]) {
    double metric = 0;
    for (axis a = AXIS_X; a < AXES && !mesh_is_uniform_plane(&s->mesh); a++)
        metric += (double)metric_table_bytes(cells[a]);
    return metric + (double)kernels_built(0, s->velocities)->workspace_bytes(s->tracers);
}

/* For each face of a patch's side: the buffers of a halo, or ghost states and the fluxes of a step.
 */
static double halo_face_bytes(const setup *s) {
    return GHOSTS * 4 * setup_planes(s) * (double)sizeof(double);
}

static double boundary_face_bytes(const setup *s) {
    const int stages = integrator_of(s->scheme.integrator)->stages;
    return GHOSTS * (double)sizeof(boundary_kind) +
           (GHOSTS * setup_planes(s) + 1 + BUDGETS * stages) * (double)sizeof(double);
}

static double side_bytes(const setup *s, const int cells[AXES]) {
    double bytes = 0;
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis a = side_axis(where);
        const double faces = (double)box_size(box_skin(box_sized(cells), where, 1));
        if (cells[a] < s->mesh.cells[a])
            bytes += faces * halo_face_bytes(s);
        else if (mesh_extends(&s->mesh, a) && !s->periodic[a])
            bytes += faces * boundary_face_bytes(s);
    }
    return bytes;
}

double solver_bytes(const setup *s, const int cells[AXES]) {
    return field_count(s) * (double)field_bytes(cells, setup_planes(s)) + scheme_bytes(s, cells) +
           forcing_bytes(s, cells) + side_bytes(s, cells);
}

size_t solver_field_bytes(const setup *s, const int cells[AXES], double growth) {
    const int planes = setup_planes(s);
    return (size_t)fmin(growth * (double)field_bytes(cells, planes),
                        (double)field_bytes(s->mesh.cells, planes));
}

/* A move holds the sides and the scheme of two patches, each perhaps as long as the mesh. */
static double bytes_with_growth(const setup *s, const int cells[AXES], int ranks, double growth) {
    const double cell = setup_planes(s) * (double)sizeof(double);
    const double most = (double)solver_field_bytes(s, cells, growth);
    const double face = halo_face_bytes(s) + boundary_face_bytes(s);
    double faces = 0;
    for (side where = SIDE_LEFT; where < SIDES; where++)
        if (mesh_extends(&s->mesh, side_axis(where)))
            faces += (double)box_size(box_skin(mesh_box(&s->mesh), where, 1));
    /* A field holds the ghosts of all its sides. */
    const double sides = face * fmin(faces, most / cell / GHOSTS);
    return field_count(s) * most + most / cell * DMDA_CELL_BYTES +
           2 * (sides + growth * forcing_bytes(s, cells) + scheme_bytes(s, s->mesh.cells)) +
           work_map_bytes(&s->mesh, ranks);
}

double solver_moving_bytes(const setup *s, const int cells[AXES], int ranks) {
    return bytes_with_growth(s, cells, ranks, MOST_GROWTH);
}

/* Collective. 1 if the patches are to stay. They grow into half of the memory at most, so that a
 * job which fits with equal patches is never killed for it. */
static double allowed_growth(const setup *s, const grid *g, const int cells[AXES]) {
    const double choices[] = {MOST_GROWTH, 2, 1.4};
    const bool moves = g->size > 1 && setup_balances(s);
    for (size_t k = 0; moves && k < sizeof choices / sizeof *choices; k++)
        if (grid_check_memory(g->comm, 2 * bytes_with_growth(s, cells, g->size, choices[k]),
                              NULL) == RAP_OK)
            return choices[k];
    return 1;
}

static rap_status out_of_memory(const solver *v, rap_error *error) {
    return FAIL(error, RAP_FAILED, "out of memory: rank %d needs %.3g GB for its patch",
                v->grid->rank, solver_bytes(v->setup, v->grid->patch.cells) / 1e9);
}

rap_status solver_open_patch(solver *v, rap_error *error) {
    v->method.patch = v->grid->patch;
    memset(v->method.sides, 0, sizeof v->method.sides);
    const bool scheme_fits = scheme_open(&v->method);
    const bool inflow_fits = inflow_open(&v->inflow, v->setup, v->grid, v->integrator);
    v->boundaries = boundaries_new(v->setup, v->grid, &v->method);
    const bool forcing_fits = forcing_open(&v->forcing, v->setup, &v->method, v->gains);
    return scheme_fits && forcing_fits && inflow_fits && v->boundaries ? RAP_OK
                                                                       : out_of_memory(v, error);
}

void solver_close_patch(solver *v) {
    boundaries_free(v->boundaries);
    inflow_free(&v->inflow);
    forcing_free(v->forcing);
    scheme_close(&v->method);
}

/* What a field has beyond its patch is not touched, and so not resident, until the patch grows. */
static rap_status allocate(solver *v, const int cells[AXES], double growth, rap_error *error) {
    const setup *s = v->setup;
    v->costs = (patch_costs){.mesh = &v->grid->mesh,
                             .lanes = v->method.kernels->lanes,
                             .planes = setup_planes(s),
                             .most_bytes = solver_field_bytes(s, cells, growth)};
    memcpy(v->costs.periodic, s->periodic, sizeof s->periodic);
    for (side where = SIDE_LEFT; where < SIDES; where++)
        v->costs.varies[where] =
            setup_boundary_is_open(s, where) && setup_boundary_varies_in_time(s, where);
    TRY(solver_open_patch(v, error));
    field *fields[] = {&v->state, &v->spare[0], &v->spare[1], &v->kept};
    for (int k = 0; k < field_count(s); k++) {
        *fields[k] =
            field_place(field_reserve(v->costs.most_bytes), v->grid->patch.cells, v->costs.planes);
        if (!fields[k]->memory)
            return out_of_memory(v, error);
    }
    if (growth == 1)
        return RAP_OK;
    v->requests = calloc(2 * (size_t)v->grid->size, sizeof(MPI_Request));
    return v->requests && balancer_open(&v->balancer, s, v->grid->size, v->costs)
               ? RAP_OK
               : out_of_memory(v, error);
}

rap_status solver_new(const setup *s, grid *g, const char *simd, solver **result,
                      rap_error *error) {
    *result = NULL;
    const kernels *chosen = NULL;
    TRY(agree_on_kernels(g->comm, simd, s->velocities, &chosen, error));
    const patch largest = partition_largest(g->cuts);
    const double growth = allowed_growth(s, g, largest.cells);
    solver *v = calloc(1, sizeof *v);
    rap_status status = RAP_OK;
    if (v) {
        v->setup = s;
        v->grid = g;
        v->integrator = integrator_of(s->scheme.integrator);
        v->method = (scheme){.kernels = chosen,
                             .gas = s->gas,
                             .options = s->scheme,
                             .mesh = g->mesh,
                             .tracers = s->tracers};
        status = allocate(v, largest.cells, growth, error);
    } else {
        status = FAIL(error, RAP_FAILED, "out of memory");
    }
    status = reduce_status(g->comm, status, error);
    if (status == RAP_OK)
        *result = v;
    else
        solver_free(v);
    return status;
}

void solver_free(solver *v) {
    if (!v)
        return;
    solver_close_patch(v);
    balancer_free(&v->balancer);
    free(v->requests);
    field_free(&v->state);
    field_free(&v->spare[0]);
    field_free(&v->spare[1]);
    field_free(&v->kept);
    free(v);
}

const char *solver_simd(const solver *v) {
    return v->method.kernels->name;
}

bool solver_may_move(const solver *v) {
    return v->requests != NULL;
}

double solver_time(const solver *v) {
    return v->progress.time;
}

int64_t solver_steps(const solver *v) {
    return v->progress.step;
}

int64_t solver_retries(const solver *v) {
    return v->progress.retries;
}

bool solver_samples_boundaries(const solver *v) {
    return v->samples_boundaries;
}

solver_seconds solver_timing(const solver *v) {
    return v->seconds;
}
