#include "run/symptoms.h"

static void check_cold_cells(run *r, int64_t count) {
    if (r->warned.cold_cells || count == 0)
        return;
    r->warned.cold_cells = true;
    run_tell(r, RAP_EVENT_WARNING,
             "at t = %g, %lld cell%s too cold for this mesh: p / rho is below about the square of "
             "the change in velocity across a cell. %s If the pressure matters there, refine the "
             "mesh or warm the gas. The history counts such cells as cold_cells",
             solver_time(r->solver), (long long)count, count == 1 ? " is" : "s are",
             r->setup->velocities == 3 && r->setup->mesh.geometry != GEOMETRY_CARTESIAN
                 ? "The pressure there is numerical, and if that gas rotates its density is of "
                   "first order."
             : r->setup->scheme.safeguards
                 ? "The pressure there is numerical; density and velocity are right."
                 : "The pressure there is numerical, and with scheme.safeguards=false the density "
                   "may be wrong too.");
}

static void check_cold_orbits(run *r, int64_t count) {
    if (r->warned.cold_orbits || count == 0)
        return;
    r->warned.cold_orbits = true;
    run_tell(
        r, RAP_EVENT_WARNING,
        "at t = %g, the rotating gas in %lld cell%s is too cold for this mesh: p / rho is below "
        "a tenth of vz^2 dR / R, with R the distance from the axis and dR its change across the "
        "cell. Within a few orbits a region of such gas breaks up into rings that are numerical; "
        "refine the "
        "mesh or warm the gas",
        solver_time(r->solver), (long long)count, count == 1 ? "" : "s");
}

static void check_limited_sources(run *r, int64_t count) {
    if (r->warned.limited_sources || count == 0)
        return;
    r->warned.limited_sources = true;
    run_tell(r, RAP_EVENT_WARNING,
             "by t = %g, a source has been limited to keep the pressure positive: gas cools faster "
             "than a step, or falls with p / rho below about (g dt)^2. The pressure there depends "
             "on the step; if it matters, set a shorter time.max_dt. The history counts such cells "
             "as limited_sources",
             solver_time(r->solver));
}

/* A few retries are usual while the first waves form. */
static void check_retries(run *r) {
    const int64_t retries = solver_retries(r->solver) - r->first_retries;
    const int64_t steps = solver_steps(r->solver) - r->first_step;
    if (r->warned.retries || retries < 20 || retries < steps / 4)
        return;
    r->warned.retries = true;
    run_tell(r, RAP_EVENT_WARNING,
             "%lld retries in %lld steps: the waves keep speeding up within a step, which is then "
             "redone with a shorter dt. That costs time but no accuracy; a smaller scheme.cfl, "
             "such as %.2g, avoids it",
             (long long)retries, (long long)steps, 0.8 * r->setup->scheme.cfl);
}

/* The share of a nozzle's energy that may come in beside it unremarked. */
static const double FEEDING = 0.1;

/* Outflow ghosts copy a cell whichever way it moves, so gas that a beam drags along keeps coming.
 */
static void check_feeding(run *r, side where) {
    double energy[WAYS_IN];
    solver_reduce_ways_in(r->solver, where, energy);
    if (energy[WAY_INLET] <= 0 || energy[WAY_OUTFLOW] <= FEEDING * energy[WAY_INLET])
        return;
    r->may_feed[where] = false;
    run_tell(r, RAP_EVENT_WARNING,
             "by t = %g the outflow cells of boundary.%s have let in %.0f%% as much energy as its "
             "nozzle: outflow feeds any gas that moves inwards. To keep that out, use diode or "
             "reflect in its place",
             solver_time(r->solver), side_name(where),
             100 * energy[WAY_OUTFLOW] / energy[WAY_INLET]);
}

void symptoms_after_first_step(run *r) {
    for (int k = 0; k < setup_state_count(r->setup); k++) {
        const state_listing state = setup_state_listing(r->setup, k);
        for (side where = SIDE_LEFT; where < SIDES; where++)
            r->may_feed[where] |= state.in_side[where];
    }
    /* A flow that comes in from the very start is one that the setup means. */
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        double energy[WAYS_IN];
        solver_reduce_ways_in(r->solver, where, energy);
        r->may_feed[where] &= energy[WAY_OUTFLOW] <= FEEDING / 2 * fmax(energy[WAY_INLET], 0);
    }
}

void symptoms_check(run *r, const solver_progress *progress, const solver_totals *totals) {
    check_limited_sources(r, progress->limited_sources);
    check_cold_cells(r, totals->cold_cells);
    check_cold_orbits(r, totals->cold_orbits);
    check_retries(r);
    for (side where = SIDE_LEFT; where < SIDES; where++)
        if (r->may_feed[where])
            check_feeding(r, where);
}
