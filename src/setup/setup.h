/* A problem, read from a setup file and checked. Nothing here is collective.
 * Evaluating a setup's formulas uses its scratch memory: one thread at a time for each setup. */
#ifndef RAP_SETUP_SETUP_H
#define RAP_SETUP_SETUP_H

#include "base/error.h"
#include "base/mesh.h"
#include "base/options.h"
#include "physics/state.h"

#include <stddef.h>
#include <stdint.h>

typedef enum { EXACT_NONE, EXACT_INITIAL, EXACT_RIEMANN, EXACT_SIMPLE_WAVE } exact_type;
typedef enum { PRECISION_DOUBLE, PRECISION_SINGLE } output_precision;

typedef struct setup_formulas setup_formulas;

typedef struct {
    char *name; /* the file's name without folder or extension */
    char *text; /* resolved, overrides applied, without [parallel]; parses to the same setup */
    mesh mesh;
    bool periodic[AXES];
    int ranks[AXES]; /* 0: automatic */
    eos gas;
    scheme_options scheme;
    struct {
        double end, dt_power;
        double max_dt;     /* 0: no limit */
        int64_t max_steps; /* 0: no limit */
        double wall_limit; /* seconds; 0: no limit */
    } time;
    struct {
        char *dir;
        double interval; /* 0: first and last only */
        bool snapshots;
        output_precision precision;
        int history_every;
    } output;
    struct {
        bool enabled;
        double wall_interval;
        int keep;
    } checkpoint;
    exact_type exact;
    char *initial_file; /* NULL unless the run starts from an HDF5 file */
    int tracers;
    char *tracer_names[MAX_TRACERS];
    setup_formulas *formulas;
} setup;

/* The gas at one place and time. */
typedef struct {
    primitive flow;
    double tracers[MAX_TRACERS];
    int index; /* of the named state that gave it; see setup_state_listing */
} point_state;

/* The bytes of a setup file, which need no final NUL, and the name by which messages call it. */
typedef struct {
    char *label;
    char *bytes;
    size_t size;
} setup_source;

/* Reads a path, or finds a shipped setup by name. */
rap_status setup_source_load(const char *path_or_name, setup_source *source, rap_error *error);
void setup_source_free(setup_source *source);

/* Overrides are "section.key=value". Reports every fault that it finds, a line each. */
rap_status setup_parse(const setup_source *source, int override_count, const char *const *overrides,
                       setup **result, rap_error *error);
void setup_free(setup *s);

/* Whether the override sets a key such as "mesh.nx". Two that set the same key are refused. */
bool setup_override_sets(const char *override, const char *full_name);

/* The standard word of a key such as ("eos", "type"); it lasts as long as the setup. */
const char *setup_choice(const setup *s, const char *section, const char *name);

/* Whether the file or an override gave the key, as opposed to its default. A stored setup gives
 * every key that the release which wrote it knew. */
bool setup_gives(const setup *s, const char *section, const char *name);

/* Refuses by name each key that differs although a resumed run may not change it. A stored setup
 * that does not give scheme.safeguards goes on with either value. */
rap_status setup_check_resume(const setup *stored, const setup *requested, rap_error *error);

/* A [state.NAME], or the state written in [initial], and the choices that name it as a branch. */
typedef struct {
    const char *name; /* NAME, or "initial" */
    bool in_initial, in_side[SIDES];
    bool is_used; /* by anything: a choice, another state, or a formula that takes its numbers */
} state_listing;

enum { MAX_STATES = 100 };

int setup_state_count(const setup *s);
state_listing setup_state_listing(const setup *s, int index);

/* These refuse an unphysical state, or one that doubles cannot hold, and name its position. */
rap_status setup_initial_state(const setup *s, double x, double y, point_state *state,
                               rap_error *error);
/* For a side that is not periodic. The state is set for BOUNDARY_STATE alone. */
rap_status setup_boundary(const setup *s, side where, double x, double y, double t,
                          boundary_kind *kind, point_state *state, rap_error *error);
bool setup_boundary_varies_in_time(const setup *s, side where);
/* Whether gas may cross the side: it has ghosts, and is neither periodic nor all wall. */
bool setup_boundary_is_open(const setup *s, side where);

/* The exact solution at (x[k], y) for k < count. Vacuum has rho = p = 0. */
rap_status setup_exact_row(const setup *s, int count, const double *x, double y, double t,
                           primitive *states, rap_error *error);

#endif
