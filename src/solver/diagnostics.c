/* Reading the state out: fields, totals and errors. */
#include "grid/reduce.h"
#include "solver/internal.h"

int solver_plane_of(quantity what) {
    if (what >= QUANTITY_TRACER)
        return PLANE_TRACERS + (int)(what - QUANTITY_TRACER);
    return what >= QUANTITY_D ? PLANE_D + (int)(what - QUANTITY_D)
                              : PLANE_RHO + (int)(what - QUANTITY_RHO);
}

/* In the first spare. */
static const field *primitive_planes(solver *v) {
    v->method.kernels->to_primitive(&v->method, &v->state, &v->spare[0]);
    return &v->spare[0];
}

double *solver_read(solver *v, quantity what) {
    const field *from = what <= QUANTITY_LORENTZ ? primitive_planes(v) : &v->state;
    const size_t nx = (size_t)from->cells[AXIS_X];
    double *values = v->spare[1].memory;
    for (int j = 0; j < from->cells[AXIS_Y]; j++)
        memcpy(values + (size_t)j * nx, field_row(from, solver_plane_of(what), j),
               nx * sizeof(double));
    return values;
}

solver_progress solver_reduce_progress(const solver *v) {
    int64_t counts[] = {v->counts.limited_states, v->counts.limited_fluxes,
                        v->counts.nonfinite_states};
    reduce_count(v->grid->comm, counts, 3);
    solver_progress progress = v->progress;
    progress.limited_states += counts[0];
    progress.limited_fluxes += counts[1];
    progress.nonfinite_states += counts[2];
    progress.density_unit = v->method.density_unit;
    memcpy(progress.tracer_min, v->method.tracer_min, sizeof progress.tracer_min);
    memcpy(progress.tracer_max, v->method.tracer_max, sizeof progress.tracer_max);
    return progress;
}

/* The greatest sign * value in a plane of this patch. Separate maxima let the loop vectorise. */
static double greatest_in(const field *f, int plane, double sign) {
    enum { WAYS = 4 };
    double most[WAYS] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    const int nx = f->cells[AXIS_X];
    for (int j = 0; j < f->cells[AXIS_Y]; j++) {
        const double *row = field_row(f, plane, j);
        int i = 0;
        for (; i + WAYS <= nx; i += WAYS)
            for (int k = 0; k < WAYS; k++)
                most[k] = greater(sign * row[i + k], most[k]);
        for (; i < nx; i++)
            most[0] = greater(sign * row[i], most[0]);
    }
    return greater(greater(most[0], most[1]), greater(most[2], most[3]));
}

static int64_t mesh_size(const mesh *m) {
    return (int64_t)m->cells[AXIS_X] * m->cells[AXIS_Y];
}

/* Collective. The integral of a plane of the state, times D if it is a tracer. No term exceeds
 * `largest`. */
static double integrate(solver *v, int plane, double largest) {
    const mesh *m = &v->grid->mesh;
    const bool round = m->geometry == GEOMETRY_AXISYMMETRIC;
    const int nx = v->state.cells[AXIS_X];
    double *weighted = v->spare[1].memory;
    exact_sum sum = exact_sum_start(round ? largest * m->max[AXIS_X] : largest, mesh_size(m));
    for (int j = 0; j < v->state.cells[AXIS_Y]; j++) {
        const double *row = field_row(&v->state, plane, j);
        if (plane >= PLANE_TRACERS) {
            for (int i = 0; i < nx; i++)
                weighted[i] = row[i] * field_row(&v->state, PLANE_D, j)[i];
            row = weighted;
        }
        for (int i = 0; round && i < nx; i++)
            weighted[i] = row[i] / v->method.per_radius[i];
        exact_sum_add(&sum, round ? weighted : row, nx);
    }
    const double area = mesh_spacing(m, AXIS_X) * mesh_spacing(m, AXIS_Y);
    return reduce_exact_sum(v->grid->comm, &sum) * (round ? 2 * M_PI * area : area);
}

solver_totals solver_reduce_totals(solver *v) {
    const field *w = primitive_planes(v);
    double most[] = {greatest_in(w, PLANE_RHO, -1), greatest_in(w, PLANE_P, -1),
                     greatest_in(w, PLANE_LORENTZ, 1), greatest_in(&v->state, PLANE_E, 1)};
    reduce_max(v->grid->comm, most, 4);
    /* In an admissible state E exceeds D and |m|. */
    const double energy = most[3];
    solver_totals totals = {.min_rho = -most[0], .min_p = -most[1], .max_lorentz = most[2]};
    totals.D = integrate(v, PLANE_D, energy);
    totals.mx = integrate(v, PLANE_MX, energy);
    totals.my = integrate(v, PLANE_MY, energy);
    totals.E = integrate(v, PLANE_E, energy);
    for (int k = 0; k < v->setup->tracers; k++) {
        const double value = fmax(fabs(v->method.tracer_min[k]), fabs(v->method.tracer_max[k]));
        totals.tracers[k] = integrate(v, PLANE_TRACERS + k, value * energy);
    }
    return totals;
}

/* Turns the patch's densities into their absolute errors. The first spare has room for a row's
 * positions and exact states. */
static rap_status subtract_exact(solver *v, double *rho, rap_error *error) {
    const mesh *m = &v->grid->mesh;
    const patch *own = &v->grid->patch;
    const int nx = own->cells[AXIS_X];
    double *x = v->spare[0].memory;
    primitive *exact = (primitive *)(x + nx);
    for (int i = 0; i < nx; i++)
        x[i] = mesh_centre(m, AXIS_X, own->first[AXIS_X] + i);
    for (int j = 0; j < own->cells[AXIS_Y]; j++, rho += nx) {
        TRY(setup_exact_row(v->setup, nx, x, mesh_centre(m, AXIS_Y, own->first[AXIS_Y] + j),
                            v->progress.time, exact, error));
        for (int i = 0; i < nx; i++)
            rho[i] = fabs(rho[i] - exact[i].rho);
    }
    return RAP_OK;
}

rap_status solver_reduce_errors(solver *v, double *l1, double *linf, rap_error *error) {
    const grid *g = v->grid;
    double *errors = solver_read(v, QUANTITY_RHO);
    TRY(reduce_status(g->comm, subtract_exact(v, errors, error), error));
    const int cells = g->patch.cells[AXIS_X] * g->patch.cells[AXIS_Y];
    *linf = 0;
    for (int k = 0; k < cells; k++)
        *linf = fmax(*linf, errors[k]);
    reduce_max(g->comm, linf, 1);
    exact_sum sum = exact_sum_start(*linf, mesh_size(&g->mesh));
    exact_sum_add(&sum, errors, cells);
    *l1 = reduce_exact_sum(g->comm, &sum) / (double)mesh_size(&g->mesh);
    return RAP_OK;
}
