/* A problem, read from a setup file and checked. Nothing here is collective.
 * Evaluating a setup's formulas uses its scratch memory: one thread at a time for each setup. */
#ifndef RAP_SETUP_SETUP_H
#define RAP_SETUP_SETUP_H

#include "base/enclosure.h"
#include "base/error.h"
#include "base/mesh.h"
#include "base/options.h"
#include "physics/state.h"

#include <stddef.h>
#include <stdint.h>

typedef enum { EXACT_NONE, EXACT_INITIAL, EXACT_RIEMANN, EXACT_SIMPLE_WAVE } exact_type;
typedef enum { PRECISION_DOUBLE, PRECISION_SINGLE } output_precision;

typedef enum { BALANCE_AUTO, BALANCE_OFF, BALANCE_ON, BALANCE_SHUFFLE } balance_mode;
typedef enum {
    MEASURE_INTEGRAL,
    MEASURE_LARGEST,
    MEASURE_LEAST,
    MEASURE_PROBE,
    MEASURE_KINDS
} measure_kind;

/* A column of [history]. */
typedef struct {
    const char *name;
    measure_kind kind;
    cell_index cell; /* of a probe */
} measure;

enum { MAX_MEASURES = 64 };

typedef struct setup_formulas setup_formulas;

typedef struct {
    char *name; /* the file's name without folder or extension */
    char *text; /* resolved, overrides applied, without [parallel]; parses to the same setup */
    mesh mesh;
    /* 2, or 3 if the mesh has three dimensions or a key gives a third velocity. Whoever reads an
     * initial file or a checkpoint that has one raises it to 3. */
    int velocities;
    bool periodic[AXES];
    int ranks[AXES]; /* 0: automatic */
    balance_mode balance;
    eos gas;
    scheme_options scheme;
    struct {
        double start, end, dt_power;
        double max_dt;     /* 0: no limit */
        int64_t max_steps; /* 0: no limit */
        double wall_limit; /* seconds; 0: no limit */
    } time;
    struct {
        char *dir;
        double interval, ratio; /* 0: not used */
        double *times;
        int time_count;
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
    bool initial_remap;
    int tracers;
    char *tracer_names[MAX_TRACERS];
    int measure_count;
    measure measures[MAX_MEASURES];
    setup_formulas *formulas;
} setup;

static inline bool setup_balances(const setup *s) {
    return s->balance == BALANCE_ON || s->balance == BALANCE_SHUFFLE;
}

/* The gas at one place and time. */
typedef struct {
    primitive flow;
    double tracers[MAX_TRACERS];
    int index; /* of the named state that gave it; see setup_state_listing */
} point_state;

enum { ROW_POINTS = 64 };

/* The gas in the cells of a row: each array has a value for each point. Without a third velocity
 * u[AXIS_Z] may be NULL. */
typedef struct {
    const double *rho, *u[VELOCITY_COMPONENTS], *p, *tracers[MAX_TRACERS];
} flow_row;

/* The points at which formulas are evaluated together. It is fastest if they lie along an axis. */
typedef struct {
    int count; /* at least 1 */
    double at[AXES][ROW_POINTS];
    double time;
    const flow_row *flow; /* needed by formulas that use the flow, and by no others */
} point_row;

/* For a walk over a box in its order. Returns the cell's place in the row. If that is 0, the row
 * has just been filled with the centres of that cell and the next ones, and awaits evaluation. */
int point_row_follow(point_row *row, const mesh *m, index_box cells, cell_index c);
point_row point_row_of(mesh_point point, double time);

/* A box in space and time. */
typedef struct {
    value_range at[AXES], time;
} spacetime_box;

/* The bytes of a setup file, which need no final NUL, and the name by which messages call it. */
typedef struct {
    char *label;
    char *bytes;
    size_t size;
    /* NULL, or the text that another rank has resolved it to. Tables then come from there. */
    const char *resolved;
} setup_source;

/* Reads a path, or finds a shipped setup by name. */
rap_status setup_source_load(const char *path_or_name, setup_source *source, rap_error *error);
void setup_source_free(setup_source *source);

/* Overrides are "section.key=value". Reports every fault that it finds, a line each. */
rap_status setup_parse(const setup_source *source, int override_count, const char *const *overrides,
                       setup **result, rap_error *error);
void setup_free(setup *s);

/* The setup's mesh with other numbers of cells, unchecked. Free it, also after a failure. */
rap_status setup_mesh_resized(const setup *s, const int cells[AXES], mesh *m, rap_error *error);
void setup_mesh_free(mesh *m);

/* The first time after that one at which [output] asks for a snapshot; INFINITY if none. */
double setup_snapshot_after(const setup *s, double time);

/* Whether the override sets a key such as "mesh.nx". Two that set the same key are refused. */
bool setup_override_sets(const char *override, const char *full_name);

/* The standard word of a key such as ("eos", "type"); it lasts as long as the setup. */
const char *setup_choice(const setup *s, const char *section, const char *name);

/* The place of a word among those of such a key, which is its value; -1 if it is none. */
int setup_word_index(const char *section, const char *name, const char *word);

/* Whether the file or an override gave the key, as opposed to its default. A stored setup gives
 * every key that the release which wrote it knew. */
bool setup_gives(const setup *s, const char *section, const char *name);

/* Refuses by name each key that differs although a resumed run may not change it. A stored setup
 * that does not give scheme.safeguards goes on with either value. */
rap_status setup_check_resume(const setup *stored, const setup *requested, rap_error *error);

/* A [state.NAME], or the state written in [initial], and the choices that name it as a branch. */
typedef struct {
    const char *name; /* NAME, or "initial" */
    bool in_initial, in_side[SIDES], in_interior, in_injection;
    bool is_used; /* by anything: a choice, another state, or a formula that takes its numbers */
} state_listing;

enum { MAX_STATES = 100 };

int setup_state_count(const setup *s);
state_listing setup_state_listing(const setup *s, int index);

/* With a file, it is for the cells that initial.remap finds outside that. */
bool setup_has_initial_state(const setup *s);

/* These give a result for each point. They refuse the first state that is unphysical, or that
 * doubles cannot hold, and name its position. The initial state is that at the row's time. */
rap_status setup_initial_row(const setup *s, const point_row *points, point_state *states,
                             rap_error *error);
/* For a side that is not periodic. A state is set for BOUNDARY_STATE alone. */
rap_status setup_boundary_row(const setup *s, side where, const point_row *points,
                              boundary_kind *kinds, point_state *states, rap_error *error);
/* How a side behaves over a region. The range holds the index of every state that may be chosen
 * there; the other kinds are negative. A change of velocity counts as a fraction of `speed`. */
enclosure setup_boundary_enclose(const setup *s, side where, const spacetime_box *within,
                                 double speed);
bool setup_boundary_varies_in_time(const setup *s, side where);
/* Whether gas may cross the side: it has ghosts, and is neither periodic nor all wall. */
bool setup_boundary_is_open(const setup *s, side where);

/* A measure's formula at points that have their flow. It refuses a value that is not finite. */
rap_status setup_measure_row(const setup *s, int index, const point_row *points, double *values,
                             rap_error *error);
/* Writes a fault at the measure's line, and returns RAP_BAD_INPUT. */
rap_status setup_refuse_measure(const setup *s, int index, const char *why, rap_error *error);

/* Sets the flow of each state. Vacuum has rho = p = 0. */
rap_status setup_exact_row(const setup *s, const point_row *points, point_state *states,
                           rap_error *error);

#endif
