/* A periodic box on one patch, stepped without a grid or a solver. */
#ifndef RAP_TESTS_SCHEME_BOX_H
#define RAP_TESTS_SCHEME_BOX_H

#include "scheme/scheme.h"
#include "states.h"

typedef struct {
    scheme method;
    field state, spare[2];
    speed_bounds bounds;
    limiter_counts counts;
} box;

static inline box box_new(const kernels *set, eos gas, scheme_options options, int nx, int ny,
                          int tracers) {
    box b = {.method = {.kernels = set,
                        .gas = gas,
                        .options = options,
                        .mesh = {.cells = {nx, ny}, .max = {nx, ny}},
                        .patch = {.cells = {nx, ny}},
                        .tracers = tracers}};
    assert_true(scheme_open(&b.method));
    b.state = field_new(b.method.mesh.cells, PLANE_TRACERS + tracers);
    for (int k = 0; k < 2; k++)
        b.spare[k] = field_new(b.method.mesh.cells, PLANE_TRACERS + tracers);
    return b;
}

static inline void box_free(box *b) {
    scheme_close(&b->method);
    field_free(&b->state);
    field_free(&b->spare[0]);
    field_free(&b->spare[1]);
}

static inline double *box_at(const box *b, int plane, int i, int j) {
    return field_row(&b->state, plane, j) + i;
}

static inline conserved box_cell(const box *b, int i, int j) {
    return (conserved){*box_at(b, PLANE_D, i, j), *box_at(b, PLANE_MX, i, j),
                       *box_at(b, PLANE_MY, i, j), *box_at(b, PLANE_E, i, j)};
}

static inline void box_set(const box *b, int i, int j, primitive w) {
    const conserved u = primitive_to_conserved(b->method.gas, w);
    *box_at(b, PLANE_D, i, j) = u.D;
    *box_at(b, PLANE_MX, i, j) = u.mx;
    *box_at(b, PLANE_MY, i, j) = u.my;
    *box_at(b, PLANE_E, i, j) = u.E;
}

static inline void wrap_ghosts(const field *f) {
    const int nx = f->cells[AXIS_X];
    const int ny = f->cells[AXIS_Y];
    for (int plane = 0; plane < f->planes; plane++) {
        for (int layer = 0; layer < GHOSTS; layer++) {
            for (int j = 0; nx > 1 && j < ny; j++) {
                double *row = field_row(f, plane, j);
                row[-1 - layer] = row[nx - 1 - layer];
                row[nx + layer] = row[layer];
            }
            for (int i = 0; ny > 1 && i < nx; i++) {
                field_row(f, plane, -1 - layer)[i] = field_row(f, plane, ny - 1 - layer)[i];
                field_row(f, plane, ny + layer)[i] = field_row(f, plane, layer)[i];
            }
        }
    }
}

/* SSP-RK3 at a CFL number that holds even if a stage reaches the speed of light. */
static inline void box_step(box *b, double cfl) {
    static const double weights[] = {1, 1.0 / 4, 2.0 / 3};
    const double dt = cfl / scheme_rate(&b->method, (speed_bounds){.speed = {1, 1}});
    b->bounds = b->method.kernels->recover(&b->method, &b->state, true);
    const field *from = &b->state;
    for (int k = 0; k < 3; k++) {
        wrap_ghosts(from);
        const stage what = {.from = from,
                            .base = k ? &b->state : NULL,
                            .result = {&b->spare[k % 2], weights[k]},
                            .dt = dt,
                            .bounds = b->bounds};
        b->bounds = b->method.kernels->advance(&b->method, &what, &b->counts);
        from = what.result.into;
    }
    const field old = b->state;
    b->state = b->spare[0];
    b->spare[0] = old;
}

#endif
