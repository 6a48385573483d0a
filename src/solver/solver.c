/* A solver's life and its choice of instruction set. */
#include "base/metric.h"
#include "grid/reduce.h"
#include "solver/internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

const char *solver_simd_available(int index) {
    for (int k = 0; kernels_built(k); k++)
        if (kernels_run_here(kernels_built(k)) && index-- == 0)
            return kernels_built(k)->name;
    return NULL;
}

static rap_status find_kernels(const char *simd, int *index, rap_error *error) {
    for (*index = 0; kernels_built(*index); ++*index) {
        const kernels *k = kernels_built(*index);
        if (kernels_run_here(k) && (!simd || strcasecmp(simd, k->name) == 0))
            return RAP_OK;
    }
    char names[64] = "";
    for (int k = 0; solver_simd_available(k); k++) {
        const size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, "%s%s", k ? ", " : "",
                       solver_simd_available(k));
    }
    return FAIL(error, RAP_BAD_INPUT,
                "the instruction set \"%s\" is not one that this processor runs; it runs %s", simd,
                names);
}

/* Collective. The narrowest of the ranks' choices, which all of them can run. */
static rap_status agree_on_kernels(MPI_Comm comm, const char *simd, const kernels **result,
                                   rap_error *error) {
    int index = 0;
    TRY(reduce_status(comm, find_kernels(simd, &index, error), error));
    double narrowest = index;
    reduce_max(comm, &narrowest, 1);
    *result = kernels_built((int)narrowest);
    return RAP_OK;
}

double solver_bytes(const setup *s, const int cells[AXES]) {
    const int fields = integrator_of(s->scheme.integrator)->keeps ? 4 : 3;
    double metric = 0;
    for (axis a = AXIS_X; a < AXES && !mesh_is_uniform_plane(&s->mesh); a++)
        metric += (double)metric_table_bytes(cells[a]);
    return fields * (double)field_bytes(cells, PLANE_TRACERS + s->tracers) + metric +
           (double)kernels_built(0)->workspace_bytes(s->tracers);
}

static rap_status allocate(solver *v, rap_error *error) {
    field *fields[] = {&v->state, &v->spare[0], &v->spare[1], &v->kept};
    bool fits =
        scheme_open(&v->method) && inflow_open(&v->inflow, v->setup, v->grid, v->integrator);
    for (int k = 0; fits && k < (v->integrator->keeps ? 4 : 3); k++) {
        *fields[k] = field_new(v->grid->patch.cells, PLANE_TRACERS + v->setup->tracers);
        fits = fields[k]->memory != NULL;
    }
    v->boundaries = fits ? boundaries_new(v->setup, v->grid, &v->method) : NULL;
    if (!v->boundaries)
        return FAIL(error, RAP_FAILED, "out of memory: rank %d needs %.3g GB for its patch",
                    v->grid->rank, solver_bytes(v->setup, v->grid->patch.cells) / 1e9);
    return RAP_OK;
}

rap_status solver_new(const setup *s, grid *g, const char *simd, solver **result,
                      rap_error *error) {
    *result = NULL;
    const kernels *chosen = NULL;
    TRY(agree_on_kernels(g->comm, simd, &chosen, error));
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
                             .patch = g->patch,
                             .tracers = s->tracers};
        status = allocate(v, error);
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
    boundaries_free(v->boundaries);
    inflow_free(&v->inflow);
    scheme_close(&v->method);
    field_free(&v->state);
    field_free(&v->spare[0]);
    field_free(&v->spare[1]);
    field_free(&v->kept);
    free(v);
}

const char *solver_simd(const solver *v) {
    return v->method.kernels->name;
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
