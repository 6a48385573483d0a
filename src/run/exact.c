/* The exact solution, written as a snapshot. */
#include "io/root.h"
#include "io/snapshot.h"
#include "run/precision.h"
#include "run/simulation.h"

#include <stdlib.h>

typedef struct {
    const setup *setup;
    const patch *patch;
    double *values;
} exact_patch;

static rap_status evaluate(const exact_patch *e, int index, rap_error *error) {
    point_row row = {.time = e->setup->time.end};
    point_state exact[ROW_POINTS];
    double *value = e->values;
    FOR_EACH_CELL (c, *e->patch) {
        const int point = point_row_follow(&row, &e->setup->mesh, *e->patch, c);
        if (point == 0)
            TRY(setup_exact_row(e->setup, &row, exact, error));
        const primitive w = exact[point].flow;
        const double lorentz = lorentz_factor(w);
        const double fields[SNAPSHOT_FIELDS] = {
            w.rho, w.ux / lorentz, w.uy / lorentz, w.uz / lorentz, w.p, lorentz};
        *value++ = fields[index];
    }
    return RAP_OK;
}

/* Every cell has been evaluated once already, so this cannot fail. */
static double *lend(void *context, int index) {
    const exact_patch *e = context;
    (void)evaluate(e, index, NULL);
    return e->values;
}

static rap_status write_solution(const grid *g, exact_patch *e, rap_error *warning,
                                 rap_error *error) {
    const setup *s = e->setup;
    const rap_status status =
        e->values ? evaluate(e, 0, error) : FAIL(error, RAP_FAILED, "out of memory");
    TRY(reduce_status(g->comm, status, error));
    TRY(ON_ROOT(g->comm, make_folder(s->output.dir, error), error));
    setup without_tracers = *s;
    without_tracers.tracers = 0;
    const path file = path_in(s->output.dir, "exact.h5");
    const field_lender lender = {.lend = lend, .context = e};
    const snapshot_header header = {
        .time = s->time.end,
        .precision = precision_that_holds(g, &without_tracers, file.text, lender, warning)};
    return snapshot_write(g, &without_tracers, file.text, header, lender, error);
}

rap_status rap_write_exact(MPI_Comm comm, const rap_setup *problem, rap_error *error) {
    return rap_write_exact_observed(comm, problem, NULL, NULL, error);
}

rap_status rap_write_exact_observed(MPI_Comm comm, const rap_setup *problem, rap_observer *observer,
                                    void *context, rap_error *error) {
    const setup *s = problem->parsed;
    TRY(require_mpi(comm, error));
    TRY(require_exact(s, error));
    TRY(require_capacity(comm, problem, error));
    grid *g = NULL;
    TRY(grid_new(comm, s, &g, error));
    exact_patch e = {
        .setup = s, .patch = &g->patch, .values = malloc(patch_size(&g->patch) * sizeof(double))};
    rap_error warning = {.message = ""};
    const rap_status status = write_solution(g, &e, &warning, error);
    if (status == RAP_OK && warning.message[0] && observer && g->rank == 0)
        (void)observer(context, RAP_EVENT_WARNING, NULL, warning.message);
    free(e.values);
    grid_free(g);
    return status;
}
