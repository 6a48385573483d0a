#include "watch.h"

#include "cli.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

/* Atomic, since the handler may run on one of MPI's threads. */
static atomic_bool stop_requested;

/* Whether a progress line stands unfinished on the terminal. */
static bool line_is_open;

static void request_stop(int number) {
    (void)number;
    stop_requested = true;
}

void catch_signals(void) {
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    /* A closed pipe must not end a run, and a limit on file size is to be reported as an error. */
    action.sa_handler = SIG_IGN;
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
}

static void erase_line(void) {
    if (line_is_open)
        printf("\r\033[K");
    line_is_open = false;
}

void print_lines(const char *kind, const char *text) {
    erase_line();
    (void)fflush(stdout);
    do {
        const int length = (int)strcspn(text, "\n");
        (void)fprintf(stderr, "rapidity: %s: %.*s\n", kind, length, text);
        text += length;
    } while (*text++);
}

static void show_start(watch *w, const rap_simulation *simulation) {
    const rap_setup *setup = rap_simulation_setup(simulation);
    *w = (watch){.terminal = output_is_terminal(),
                 .began = MPI_Wtime(),
                 .first_time = rap_simulation_time(simulation),
                 .first_step = rap_simulation_steps(simulation)};
    int cells[AXES];
    int ranks = 0;
    rap_setup_mesh_3d(setup, cells, NULL, NULL);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    print_counts(setup, cells);
    printf(" cells on %d rank%s with %s, from t = %g to %g\n", ranks, ranks == 1 ? "" : "s",
           rap_simulation_simd(simulation), w->first_time, rap_setup_end_time(setup));
}

/* Of the way from the given time and step to the nearer of the two ends. */
static double fraction_done(const rap_simulation *simulation, double time, int64_t step) {
    const rap_setup *setup = rap_simulation_setup(simulation);
    const double by_time =
        (rap_simulation_time(simulation) - time) / (rap_setup_end_time(setup) - time);
    const int64_t last = rap_setup_max_steps(setup);
    const double steps = (double)(rap_simulation_steps(simulation) - step);
    return last > 0 ? fmax(by_time, steps / (double)(last - step)) : by_time;
}

/* A log gets an early estimate, then a line for each tenth of the run or each ten minutes. */
static bool line_is_due(const watch *w, double elapsed, double fraction) {
    const double since = elapsed - w->shown;
    if (w->terminal)
        return since >= 0.2;
    return since >= 600 ||
           (since >= 2 && (w->shown == 0 || floor(10 * fraction) > floor(10 * w->shown_fraction)));
}

static void show_progress(watch *w, const rap_simulation *simulation) {
    const double elapsed = MPI_Wtime() - w->began;
    const double fraction =
        fraction_done(simulation, rap_setup_start_time(rap_simulation_setup(simulation)), 0);
    if (!line_is_due(w, elapsed, fraction))
        return;
    w->shown = elapsed;
    w->shown_fraction = fraction;
    const int64_t step = rap_simulation_steps(simulation);
    const double work = cells_of(rap_simulation_setup(simulation)) * (double)(step - w->first_step);
    const double done = fraction_done(simulation, w->first_time, w->first_step);
    const double left = round(elapsed * (1 - done) / done);
    erase_line();
    printf("%3.0f%%  t = %-9.4g step %-7lld %6.2f M cell-steps/s  %.0f:%02.0f:%02.0f remaining%s",
           floor(100 * fraction), rap_simulation_time(simulation), (long long)step,
           work / elapsed / 1e6, floor(left / 3600), fmod(floor(left / 60), 60), fmod(left, 60),
           w->terminal ? "" : "\n");
    line_is_open = w->terminal;
}

bool watch_run(void *context, rap_event event, rap_simulation *simulation, const char *text) {
    watch *w = context;
    if (event == RAP_EVENT_WARNING)
        print_lines("warning", text);
    if (w->quiet || !is_root())
        return stop_requested;
    if (event == RAP_EVENT_START) {
        show_start(w, simulation);
    } else if (event == RAP_EVENT_STEP) {
        show_progress(w, simulation);
    } else if (event == RAP_EVENT_NOTE) {
        erase_line();
        puts(text);
    }
    (void)fflush(stdout);
    return stop_requested;
}
