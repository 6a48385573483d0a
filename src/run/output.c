/* Snapshots and history rows: when they are due, and what goes into them. */
#include "io/record.h"
#include "run/precision.h"
#include "run/run.h"

/* Times this close, relatively, are one time reached by two routes, such as 3 * 0.1 and 0.3. */
static const double SAME_TIME = 1e-13;

rap_status output_confirm_folder(run *r, rap_error *error) {
    return ON_ROOT(r->comm, lock_confirm(r->setup->output.dir, &r->lock, error), error);
}

double output_next_time(const run *r) {
    const double end = r->setup->time.end;
    const double interval = r->setup->output.interval;
    if (interval == 0)
        return end;
    const double after = fmax(solver_time(r->solver), r->marks.output_time * (1 + SAME_TIME));
    /* The quotient's rounding can put it one off in either direction. */
    const double whole = floor(after / interval);
    double next = whole * interval;
    for (int k = 1; k <= 2 && next <= after; k++)
        next = (whole + k) * interval;
    return next > after && next < end * (1 - SAME_TIME) ? next : end;
}

static double *lend(void *context, int index) {
    return solver_read(context, snapshot_quantity(index));
}

static snapshot_header header_now(const run *r, output_precision precision) {
    return (snapshot_header){solver_time(r->solver), solver_steps(r->solver), precision};
}

rap_status output_snapshot(run *r, const char *file, output_precision precision, rap_error *error) {
    TRY(output_confirm_folder(r, error));
    return snapshot_write(r->simulation->grid, r->setup, file, header_now(r, precision),
                          (field_lender){lend, r->solver}, error);
}

static output_precision precision_now(run *r, const char *file) {
    rap_error warning;
    const field_lender lender = {.lend = lend, .context = r->solver};
    const output_precision precision =
        precision_that_holds(r->simulation->grid, r->setup, file, lender, &warning);
    if (warning.message[0])
        run_tell(r, RAP_EVENT_WARNING, "%s", warning.message);
    return precision;
}

static rap_status extend_series(run *r, output_precision precision, rap_error *error) {
    TRY(series_add(&r->series, r->marks.snapshots, header_now(r, precision), error));
    return series_write(&r->series, r->setup, error);
}

rap_status output_history(run *r, rap_error *error) {
    enum { COLUMNS = 14 };
    if (r->marks.history_step == solver_steps(r->solver))
        return RAP_OK;
    const solver_progress progress = solver_reduce_progress(r->solver);
    const solver_totals totals = solver_reduce_totals(r->solver);
    item row[COLUMNS + MAX_TRACERS + 1] = {
        COUNT_ITEM("step", progress.step),
        NUMBER_ITEM("time", progress.time),
        NUMBER_ITEM("dt", progress.dt),
        NUMBER_ITEM("D", totals.D),
        NUMBER_ITEM("mx", totals.momentum[AXIS_X]),
        NUMBER_ITEM("my", totals.momentum[AXIS_Y]),
        NUMBER_ITEM("E", totals.E),
        NUMBER_ITEM("min_rho", totals.min_rho),
        NUMBER_ITEM("min_p", totals.min_p),
        NUMBER_ITEM("max_lorentz", totals.max_lorentz),
        COUNT_ITEM("limited_states", progress.limited_states),
        COUNT_ITEM("limited_fluxes", progress.limited_fluxes),
        COUNT_ITEM("nonfinite_states", progress.nonfinite_states),
        COUNT_ITEM("retries", progress.retries)};
    field_name names[MAX_TRACERS];
    for (int k = 0; k < r->setup->tracers; k++) {
        names[k] = tracer_label(r->setup, k);
        row[COLUMNS + k] = NUMBER_ITEM(names[k].text, totals.tracers[k]);
    }
    r->marks.history_step = progress.step;
    TRY(output_confirm_folder(r, error));
    return ON_ROOT(r->comm, history_append(r->setup->output.dir, row, error), error);
}

rap_status output_write(run *r, rap_error *error) {
    r->marks.output_time = solver_time(r->solver);
    if (r->setup->output.snapshots) {
        const path file = folder_path(r->setup->output.dir, FILE_SNAPSHOT, r->marks.snapshots);
        const output_precision precision = precision_now(r, file.text);
        TRY(output_snapshot(r, file.text, precision, error));
        TRY(ON_ROOT(r->comm, extend_series(r, precision, error), error));
        r->marks.snapshots++;
    }
    return output_history(r, error);
}

/* The series lists what is in the folder now: snapshots may have been moved away to save space. */
static rap_status rewind_on_root(run *r, rap_error *error) {
    const char *folder = r->setup->output.dir;
    TRY(history_rewind(folder, r->marks.history_step, error));
    for (int64_t number = 0; number < r->marks.snapshots; number++) {
        const path file = folder_path(folder, FILE_SNAPSHOT, number);
        snapshot_header header;
        rap_error fault;
        if (!file_exists(file.text))
            continue;
        if (snapshot_read_header(file.text, &header, NULL, &fault) == RAP_OK)
            TRY(series_add(&r->series, number, header, error));
        else
            run_tell(r, RAP_EVENT_WARNING, "%s; it is left out of the series", fault.message);
    }
    return series_write(&r->series, r->setup, error);
}

rap_status output_rewind(run *r, rap_error *error) {
    return ON_ROOT(r->comm, rewind_on_root(r, error), error);
}
