/* Random choices of instruction set, gas and options, and random fields to try them on. */
#ifndef RAP_TESTS_SCHEME_VARIANTS_H
#define RAP_TESTS_SCHEME_VARIANTS_H

#include "box.h"

typedef struct {
    const kernels *set;
    eos gas;
    scheme_options options;
} variant;

static inline int random_below(uint64_t *seed, int end) {
    return (int)random_uniform(seed, 0, end);
}

static inline variant random_variant(uint64_t *seed, int turn) {
    variant v = {.gas = random_gas(seed, turn)};
    const int velocities = 2 + random_below(seed, 2);
    while (!v.set || !kernels_run_here(v.set))
        v.set = kernels_built(random_below(seed, 4), velocities);
    v.options.weno = (weno_type)random_below(seed, FAMILY_SIZE(INTERPOLATIONS));
    v.options.variables = (variables_type)random_below(seed, 2);
    v.options.projection = (projection_type)random_below(seed, 2);
    v.options.riemann = (riemann_type)random_below(seed, FAMILY_SIZE(RIEMANN_SOLVERS));
    v.options.safeguards = random_below(seed, 4) > 0;
    return v;
}

/* It has one layer unless the variant has three velocities. */
static inline box box_of(variant v, int nx, int ny, int nz, int tracers) {
    const int cells[AXES] = {nx, ny, v.set->velocities == 3 ? nz : 1};
    return box_new(v.set, v.gas, v.options, cells, tracers);
}

static inline primitive random_state_for(const box *b, uint64_t *seed, double clearance) {
    const primitive w = random_extreme_primitive(seed, b->method.gas, clearance);
    const double tangential = copysign(hypot(w.uy, w.uz), w.uy);
    return box_has_vz(b) ? w : (primitive){.rho = w.rho, .ux = w.ux, .uy = tangential, .p = w.p};
}

/* A cold state whose density and velocity vary smoothly with the phase. */
static inline primitive cold_ripple(primitive w, double phase) {
    const double lorentz2 = 1 + NORM_SQUARED(w.ux, w.uy, w.uz);
    return (primitive){.rho = w.rho * (1 + 0.3 * cos(phase)),
                       .ux = w.ux * (1 + 0.2 * sin(phase)),
                       .uy = w.uy * (1 + 0.2 * cos(phase)),
                       .uz = w.uz * (1 - 0.2 * sin(phase)),
                       .p = 1e-11 * w.rho * lorentz2};
}

/* Boxes of extreme states, so that there are both jumps and rows that repeat. Some hold smooth cold
 * flow. */
static inline void paint_shifted(const box *b, uint64_t seed, cell_index shift) {
    for (int k = 0; k < 8; k++) {
        const primitive w = random_state_for(b, &seed, 1e4);
        index_box painted;
        for (axis a = AXIS_X; a < AXES; a++) {
            painted.first[a] = random_below(&seed, b->state.cells[a]) + shift.at[a];
            painted.cells[a] = k ? 1 + random_below(&seed, b->state.cells[a]) : b->state.cells[a];
        }
        FOR_EACH_CELL (c, box_sized(painted.cells)) {
            const double phase =
                0.3 * c.at[AXIS_X] + (k == 6 ? 0.2 * (c.at[AXIS_Y] - c.at[AXIS_Z]) : 0);
            const cell_index place = wrapped(&b->state, box_to_global(painted, c));
            box_set(b, place, k % 3 ? w : cold_ripple(w, phase));
            for (int plane = box_dye(b); plane < b->state.planes; plane++)
                *box_at(b, plane, place) = k % 2 ? 0.1 : 0.7;
        }
    }
}

static inline void paint(const box *b, uint64_t seed) {
    paint_shifted(b, seed, (cell_index){.at = {0}});
}

#endif
