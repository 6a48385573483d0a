/* A solver on all ranks, for the setup in a string. */
#ifndef RAP_TESTS_FLOW_H
#define RAP_TESTS_FLOW_H

#include "grid/parallel.h"
#include "solver/internal.h"

enum { MOST_CELLS = 256 };

static rap_error error;

#define assert_ok(call) assert_string_equal((call) == RAP_OK ? "" : error.message, "")

/* With gamma = 2, sound has the speed 1/2 in this gas, and E is 7. */
#define GAMMA_2 "[time]\nend = 1\n[eos]\ngamma = 2\n"
#define RESTING GAMMA_2 "[initial]\nrho = 6\np = 1\n"

typedef struct {
    setup *setup;
    grid *grid;
    solver *solver;
} trial;

/* The override may be NULL. */
static inline trial trial_allocate(const char *text, const char *override) {
    const setup_source source = {.label = "test.ini", .bytes = (char *)text, .size = strlen(text)};
    trial t = {0};
    assert_ok(setup_parse(&source, override != NULL, &override, &t.setup, &error));
    assert_ok(grid_new(MPI_COMM_WORLD, t.setup, &t.grid, &error));
    assert_ok(solver_new(t.setup, t.grid, NULL, &t.solver, &error));
    assert_in_range(box_size(t.grid->patch), 1, MOST_CELLS);
    return t;
}

static inline trial trial_start(const char *text, const char *override) {
    const trial t = trial_allocate(text, override);
    assert_ok(solver_start(t.solver, &error));
    return t;
}

static inline void trial_free(trial t) {
    solver_free(t.solver);
    grid_free(t.grid);
    setup_free(t.setup);
}

static inline rap_status trial_step(trial t, double until) {
    return solver_step(t.solver, until, (double[SOLVER_FLAGS]){0}, &error);
}

/* The same bits in the fields, and in all the progress but the count of retries. */
static inline void assert_same_flow(trial one, trial other) {
    for (int what = QUANTITY_D; what < QUANTITY_TRACER + one.setup->tracers; what++)
        if (what != QUANTITY_MZ || one.setup->velocities == 3)
            assert_memory_equal(solver_read(one.solver, (quantity)what),
                                solver_read(other.solver, (quantity)what),
                                (size_t)box_size(one.grid->patch) * sizeof(double));
    solver_progress progress[] = {solver_reduce_progress(one.solver),
                                  solver_reduce_progress(other.solver)};
    progress[0].retries = progress[1].retries;
    assert_memory_equal(&progress[0], &progress[1], sizeof *progress);
}

#endif
