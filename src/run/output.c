#include "run/output.h"

#include "io/record.h"
#include "run/history.h"
#include "run/precision.h"

/* Times this close, relatively, are one time reached by two routes, such as 3 * 0.1 and 0.3. */
static const double SAME_TIME = 1e-13;

double output_next_time(const run *r) {
    const double end = r->setup->time.end;
    const double after = fmax(solver_time(r->solver), r->marks.output_time * (1 + SAME_TIME));
    const double next = setup_snapshot_after(r->setup, after);
    return next < end * (1 - SAME_TIME) ? next : end;
}

static double *lend(void *context, int index) {
    return solver_read(context, snapshot_quantity(index));
}

static snapshot_header header_now(const run *r, output_precision precision) {
    return (snapshot_header){
        .time = solver_time(r->solver), .step = solver_steps(r->solver), .precision = precision};
}

rap_status output_snapshot(run *r, const char *file, output_precision precision, rap_error *error) {
    TRY(run_confirm_folder(r, error));
    return snapshot_write(r->simulation->grid, r->setup, file, header_now(r, precision),
                          (field_lender){.lend = lend, .context = r->solver}, error);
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

rap_status output_write(run *r, rap_error *error) {
    r->marks.output_time = solver_time(r->solver);
    if (r->setup->output.snapshots) {
        const path file = folder_path(r->setup->output.dir, FILE_SNAPSHOT, r->marks.snapshots);
        const output_precision precision = precision_now(r, file.text);
        TRY(output_snapshot(r, file.text, precision, error));
        if (!r->has_series_mesh)
            TRY(series_write_mesh(r->simulation->grid, r->setup, error));
        r->has_series_mesh = true;
        TRY(ON_ROOT(r->comm, extend_series(r, precision, error), error));
        r->marks.snapshots++;
    }
    return history_add_row(r, error);
}

/* The series lists what is in the folder now: snapshots may have been moved away to save space. */
static rap_status rewind_on_root(run *r, rap_error *error) {
    const char *folder = r->setup->output.dir;
    item_list columns = {0};
    history_columns(r->setup, &columns);
    TRY(history_rewind(folder, columns.items, r->marks.history_step, error));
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
