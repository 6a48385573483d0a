/* What happens between two stages: ghosts, boundaries, and the one reduction. */
#include "base/clock.h"
#include "grid/labels.h"
#include "grid/reduce.h"
#include "solver/internal.h"

#include <stdio.h>

static rap_status name_inadmissible_cell(const solver *v, const field *f, double time,
                                         rap_error *error) {
    const int velocities = v->setup->velocities;
    FOR_EACH_CELL (c, field_box(f)) {
        if (*field_at(f, theta_plane(velocities), c) > 0)
            continue;
        const label cell = label_cell(&v->grid->mesh, box_to_global(v->grid->patch, c));
        const conserved u = field_conserved(f, c, velocities);
        const double q = q_function(u);
        char mz[32] = "";
        if (velocities == 3)
            (void)snprintf(mz, sizeof mz, " mz=%.17g,", u.mz);
        return FAIL(
            error, RAP_FAILED,
            "%s is not admissible at t=%.9g: D=%.17g, mx=%.17g, my=%.17g,%s E=%.17g, q=%.3g%s",
            cell.text, time, u.D, u.mx, u.my, mz, u.E, q,
            fabs(q) < 64 * DBL_EPSILON * u.E ? "; the gas is too cold or too fast for "
                                               "doubles: q is lost in the rounding of E"
                                             : "");
    }
    return RAP_OK;
}

/* All that the ranks must agree on goes through one call. */
static void reduce_stage(solver *v, speed_bounds *bounds, double *failed, double *flags) {
    enum { SCALARS = 5, MOST = SCALARS + 1 + AXES + SOLVER_FLAGS + 2 * MAX_TRACERS };
    v->work.last_busiest = (double)v->work.last_own;
    double *places[MOST] = {&bounds->source_rate, &bounds->inadmissible, &v->range.rho, failed,
                            &v->work.last_busiest};
    int count = SCALARS;
    for (axis a = AXIS_X; a < AXES; a++)
        places[count++] = &bounds->speed[a];
    if (v->forcing)
        places[count++] = &bounds->pace;
    for (int k = 0; flags && k < SOLVER_FLAGS; k++)
        places[count++] = &flags[k];
    for (int k = 0; k < v->setup->tracers; k++) {
        places[count++] = &v->range.tracer[k];
        places[count++] = &v->range.negated_tracer[k];
    }
    double values[MOST];
    for (int k = 0; k < count; k++)
        values[k] = *places[k];
    reduce_max(v->grid->comm, values, count);
    for (int k = 0; k < count; k++)
        *places[k] = values[k];
}

/* The sides and the reduction need no ghosts from other ranks, and are done while those travel. So
 * a rank waits for the others only once. */
rap_status solver_prepare(solver *v, const field *f, double time, speed_bounds *bounds,
                          double *flags, rap_error *error) {
    const double start = clock_seconds();
    rap_status status = halo_begin(&v->grid->halo, f, error);
    const bool in_flight = status == RAP_OK;
    const double sent = clock_seconds();
    if (v->lost_ghosts.message[0])
        status = FAIL(error, RAP_FAILED, "%s", v->lost_ghosts.message);
    if (status == RAP_OK)
        status = boundaries_fill(v->boundaries, f, time, bounds, &v->range, error);
    if (status == RAP_OK)
        status = forcing_prepare(v->forcing, f, time, bounds, &v->range, error);
    const double filled = clock_seconds();
    double failed = status != RAP_OK;
    reduce_stage(v, bounds, &failed, flags);
    const double reduced = clock_seconds();
    if (in_flight)
        (void)halo_end(&v->grid->halo, f, &v->lost_ghosts);
    v->seconds.exchange += (sent - start) + (clock_seconds() - reduced);
    v->seconds.boundaries += filled - sent;
    v->seconds.reduction += reduced - filled;

    if (failed > 0)
        return reduce_status(v->grid->comm, status, error);
    if (bounds->inadmissible > 0) {
        TRY(reduce_status(v->grid->comm, name_inadmissible_cell(v, f, time, error), error));
        return FAIL(error, RAP_FAILED, "a boundary state at t=%.9g is beyond the range of doubles",
                    time);
    }
    for (int k = 0; k < v->setup->tracers; k++) {
        v->method.tracer_min[k] = 0 - v->range.negated_tracer[k];
        v->method.tracer_max[k] = v->range.tracer[k];
    }
    return RAP_OK;
}
