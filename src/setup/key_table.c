#include "setup/keys.h"
#include "setup/setup.h"

#include <limits.h>

#define IN(field) .member = offsetof(setup, field)
#define WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})
#define MEMBER_WORDS(constant, words, ...) words,
#define FAMILY(list) .words = ((const char *const[]){list(MEMBER_WORDS, ) NULL})
#define ABOVE(x) .low = {.kind = BOUND_OPEN, .value = (x)}
#define AT_LEAST(x) .low = {.kind = BOUND_CLOSED, .value = (x)}
#define BELOW(x) .high = {.kind = BOUND_OPEN, .value = (x)}
#define AT_MOST(x) .high = {.kind = BOUND_CLOSED, .value = (x)}
#define SWITCH WORDS("false|no|off|0", "true|yes|on|1")

/* Leaves room in an int for ghost cells and for sums of two indices. */
#define MOST_CELLS 1000000000

/* Whether a resumed run may change the key. */
#define FIXED false
#define MAY_CHANGE true

/* Words stand in the order of the enum that they set. */
const key keys[] = {
    {"mesh", "nx", KEY_INTEGER, FIXED, "Cells along x; 1 for a problem along y alone", AT_LEAST(1),
     AT_MOST(MOST_CELLS), IN(mesh.cells[AXIS_X])},
    {"mesh", "ny", KEY_INTEGER, FIXED, "Cells along y; 1 for a problem along x alone", "1",
     AT_LEAST(1), AT_MOST(MOST_CELLS), IN(mesh.cells[AXIS_Y])},
    {"mesh", "xmin", KEY_NUMBER, FIXED, "Left edge", "0", IN(mesh.min[AXIS_X])},
    {"mesh", "xmax", KEY_NUMBER, FIXED, "Right edge", "1", IN(mesh.max[AXIS_X])},
    {"mesh", "ymin", KEY_NUMBER, FIXED, "Bottom edge", "0", IN(mesh.min[AXIS_Y])},
    {"mesh", "ymax", KEY_NUMBER, FIXED, "Top edge", "1", IN(mesh.max[AXIS_Y])},
    {"mesh", "geometry", KEY_WORD, FIXED,
     "If axisymmetric, x is the radius and y runs along the axis", "cartesian",
     WORDS("cartesian|planar|slab", "axisymmetric|cylindrical"), IN(mesh.geometry)},

    {"parallel", "ranks_x", KEY_INTEGER, MAY_CHANGE, "Ranks along x; 0 for automatic", "0",
     AT_LEAST(0), AT_MOST(INT_MAX), IN(ranks[AXIS_X])},
    {"parallel", "ranks_y", KEY_INTEGER, MAY_CHANGE, "Ranks along y; 0 for automatic", "0",
     AT_LEAST(0), AT_MOST(INT_MAX), IN(ranks[AXIS_Y])},

    {"eos", "type", KEY_WORD, FIXED,
     "Ideal gas, Taub-Mathews, Sokolov and others, Ryu-Chattopadhyay, or Synge's exact gas",
     "ideal", FAMILY(GASES), IN(gas.type)},
    {"eos", "gamma", KEY_NUMBER, FIXED, "Adiabatic index; used by the ideal gas alone", "5/3",
     ABOVE(1), AT_MOST(2), IN(gas.gamma)},

    {"scheme", "weno", KEY_WORD, FIXED, "Interpolation to the faces", "aoi", FAMILY(INTERPOLATIONS),
     IN(scheme.weno)},
    {"scheme", "variables", KEY_WORD, FIXED, "What is interpolated: (D, m, E) or (rho, W v, p)",
     "conserved", WORDS("conserved|conservative", "primitive"), IN(scheme.variables)},
    {"scheme", "projection", KEY_WORD, FIXED,
     "Interpolate characteristic fields, or each component", "characteristic",
     WORDS("characteristic", "none|component-wise"), IN(scheme.projection)},
    {"scheme", "riemann", KEY_WORD, FIXED, "Riemann solver of the high-order flux", "llf",
     FAMILY(RIEMANN_SOLVERS), IN(scheme.riemann)},
    {"scheme", "integrator", KEY_WORD, FIXED, "Runge-Kutta method, of 3, 4 or 10 stages", "ssprk3",
     FAMILY(TIME_INTEGRATORS), IN(scheme.integrator)},
    {"scheme", "cfl", KEY_NUMBER, FIXED, "Courant number of each Euler stage", "0.4", ABOVE(0),
     AT_MOST(0.5), IN(scheme.cfl)},
    {"scheme", "safeguards", KEY_SWITCH, FIXED,
     "The cures for cold flow, contacts and inlets; false is the paper's scheme", "true", SWITCH,
     IN(scheme.safeguards)},

    {"time", "end", KEY_NUMBER, MAY_CHANGE, "Simulated time at which the run is finished",
     AT_LEAST(0), IN(time.end)},
    {"time", "max_steps", KEY_COUNT, MAY_CHANGE, "Stop at this step; 0 for no limit", "0",
     AT_LEAST(0), AT_MOST(1e15), IN(time.max_steps)},
    {"time", "max_dt", KEY_NUMBER, MAY_CHANGE, "The longest step; 0 for no limit", "0", AT_LEAST(0),
     IN(time.max_dt)},
    {"time", "dt_power", KEY_NUMBER, FIXED,
     "dt scales as dx to this power; for convergence studies", "1", AT_LEAST(1), AT_MOST(5),
     IN(time.dt_power)},
    {"time", "wall_limit", KEY_DURATION, MAY_CHANGE,
     "Stop with a checkpoint after this long; 0 for no limit", "0", AT_LEAST(0),
     IN(time.wall_limit)},

    {"tracers", "names", KEY_NAMES, FIXED, "Passive tracers that the flow carries",
     .otherwise = "none"},

    {"constants", ANY_NAME, KEY_NUMBER, FIXED, "A name for use in any formula",
     .otherwise = "none"},

    {"let", ANY_NAME, KEY_FIELD, FIXED, "A name for use in states, [initial] and [boundary]",
     .otherwise = "none"},

    {STATE_SECTION, "rho", KEY_FIELD, FIXED, "Rest-mass density", ABOVE(0), .scale = SCALE_RATIO},
    {STATE_SECTION, "vx", KEY_FIELD, FIXED, "Velocity along x, in units of c", "0",
     .replaces = "ux", .scale = SCALE_VELOCITY},
    {STATE_SECTION, "vy", KEY_FIELD, FIXED, "Velocity along y, in units of c", "0",
     .replaces = "uy", .scale = SCALE_VELOCITY},
    {STATE_SECTION, "ux", KEY_FIELD, FIXED, "Four-velocity W vx, in place of vx", "0",
     .replaces = "vx", .scale = SCALE_FOUR_VELOCITY},
    {STATE_SECTION, "uy", KEY_FIELD, FIXED, "Four-velocity W vy, in place of vy", "0",
     .replaces = "vy", .scale = SCALE_FOUR_VELOCITY},
    {STATE_SECTION, "p", KEY_FIELD, FIXED, "Pressure", ABOVE(0), .replaces = "sound_speed",
     .scale = SCALE_RATIO},
    {STATE_SECTION, "sound_speed", KEY_FIELD, FIXED, "Sound speed, in place of p",
     .otherwise = "from p", ABOVE(0), BELOW(1), .replaces = "p", .scale = SCALE_RATIO},
    {STATE_SECTION, "tracer." ANY_NAME, KEY_FIELD, FIXED, "Value of a tracer of [tracers]",
     .fallback = "0"},
    {STATE_SECTION, "shock_into", KEY_STATE, FIXED,
     "Makes this the gas behind a shock that runs into the named state", .otherwise = "none"},
    {STATE_SECTION, "shock_speed", KEY_FIELD, FIXED, "Speed of that shock in the lab frame",
     .otherwise = "required with shock_into", ABOVE(-1), BELOW(1), .scale = SCALE_VELOCITY},
    {STATE_SECTION, "shock_angle", KEY_FIELD, FIXED,
     "Degrees from the x axis to that shock's direction of travel", .fallback = "0",
     .scale = SCALE_DEGREES},
    {STATE_SECTION, "wave_on", KEY_STATE, FIXED,
     "Makes this a nonlinear sound wave that runs through the named uniform state",
     .otherwise = "none"},
    {STATE_SECTION, "wave_amplitude", KEY_NUMBER, FIXED,
     "Relative amplitude of that wave's density", .otherwise = "required with wave_on", ABOVE(0),
     BELOW(1)},
    {STATE_SECTION, "wave_length", KEY_NUMBER, FIXED, "Length of that wave", "1", ABOVE(0)},
    {STATE_SECTION, "wave_angle", KEY_NUMBER, FIXED,
     "Degrees from the x axis to that wave's direction of travel", .fallback = "0"},

    {"initial", "state", KEY_CHOICE, FIXED, "The state of each cell at t = 0",
     .otherwise = "a state's keys, written in [initial]"},
    {"initial", "file", KEY_PATH, FIXED, "An HDF5 file of rho, vx, vy and p to start from instead",
     .otherwise = "none", IN(initial_file)},

    {"boundary", "left", KEY_CHOICE, FIXED, "At xmin: outflow, diode, reflect, periodic or a state",
     .fallback = "outflow"},
    {"boundary", "right", KEY_CHOICE, FIXED, "At xmax, likewise", .fallback = "outflow"},
    {"boundary", "bottom", KEY_CHOICE, FIXED, "At ymin, likewise", .fallback = "outflow"},
    {"boundary", "top", KEY_CHOICE, FIXED, "At ymax, likewise", .fallback = "outflow"},

    {"exact", "type", KEY_WORD, FIXED, "The exact solution against which errors are measured",
     "none", WORDS("none", "initial", "riemann", "simple_wave"), IN(exact)},

    {"output", "dir", KEY_PATH, MAY_CHANGE, "Folder for all that the run writes",
     .otherwise = "runs/NAME, after the setup's file", IN(output.dir)},
    {"output", "interval", KEY_NUMBER, MAY_CHANGE,
     "Simulated time between snapshots; 0 for the first and last only", "0", AT_LEAST(0),
     IN(output.interval)},
    {"output", "snapshots", KEY_SWITCH, MAY_CHANGE, "Whether snapshots are written", "true", SWITCH,
     IN(output.snapshots)},
    {"output", "precision", KEY_WORD, MAY_CHANGE, "Of the fields in snapshots", "double",
     WORDS("double|float64", "single|float32"), IN(output.precision)},
    {"output", "history_every", KEY_INTEGER, MAY_CHANGE, "Steps between rows of history.csv", "10",
     AT_LEAST(1), AT_MOST(INT_MAX), IN(output.history_every)},

    {"checkpoint", "enabled", KEY_SWITCH, MAY_CHANGE,
     "Whether checkpoints are written, the last included", "true", SWITCH, IN(checkpoint.enabled)},
    {"checkpoint", "wall_interval", KEY_DURATION, MAY_CHANGE, "Wall time between checkpoints",
     "900", AT_LEAST(0), IN(checkpoint.wall_interval)},
    {"checkpoint", "keep", KEY_INTEGER, MAY_CHANGE, "How many of the newest checkpoints are kept",
     "2", AT_LEAST(1), AT_MOST(INT_MAX), IN(checkpoint.keep)},

    {.section = NULL},
};
