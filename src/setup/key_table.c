#include "setup/keys.h"
#include "setup/setup.h"

#include <limits.h>

#define KEY(where, called, kind, on_resume, meaning)                                               \
    .section = (where), .name = (called), .type = (kind), .may_change_on_resume = (on_resume),     \
    .help = (meaning)
#define IN(field) .member = offsetof(setup, field)
#define WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})
#define MEMBER_WORDS(constant, words, ...) words,
#define FAMILY(list) .words = ((const char *const[]){list(MEMBER_WORDS, ) NULL})
#define ABOVE(x) .low = {.kind = BOUND_OPEN, .value = (x)}
#define AT_LEAST(x) .low = {.kind = BOUND_CLOSED, .value = (x)}
#define BELOW(x) .high = {.kind = BOUND_OPEN, .value = (x)}
#define AT_MOST(x) .high = {.kind = BOUND_CLOSED, .value = (x)}
#define SPACING .fallback = "uniform", ABOVE(0), WORDS("uniform", "log|logarithmic")
#define OF_Z .is_of_z = true
#define SWITCH WORDS("false|no|off|0", "true|yes|on|1")

/* Leaves room in an int for ghost cells and for sums of two indices. */
#define MOST_CELLS 1000000000

/* Whether a resumed run may change the key. */
#define FIXED false
#define MAY_CHANGE true

/* Words stand in the order of the enum that they set. */
const key keys[] = {
    {KEY("mesh", "nx", KEY_INTEGER, FIXED, "Cells along x; 1 if nothing varies along it"),
     AT_LEAST(1), AT_MOST(MOST_CELLS), IN(mesh.cells[AXIS_X])},
    {KEY("mesh", "ny", KEY_INTEGER, FIXED, "Cells along y; 1 if nothing varies along it"),
     .fallback = "1", AT_LEAST(1), AT_MOST(MOST_CELLS), IN(mesh.cells[AXIS_Y])},
    {KEY("mesh", "nz", KEY_INTEGER, FIXED, "Cells along z; above 1 on a Cartesian mesh only"),
     .fallback = "1", AT_LEAST(1), AT_MOST(MOST_CELLS), IN(mesh.cells[AXIS_Z]), OF_Z},
    {KEY("mesh", "xmin", KEY_NUMBER, FIXED, "Left edge"), .fallback = "0", IN(mesh.min[AXIS_X])},
    {KEY("mesh", "xmax", KEY_NUMBER, FIXED, "Right edge"), .fallback = "1", IN(mesh.max[AXIS_X])},
    {KEY("mesh", "ymin", KEY_NUMBER, FIXED, "Bottom edge"), .fallback = "0", IN(mesh.min[AXIS_Y])},
    {KEY("mesh", "ymax", KEY_NUMBER, FIXED, "Top edge; pi by default on a spherical mesh"),
     .fallback = "1", IN(mesh.max[AXIS_Y])},
    {KEY("mesh", "zmin", KEY_NUMBER, FIXED, "Back edge"), .fallback = "0", IN(mesh.min[AXIS_Z]),
     OF_Z},
    {KEY("mesh", "zmax", KEY_NUMBER, FIXED, "Front edge"), .fallback = "1", IN(mesh.max[AXIS_Z]),
     OF_Z},
    {KEY("mesh", "geometry", KEY_WORD, FIXED,
         "In the curved two, x is the radius; y runs along the axis, or is the polar angle"),
     .fallback = "cartesian",
     WORDS("cartesian|planar|slab", "axisymmetric|cylindrical", "spherical"), IN(mesh.geometry)},
    {KEY("mesh", "x_spacing", KEY_SPACING, FIXED,
         "The width of cells along x is proportional to this"),
     SPACING},
    {KEY("mesh", "y_spacing", KEY_SPACING, FIXED, "Along y, likewise"), SPACING},
    {KEY("mesh", "z_spacing", KEY_SPACING, FIXED, "Along z, likewise"), SPACING, OF_Z},

    {KEY("parallel", "ranks_x", KEY_INTEGER, MAY_CHANGE, "Ranks along x; 0 for automatic"),
     .fallback = "0", AT_LEAST(0), AT_MOST(INT_MAX), IN(ranks[AXIS_X])},
    {KEY("parallel", "ranks_y", KEY_INTEGER, MAY_CHANGE, "Ranks along y; 0 for automatic"),
     .fallback = "0", AT_LEAST(0), AT_MOST(INT_MAX), IN(ranks[AXIS_Y])},
    {KEY("parallel", "ranks_z", KEY_INTEGER, MAY_CHANGE, "Ranks along z; 0 for automatic"),
     .fallback = "0", AT_LEAST(0), AT_MOST(INT_MAX), IN(ranks[AXIS_Z])},
    {KEY("parallel", "balance", KEY_WORD, MAY_CHANGE,
         "Move the cuts between patches to share the work. auto is true for the program and false "
         "for the library; shuffle moves them at random before every step, as a test"),
     .fallback = "auto", WORDS("auto", "false|no|off|0", "true|yes|on|1", "shuffle"), IN(balance)},

    {KEY("eos", "type", KEY_WORD, FIXED,
         "Ideal gas, Taub-Mathews, Sokolov and others, Ryu-Chattopadhyay, or Synge's exact gas"),
     .fallback = "ideal", FAMILY(GASES), IN(gas.type)},
    {KEY("eos", "gamma", KEY_NUMBER, FIXED, "Adiabatic index; used by the ideal gas alone"),
     .fallback = "5/3", ABOVE(1), AT_MOST(2), IN(gas.gamma)},

    {KEY("scheme", "weno", KEY_WORD, FIXED,
         "Interpolation to the faces; hybrid has its own variables, and hllc by default"),
     .fallback = "aoi", FAMILY(INTERPOLATIONS), IN(scheme.weno)},
    {KEY("scheme", "variables", KEY_WORD, FIXED,
         "What is interpolated: (D, m, E) or (rho, W v, p)"),
     .fallback = "conserved", WORDS("conserved|conservative", "primitive"), IN(scheme.variables)},
    {KEY("scheme", "projection", KEY_WORD, FIXED,
         "Interpolate characteristic fields, or each component"),
     .fallback = "characteristic", WORDS("characteristic", "none|component-wise"),
     IN(scheme.projection)},
    {KEY("scheme", "riemann", KEY_WORD, FIXED, "Riemann solver of the high-order flux"),
     .fallback = "llf", FAMILY(RIEMANN_SOLVERS), IN(scheme.riemann)},
    {KEY("scheme", "integrator", KEY_WORD, FIXED, "Runge-Kutta method, of 3, 4 or 10 stages"),
     .fallback = "ssprk3", FAMILY(TIME_INTEGRATORS), IN(scheme.integrator)},
    {KEY("scheme", "cfl", KEY_NUMBER, FIXED, "Courant number of each Euler stage"),
     .fallback = "0.4", ABOVE(0), AT_MOST(0.5), IN(scheme.cfl)},
    {KEY("scheme", "safeguards", KEY_SWITCH, FIXED,
         "The cures for cold flow, contacts and inlets; false is the paper's scheme"),
     .fallback = "true", SWITCH, IN(scheme.safeguards)},

    {KEY("time", "start", KEY_NUMBER, FIXED, "Simulated time of the initial state"),
     .fallback = "0", AT_LEAST(0), IN(time.start)},
    {KEY("time", "end", KEY_NUMBER, MAY_CHANGE, "Simulated time at which the run is finished"),
     AT_LEAST(0), IN(time.end)},
    {KEY("time", "max_steps", KEY_COUNT, MAY_CHANGE, "Stop at this step; 0 for no limit"),
     .fallback = "0", AT_LEAST(0), AT_MOST(1e15), IN(time.max_steps)},
    {KEY("time", "max_dt", KEY_NUMBER, MAY_CHANGE, "The longest step; 0 for no limit"),
     .fallback = "0", AT_LEAST(0), IN(time.max_dt)},
    {KEY("time", "dt_power", KEY_NUMBER, FIXED,
         "dt scales as dx to this power; for convergence studies"),
     .fallback = "1", AT_LEAST(1), AT_MOST(5), IN(time.dt_power)},
    {KEY("time", "wall_limit", KEY_DURATION, MAY_CHANGE,
         "Stop with a checkpoint after this long; 0 for no limit"),
     .fallback = "0", AT_LEAST(0), IN(time.wall_limit)},

    {KEY("tracers", "names", KEY_NAMES, FIXED, "Passive tracers that the flow carries"),
     .otherwise = "none"},

    {KEY("constants", ANY_NAME, KEY_NUMBER, FIXED, "A name for use in any formula"),
     .otherwise = "none"},

    {KEY("let", ANY_NAME, KEY_FIELD, FIXED, "A name for use in any formula that may use t"),
     .otherwise = "none", .takes_flow = true},

    {KEY(TABLE_SECTION, "file", KEY_PATH, FIXED,
         "A text table with a header; NAME.column(s) interpolates against the first column"),
     .otherwise = "required, or data", .replaces = "data"},
    {KEY(TABLE_SECTION, "data", KEY_TABLE, FIXED, "The table itself, in place of file"),
     .otherwise = "from file", .replaces = "file"},
    {KEY(TABLE_SECTION, "log", KEY_SWITCH, FIXED,
         "Interpolate in the logarithms of both columns, which is exact for a power law"),
     .fallback = "false", SWITCH},

    {KEY(STATE_SECTION, "rho", KEY_FIELD, FIXED, "Rest-mass density"), ABOVE(0),
     .scale = SCALE_RATIO},
    {KEY(STATE_SECTION, "vx", KEY_FIELD, FIXED, "Velocity along x, in units of c"), .fallback = "0",
     .replaces = "ux", .scale = SCALE_VELOCITY},
    {KEY(STATE_SECTION, "vy", KEY_FIELD, FIXED, "Velocity along y, in units of c"), .fallback = "0",
     .replaces = "uy", .scale = SCALE_VELOCITY},
    {KEY(STATE_SECTION, "vz", KEY_FIELD, FIXED,
         "Velocity along z; on a curved mesh, round the axis"),
     .fallback = "0", .replaces = "uz", .scale = SCALE_VELOCITY},
    {KEY(STATE_SECTION, "ux", KEY_FIELD, FIXED, "Four-velocity W vx, in place of vx"),
     .fallback = "0", .replaces = "vx", .scale = SCALE_FOUR_VELOCITY},
    {KEY(STATE_SECTION, "uy", KEY_FIELD, FIXED, "Four-velocity W vy, in place of vy"),
     .fallback = "0", .replaces = "vy", .scale = SCALE_FOUR_VELOCITY},
    {KEY(STATE_SECTION, "uz", KEY_FIELD, FIXED, "Four-velocity W vz, in place of vz"),
     .fallback = "0", .replaces = "vz", .scale = SCALE_FOUR_VELOCITY},
    {KEY(STATE_SECTION, "p", KEY_FIELD, FIXED, "Pressure"), ABOVE(0), .replaces = "sound_speed",
     .scale = SCALE_RATIO},
    {KEY(STATE_SECTION, "sound_speed", KEY_FIELD, FIXED, "Sound speed, in place of p"),
     .otherwise = "from p", ABOVE(0), BELOW(1), .replaces = "p", .scale = SCALE_RATIO},
    {KEY(STATE_SECTION, "tracer." ANY_NAME, KEY_FIELD, FIXED, "Value of a tracer of [tracers]"),
     .fallback = "0"},
    {KEY(STATE_SECTION, "shock_into", KEY_STATE, FIXED,
         "Makes this the gas behind a shock that runs into the named state"),
     .otherwise = "none"},
    {KEY(STATE_SECTION, "shock_speed", KEY_FIELD, FIXED, "Speed of that shock in the lab frame"),
     .otherwise = "required with shock_into", ABOVE(-1), BELOW(1), .scale = SCALE_VELOCITY},
    {KEY(STATE_SECTION, "shock_angle", KEY_FIELD, FIXED,
         "Degrees from the x axis to that shock's direction of travel"),
     .fallback = "0", .scale = SCALE_DEGREES},
    {KEY(STATE_SECTION, "shock_elevation", KEY_FIELD, FIXED,
         "Degrees by which that direction is then tilted towards z"),
     .fallback = "0", .scale = SCALE_DEGREES},
    {KEY(STATE_SECTION, "wave_on", KEY_STATE, FIXED,
         "Makes this a nonlinear sound wave that runs through the named uniform state"),
     .otherwise = "none"},
    {KEY(STATE_SECTION, "wave_amplitude", KEY_NUMBER, FIXED,
         "Relative amplitude of that wave's density"),
     .otherwise = "required with wave_on", ABOVE(0), BELOW(1)},
    {KEY(STATE_SECTION, "wave_length", KEY_NUMBER, FIXED, "Length of that wave"), .fallback = "1",
     ABOVE(0)},
    {KEY(STATE_SECTION, "wave_angle", KEY_NUMBER, FIXED,
         "Degrees from the x axis to that wave's direction of travel"),
     .fallback = "0"},
    {KEY(STATE_SECTION, "wave_elevation", KEY_NUMBER, FIXED,
         "Degrees by which that direction is then tilted towards z"),
     .fallback = "0"},

    {KEY("initial", "state", KEY_CHOICE, FIXED, "The state of each cell at time.start"),
     .otherwise = "a state's keys, written in [initial]"},
    {KEY("initial", "file", KEY_PATH, FIXED,
         "An HDF5 file of rho, vx, vy, p and perhaps vz to start from instead"),
     .otherwise = "none", IN(initial_file)},
    {KEY("initial", "remap", KEY_SWITCH, FIXED,
         "Interpolate the file from its own mesh; a state then fills the cells beyond that"),
     .fallback = "false", SWITCH, IN(initial_remap)},

    {KEY("boundary", "left", KEY_CHOICE, FIXED,
         "At xmin: outflow, diode, reflect, periodic or a state"),
     .fallback = "outflow"},
    {KEY("boundary", "right", KEY_CHOICE, FIXED, "At xmax, likewise"), .fallback = "outflow"},
    {KEY("boundary", "bottom", KEY_CHOICE, FIXED, "At ymin, likewise"), .fallback = "outflow"},
    {KEY("boundary", "top", KEY_CHOICE, FIXED, "At ymax, likewise"), .fallback = "outflow"},
    {KEY("boundary", "back", KEY_CHOICE, FIXED, "At zmin, likewise"), .fallback = "outflow", OF_Z},
    {KEY("boundary", "front", KEY_CHOICE, FIXED, "At zmax, likewise"), .fallback = "outflow", OF_Z},

    {KEY("interior", "state", KEY_CHOICE, FIXED,
         "The state at which each cell is held, or free where the gas is left to flow"),
     .otherwise = "free"},

    {KEY("source", "gravity_x", KEY_FIELD, FIXED,
         "Acceleration along x, for potentials far below 1"),
     .otherwise = "0"},
    {KEY("source", "gravity_y", KEY_FIELD, FIXED, "Along y, likewise"), .otherwise = "0"},
    {KEY("source", "gravity_z", KEY_FIELD, FIXED, "Along z, likewise; on a Cartesian mesh only"),
     .otherwise = "0", OF_Z},
    {KEY("source", "heating", KEY_FIELD, FIXED,
         "Energy gained in unit proper volume and time, negative for cooling; may use rho and p"),
     .otherwise = "0", .takes_flow = true},
    {KEY("source", "inject", KEY_CHOICE, FIXED, "The state of the gas that is added to each cell"),
     .otherwise = "none"},
    {KEY("source", "inject_rate", KEY_FIELD, FIXED,
         "How many times that state's D, m and E a cell gains in unit time"),
     .otherwise = "required with inject", AT_LEAST(0)},

    {KEY("exact", "type", KEY_WORD, FIXED, "The exact solution against which errors are measured"),
     .fallback = "none", WORDS("none", "initial", "riemann", "simple_wave"), IN(exact)},

    {KEY("output", "dir", KEY_PATH, MAY_CHANGE, "Folder for all that the run writes"),
     .otherwise = "runs/NAME, after the setup's file", IN(output.dir)},
    {KEY("output", "interval", KEY_NUMBER, MAY_CHANGE,
         "Simulated time between snapshots; 0 for the first and last only"),
     .fallback = "0", AT_LEAST(0), IN(output.interval)},
    {KEY("output", "times", KEY_TIMES, MAY_CHANGE, "Times of further snapshots"),
     .fallback = "none", AT_LEAST(0), WORDS("none")},
    {KEY("output", "ratio", KEY_NUMBER, MAY_CHANGE,
         "Factor between the times of further snapshots, from time.start or the last of times; 0 "
         "for none"),
     .fallback = "0", AT_LEAST(0), IN(output.ratio)},
    {KEY("output", "snapshots", KEY_SWITCH, MAY_CHANGE, "Whether snapshots are written"),
     .fallback = "true", SWITCH, IN(output.snapshots)},
    {KEY("output", "precision", KEY_WORD, MAY_CHANGE, "Of the fields in snapshots"),
     .fallback = "double", WORDS("double|float64", "single|float32"), IN(output.precision)},
    {KEY("output", "history_every", KEY_INTEGER, MAY_CHANGE, "Steps between rows of history.csv"),
     .fallback = "10", AT_LEAST(1), AT_MOST(INT_MAX), IN(output.history_every)},

    {KEY("history", ANY_NAME, KEY_MEASURE, FIXED,
         "A column of history.csv; a resumed run may add more"),
     .otherwise = "none", .takes_flow = true},

    {KEY("checkpoint", "enabled", KEY_SWITCH, MAY_CHANGE,
         "Whether checkpoints are written, the last included"),
     .fallback = "true", SWITCH, IN(checkpoint.enabled)},
    {KEY("checkpoint", "wall_interval", KEY_DURATION, MAY_CHANGE, "Wall time between checkpoints"),
     .fallback = "900", AT_LEAST(0), IN(checkpoint.wall_interval)},
    {KEY("checkpoint", "keep", KEY_INTEGER, MAY_CHANGE,
         "How many of the newest checkpoints are kept"),
     .fallback = "2", AT_LEAST(1), AT_MOST(INT_MAX), IN(checkpoint.keep)},

    {.section = NULL},
};
