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

static inline box box_new(const kernels *set, eos gas, scheme_options options,
                          const int cells[AXES], int tracers) {
    box b = {.method = {.kernels = set,
                        .gas = gas,
                        .options = options,
                        .patch = box_sized(cells),
                        .tracers = tracers}};
    for (axis a = AXIS_X; a < AXES; a++)
        b.method.mesh.max[a] = b.method.mesh.cells[a] = cells[a];
    assert_true(scheme_open(&b.method));
    b.state = field_new(cells, state_planes(set->velocities, tracers));
    for (int k = 0; k < 2; k++)
        b.spare[k] = field_new(cells, b.state.planes);
    return b;
}

static inline void box_free(box *b) {
    scheme_close(&b->method);
    field_free(&b->state);
    field_free(&b->spare[0]);
    field_free(&b->spare[1]);
}

#define EACH_CELL(b, c) FOR_EACH_CELL (c, field_box(&(b).state))

static inline double *box_at(const box *b, int plane, cell_index c) {
    return field_at(&b->state, plane, c);
}

static inline bool box_has_vz(const box *b) {
    return b->method.kernels->velocities == 3;
}

/* That of the first tracer. */
static inline int box_dye(const box *b) {
    return tracer_plane(b->method.kernels->velocities, 0);
}

static inline int box_conserved_planes(const box *b) {
    return theta_plane(b->method.kernels->velocities);
}

static inline conserved box_cell(const box *b, cell_index c) {
    return (conserved){*box_at(b, PLANE_D, c), *box_at(b, PLANE_MX, c), *box_at(b, PLANE_MY, c),
                       *box_at(b, PLANE_E, c), box_has_vz(b) ? *box_at(b, PLANE_MZ, c) : 0};
}

static inline void box_set(const box *b, cell_index c, primitive w) {
    const conserved u = primitive_to_conserved(b->method.gas, w);
    const double values[] = {u.D, u.mx, u.my, u.E, u.mz};
    for (int plane = 0; plane < box_conserved_planes(b); plane++)
        *box_at(b, plane, c) = values[plane];
}

static inline cell_index wrapped(const field *f, cell_index c) {
    for (axis a = AXIS_X; a < AXES; a++)
        c.at[a] = (c.at[a] + GHOSTS * f->cells[a]) % f->cells[a];
    return c;
}

static inline void wrap_ghosts(const field *f) {
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const index_box ghosts =
            box_ghosts(field_box(f), where, f->cells[side_axis(where)] > 1 ? GHOSTS : 0);
        FOR_EACH_CELL (ghost, ghosts)
            for (int plane = 0; plane < f->planes; plane++)
                *field_at(f, plane, ghost) = *field_at(f, plane, wrapped(f, ghost));
    }
}

/* SSP-RK3 at a CFL number that holds even if a stage reaches the speed of light. */
static inline void box_step(box *b, double cfl) {
    static const double weights[] = {1, 1.0 / 4, 2.0 / 3};
    const double dt = cfl / scheme_rate(&b->method, bounds_of_light());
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
