/* The scheme on one patch, whichever instruction set runs it. */
#ifndef RAP_SCHEME_SCHEME_H
#define RAP_SCHEME_SCHEME_H

#include "base/options.h"
#include "physics/eos.h"
#include "scheme/field.h"
#include "scheme/geometry.h"
#include "scheme/terms.h"

/* What the time step needs to know of some cells. Each member is a maximum over them. */
typedef struct {
    double speed[AXES];  /* the spectral radius */
    double source_rate;  /* 1 / the longest step that the sources alone allow */
    double pace;         /* stands in for scheme_rate where [source] needs shorter steps */
    double inadmissible; /* 1 if any cell is; its theta is then NaN */
} speed_bounds;

/* No wave is faster. */
static inline speed_bounds bounds_of_light(void) {
    return (speed_bounds){.speed = {1, 1, 1}};
}

typedef struct {
    int64_t limited_states, limited_fluxes, nonfinite_states; /* faces, each counted by one patch */
    int64_t clipped_momenta, limited_sources;                 /* cells */
} limiter_counts;

/* Besides its result, a stage may keep base + weight (Euler step - base) in another field. */
typedef struct {
    const field *into; /* NULL for none */
    double weight;
} stage_output;

/* One limited Euler step from `from`, whose ghosts are filled, and its convex combination with
 * `base`. The outputs are other fields than the inputs. */
typedef struct {
    const field *from;
    const field *base; /* NULL: the result is the Euler step itself */
    stage_output result, kept;
    double dt;
    speed_bounds bounds; /* of `from` on all patches, with dt * scheme_rate <= 1/2 */
    double *work;        /* gains what the stage counts (scheme/work.h); may be NULL */
} stage;

/* A patch's share of a side that is not periodic; all NULL for any other. The arrays belong to the
 * caller, and have an element for each cell of the side, in the order of its box. */
typedef struct {
    const boundary_kind *kinds; /* of the ghosts next to the mesh, in the field being advanced */
    /* Where a stage leaves its fluxes, in a field's units and positive along the axis. */
    double *flux_D, *flux_E;
} patch_side;

typedef struct kernels kernels;

typedef struct {
    const kernels *kernels;
    eos gas;
    scheme_options options;
    mesh mesh;
    patch patch;
    int tracers;
    double density_unit; /* a power of two */
    double tracer_min[MAX_TRACERS], tracer_max[MAX_TRACERS];
    patch_side sides[SIDES];
    double least_width[AXES]; /* of the whole mesh */
    metric_table metric[AXES];
    const patch_terms *terms; /* NULL without sources and held cells */
    void *workspace;
} scheme;

/* The planes that to_primitive fills; the last only with three velocities. */
enum { PLANE_RHO, PLANE_VX, PLANE_VY, PLANE_P, PLANE_LORENTZ, PLANE_VZ };

static inline int velocity_plane(axis a) {
    return a == AXIS_Z ? PLANE_VZ : PLANE_VX + (int)a;
}

struct kernels {
    const char *name;
    int lanes, velocities;
    size_t (*workspace_bytes)(int tracers);
    /* Sets theta in the result and finds its speeds. Adds to the counts. */
    speed_bounds (*advance)(const scheme *s, const stage *what, limiter_counts *counts);
    /* Sets theta in every cell. The source rate is found only if `on_patch`. */
    speed_bounds (*recover)(const scheme *s, const field *f, bool on_patch);
    void (*to_primitive)(const scheme *s, const field *f, const field *into);
    /* Finishes the heating's field for a stage from `f`. Gives the greatest relative rate at which
     * it changes a cell's heat, or relaxes. */
    double (*pace_heating)(const scheme *s, const field *f);
    /* The cells whose pressure is below what the mesh resolves. The field must be ready for a
     * stage, with these bounds. */
    int64_t (*count_cold)(const scheme *s, const field *f, speed_bounds bounds,
                          const field *scratch);
    /* Leaves each cell's computed share (scheme/work.h) in plane 0 of `into`, without computing
     * any. The field must have its ghosts. */
    void (*map_work)(const scheme *s, const field *f, const field *into);
};

/* The builds of the kernels for two or three velocities, widest first; NULL past the last. */
const kernels *kernels_built(int index, int velocities);
bool kernels_run_here(const kernels *k);

/* Allocates the workspace and metric of a scheme whose kernels, gas, options, mesh, patch and
 * tracers are set. False if memory runs out. */
bool scheme_open(scheme *s);
void scheme_close(scheme *s);

/* A stage stays admissible while dt times this is at most 1/2. */
double scheme_rate(const scheme *s, speed_bounds bounds);

speed_bounds speed_bounds_merge(speed_bounds a, speed_bounds b);

#endif
