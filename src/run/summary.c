#include "run/summary.h"

#include "base/clock.h"
#include "run/item_list.h"

static const struct {
    const char *key, *words;
} reasons[] = {
    [END_WALL_LIMIT] = {.key = "wall_limit", .words = " by time.wall_limit"},
    [END_STOP_FILE] = {.key = "stop_file", .words = " by the STOP file"},
    [END_REQUEST] = {.key = "request", .words = " on request"},
    [END_TIME] = {.key = "end_time", .words = ""},
    [END_MAX_STEPS] = {.key = "max_steps", .words = " by time.max_steps"},
    [END_ERROR] = {.key = "error", .words = ""},
};

enum { PHASES = 5 };

/* Each phase's mean over the ranks, and its time on the rank whose own share of the steps, in the
 * kernels and the boundaries, took longest. */
static void time_phases(const run *r, item means[PHASES], item slowest[PHASES]) {
    static const char *const names[PHASES] = {"kernels", "exchange", "boundaries", "reduction",
                                              "io"};
    const solver_seconds own = solver_timing(r->solver);
    double seconds[PHASES] = {own.kernels, own.exchange, own.boundaries, own.reduction,
                              r->io_seconds};
    double sums[PHASES];
    MPI_Allreduce(seconds, sums, PHASES, MPI_DOUBLE, MPI_SUM, r->comm);
    struct {
        double seconds;
        int rank;
    } longest = {.seconds = own.kernels + own.boundaries, .rank = r->simulation->grid->rank};
    MPI_Allreduce(MPI_IN_PLACE, &longest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, r->comm);
    MPI_Bcast(seconds, PHASES, MPI_DOUBLE, longest.rank, r->comm);
    for (int k = 0; k < PHASES; k++) {
        means[k] = NUMBER_ITEM(names[k], sums[k] / r->simulation->grid->size);
        slowest[k] = NUMBER_ITEM(names[k], seconds[k]);
    }
}

static void add_balance(const run *r, item_list *list) {
    const solver_work work = solver_reduce_work(r->solver);
    double seconds = solver_timing(r->solver).balance;
    reduce_max(r->comm, &seconds, 1);
    ADD_ITEMS(list, NUMBER_ITEM("balance", work.busiest > 0 ? work.mean / work.busiest : 1),
              NUMBER_ITEM("mean_work", work.mean), NUMBER_ITEM("busiest_work", work.busiest),
              COUNT_ITEM("moves", work.moves), NUMBER_ITEM("move_seconds", seconds));
}

/* A formula that fails at this time is no reason to fail a run that is done. */
static void measure_errors(run *r, item_list *list) {
    double l1 = 0;
    double linf = 0;
    rap_error fault;
    if (solver_reduce_errors(r->solver, &l1, &linf, &fault) != RAP_OK) {
        run_tell(r, RAP_EVENT_WARNING, "the errors cannot be measured: %s", fault.message);
        return;
    }
    ADD_ITEMS(list, NUMBER_ITEM("l1_error", l1), NUMBER_ITEM("linf_error", linf));
    run_tell(r, RAP_EVENT_NOTE, "error of rho: L1 %.6e, Linf %.6e", l1, linf);
}

rap_status run_summarize(run *r, ending why, const char *failure, rap_error *error) {
    const grid *g = r->simulation->grid;
    const solver_progress progress = solver_reduce_progress(r->solver);
    const int64_t cells = mesh_size(&g->mesh);
    const double work = (double)cells * (double)(progress.step - r->first_step);
    const double rate = work > 0 ? work / r->step_seconds : 0;
    const double wall = clock_seconds() - r->began;
    const char *state = rap_run_state_name(state_after(why));
    item phases[PHASES + 1] = {0};
    item slowest[PHASES + 1] = {0};
    time_phases(r, phases, slowest);
    item_list list = {0};
    ADD_ITEMS(&list, TEXT_ITEM("status", state), TEXT_ITEM("reason", reasons[why].key),
              NUMBER_ITEM("time", progress.time), NUMBER_ITEM("end_time", r->setup->time.end),
              COUNT_ITEM("steps", progress.step), COUNT_ITEM("first_step", r->first_step),
              COUNT_ITEM("retries", progress.retries),
              NUMBER_ITEM("inflow_since", progress.inflow_since), COUNT_ITEM("cells", cells));
    for (axis a = AXIS_X; (int)a < file_axes(&g->mesh); a++)
        ADD_ITEMS(&list, COUNT_ITEM(item_name(&list, "n", axis_name(a)), g->mesh.cells[a]));
    ADD_ITEMS(&list, COUNT_ITEM("ranks", g->size));
    for (axis a = AXIS_X; (int)a < file_axes(&g->mesh); a++)
        ADD_ITEMS(&list, COUNT_ITEM(item_name(&list, "ranks_", axis_name(a)), g->ranks[a]));
    ADD_ITEMS(&list, TEXT_ITEM("simd", solver_simd(r->solver)),
              TEXT_ITEM("integrator", setup_choice(r->setup, "scheme", "integrator")),
              TEXT_ITEM("version", RAP_VERSION), NUMBER_ITEM("wall_seconds", wall),
              NUMBER_ITEM("step_seconds", r->step_seconds),
              NUMBER_ITEM("cell_steps_per_second", rate), GROUP_ITEM("phase_seconds", phases),
              GROUP_ITEM("slowest_phase_seconds", slowest));
    add_balance(r, &list);
    if (failure)
        ADD_ITEMS(&list, TEXT_ITEM("error", failure));
    else if (r->setup->exact != EXACT_NONE)
        measure_errors(r, &list);
    TRY(run_confirm_folder(r, error));
    TRY(ON_ROOT(r->comm, summary_write(r->setup->output.dir, list.items, error), error));
    if (!failure)
        run_tell(r, RAP_EVENT_NOTE,
                 "%s%s at t = %g, step %lld, in %.1f s (%.2f M cell-steps/s); output is in %s",
                 state, reasons[why].words, progress.time, (long long)progress.step, wall,
                 rate / 1e6, r->setup->output.dir);
    return RAP_OK;
}
