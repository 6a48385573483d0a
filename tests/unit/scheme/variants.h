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
    while (!v.set || !kernels_run_here(v.set))
        v.set = kernels_built(random_below(seed, 4));
    v.options.weno = (weno_type)random_below(seed, FAMILY_SIZE(INTERPOLATIONS));
    v.options.variables = (variables_type)random_below(seed, 2);
    v.options.projection = (projection_type)random_below(seed, 2);
    v.options.riemann = (riemann_type)random_below(seed, 3);
    v.options.safeguards = random_below(seed, 4) > 0;
    return v;
}

static inline box box_of(variant v, int nx, int ny, int tracers) {
    return box_new(v.set, v.gas, v.options, nx, ny, tracers);
}

#define EACH_CELL(b, i, j)                                                                         \
    for (int(j) = 0; (j) < (b).state.cells[AXIS_Y]; (j)++)                                         \
        for (int(i) = 0; (i) < (b).state.cells[AXIS_X]; (i)++)

/* A cold state whose density and velocity vary smoothly with the phase. */
static inline primitive cold_ripple(primitive w, double phase) {
    const double lorentz2 = 1 + norm_squared(w.ux, w.uy);
    return (primitive){.rho = w.rho * (1 + 0.3 * cos(phase)),
                       .ux = w.ux * (1 + 0.2 * sin(phase)),
                       .uy = w.uy * (1 + 0.2 * cos(phase)),
                       .p = 1e-11 * w.rho * lorentz2};
}

/* Rectangles of extreme states, so that there are both jumps and rows that repeat. Some hold smooth
 * cold flow. */
static inline void paint(const box *b, uint64_t seed, int shift_x, int shift_y) {
    const int nx = b->state.cells[AXIS_X];
    const int ny = b->state.cells[AXIS_Y];
    for (int k = 0; k < 8; k++) {
        const primitive w = random_extreme_primitive(&seed, b->method.gas, 1e4);
        const int left = random_below(&seed, nx) + shift_x;
        const int bottom = random_below(&seed, ny) + shift_y;
        const int width = k ? 1 + random_below(&seed, nx) : nx;
        const int height = k ? 1 + random_below(&seed, ny) : ny;
        for (int j = bottom; j < bottom + height; j++) {
            for (int i = left; i < left + width; i++) {
                const double phase = 0.3 * (i - left) + (k == 6 ? 0.2 * (j - bottom) : 0);
                box_set(b, i % nx, j % ny, k % 3 ? w : cold_ripple(w, phase));
                for (int plane = PLANE_TRACERS; plane < b->state.planes; plane++)
                    *box_at(b, plane, i % nx, j % ny) = k % 2 ? 0.1 : 0.7;
            }
        }
    }
}

#endif
