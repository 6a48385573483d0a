#include "run/history.h"

#include "run/budgets.h"
#include "run/symptoms.h"
#include "setup/terms.h"

#include <strings.h>

static void list_budgets(budget_list budgets, item_list *row) {
    for (int k = 0; k < budgets.count; k++)
        ADD_ITEMS(row, NUMBER_ITEM(item_name(row, budgets.names[k].text, ""),
                                   running_sum_value(budgets.sums[k])));
}

/* Columns keep their places from release to release, so new ones come last. Only the user's own
 * follow them. */
static void list_columns(const setup *s, solver_progress *progress, const solver_totals *totals,
                         item_list *row) {
    ADD_ITEMS(row, COUNT_ITEM("step", progress->step), NUMBER_ITEM("time", progress->time),
              NUMBER_ITEM("dt", progress->dt), NUMBER_ITEM("D", totals->D));
    ADD_ITEMS(row, NUMBER_ITEM("mx", totals->momentum[AXIS_X]),
              NUMBER_ITEM("my", totals->momentum[AXIS_Y]));
    ADD_ITEMS(row, NUMBER_ITEM("E", totals->E), NUMBER_ITEM("min_rho", totals->min_rho),
              NUMBER_ITEM("min_p", totals->min_p), NUMBER_ITEM("max_lorentz", totals->max_lorentz),
              COUNT_ITEM("limited_states", progress->limited_states),
              COUNT_ITEM("limited_fluxes", progress->limited_fluxes),
              COUNT_ITEM("nonfinite_states", progress->nonfinite_states),
              COUNT_ITEM("retries", progress->retries));
    for (int k = 0; k < s->tracers; k++) {
        const field_name label = tracer_label(s, k);
        ADD_ITEMS(row, NUMBER_ITEM(item_name(row, label.text, ""), totals->tracers[k]));
    }
    ADD_ITEMS(row, COUNT_ITEM("cold_cells", totals->cold_cells));
    list_budgets(budgets_of_sides(s, progress), row);
    if (s->mesh.geometry != GEOMETRY_CARTESIAN)
        ADD_ITEMS(row, COUNT_ITEM("clipped_momenta", progress->clipped_momenta));
    list_budgets(budgets_of_terms(s, progress), row);
    if (setup_has_account(s, ACCOUNT_SOURCE))
        ADD_ITEMS(row, COUNT_ITEM("limited_sources", progress->limited_sources));
    if (s->velocities == 3)
        ADD_ITEMS(row, NUMBER_ITEM("mz", totals->momentum[AXIS_Z]));
    if (s->velocities == 3 && s->mesh.geometry != GEOMETRY_CARTESIAN)
        ADD_ITEMS(row, NUMBER_ITEM("angular_momentum", totals->angular_momentum));
}

static void list_measures(const setup *s, const double *values, item_list *row) {
    for (int k = 0; k < s->measure_count; k++)
        ADD_ITEMS(row, NUMBER_ITEM(s->measures[k].name, values[k]));
}

void history_columns(const setup *s, item_list *columns) {
    list_columns(s, &(solver_progress){0}, &(solver_totals){0}, columns);
    list_measures(s, (double[MAX_MEASURES]){0}, columns);
}

rap_status history_check_names(const setup *s, rap_error *error) {
    item_list columns = {0};
    history_columns(s, &columns);
    for (int k = 0; k < s->measure_count; k++)
        for (int other = 0; other < columns.count - s->measure_count; other++)
            if (strcasecmp(columns.items[other].name, s->measures[k].name) == 0)
                return setup_refuse_measure(
                    s, k, "the history has a column of that name already; pick another", error);
    return RAP_OK;
}

/* A column that fails is no reason to end a run. */
static void add_measures(run *r, item_list *row) {
    double values[MAX_MEASURES];
    rap_error doubt = {.message = ""};
    solver_reduce_measures(r->solver, values, &doubt);
    list_measures(r->setup, values, row);
    if (!doubt.message[0] || r->warned.measure)
        return;
    r->warned.measure = true;
    run_tell(r, RAP_EVENT_WARNING, "%s. The history has nan wherever a formula fails",
             doubt.message);
}

rap_status history_add_row(run *r, rap_error *error) {
    if (r->marks.history_step == solver_steps(r->solver))
        return RAP_OK;
    solver_progress progress = solver_reduce_progress(r->solver);
    const solver_totals totals = solver_reduce_totals(r->solver);
    symptoms_check(r, &progress, &totals);
    item_list row = {0};
    list_columns(r->setup, &progress, &totals, &row);
    add_measures(r, &row);
    r->marks.history_step = progress.step;
    TRY(run_confirm_folder(r, error));
    return ON_ROOT(r->comm, history_append(r->setup->output.dir, row.items, error), error);
}
