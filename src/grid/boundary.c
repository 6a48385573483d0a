#include "grid/boundary.h"

#include <stdlib.h>

/* The ghosts of one side, layer by layer from the mesh outwards. */
typedef struct {
    int length; /* cells along the side; 0 if the patch has no such boundary */
    boundary_kind *kinds;
    field states; /* one row of GHOSTS * length prescribed states */
    bool evaluated;
    double time;
    survey found;
    state_range range;
} edge;

struct boundaries {
    const setup *setup;
    const grid *grid;
    const scheme *method;
    edge edges[SIDES];
};

static axis along(side where) {
    return side_axis(where) == AXIS_X ? AXIS_Y : AXIS_X;
}

state_range state_range_empty(void) {
    state_range range = {0};
    for (int k = 0; k < MAX_TRACERS; k++)
        range.tracer[k] = range.negated_tracer[k] = -INFINITY;
    return range;
}

static void widen(double *most, double value) {
    if (value > *most)
        *most = value;
}

void state_range_include(state_range *range, const point_state *state, int tracers) {
    widen(&range->rho, state->flow.rho);
    for (int k = 0; k < tracers; k++) {
        widen(&range->tracer[k], state->tracers[k]);
        widen(&range->negated_tracer[k], -state->tracers[k]);
    }
}

static void merge_range(state_range *range, const state_range *other, int tracers) {
    widen(&range->rho, other->rho);
    for (int k = 0; k < tracers; k++) {
        widen(&range->tracer[k], other->tracer[k]);
        widen(&range->negated_tracer[k], other->negated_tracer[k]);
    }
}

void field_put_state(const field *f, double *cell, eos gas, const point_state *state) {
    const conserved u = primitive_to_conserved(gas, state->flow);
    cell[PLANE_D * f->plane_stride] = u.D;
    cell[PLANE_MX * f->plane_stride] = u.mx;
    cell[PLANE_MY * f->plane_stride] = u.my;
    cell[PLANE_E * f->plane_stride] = u.E;
    for (int plane = PLANE_TRACERS; plane < f->planes; plane++)
        cell[plane * f->plane_stride] = state->tracers[plane - PLANE_TRACERS];
}

boundaries *boundaries_new(const setup *s, const grid *g, const scheme *method) {
    boundaries *b = calloc(1, sizeof *b);
    if (!b)
        return NULL;
    *b = (boundaries){.setup = s, .grid = g, .method = method};
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis normal = side_axis(where);
        if (!g->at_edge[where] || s->periodic[normal] || !mesh_extends(&g->mesh, normal))
            continue;
        edge *e = &b->edges[where];
        e->length = g->patch.cells[along(where)];
        e->kinds = calloc((size_t)GHOSTS * (size_t)e->length, sizeof *e->kinds);
        e->states = field_new((int[AXES]){GHOSTS * e->length, 1}, PLANE_TRACERS + s->tracers);
        if (!e->kinds || !e->states.memory) {
            boundaries_free(b);
            return NULL;
        }
    }
    return b;
}

void boundaries_free(boundaries *b) {
    for (side where = SIDE_LEFT; b && where < SIDES; where++) {
        free(b->edges[where].kinds);
        field_free(&b->edges[where].states);
    }
    free(b);
}

/* A ghost with no prescribed state repeats one that has, so that the row can be surveyed whole. */
static void survey_prescribed(const boundaries *b, edge *e, int prescribed) {
    for (int plane = 0; plane < e->states.planes; plane++) {
        double *row = field_row(&e->states, plane, 0);
        for (int k = 0; k < GHOSTS * e->length; k++)
            if (e->kinds[k] != BOUNDARY_STATE)
                row[k] = row[prescribed];
    }
    e->found = b->method->kernels->recover(b->method, &e->states, false);
}

static rap_status evaluate(boundaries *b, side where, double time, rap_error *error) {
    const mesh *m = &b->grid->mesh;
    const axis normal = side_axis(where);
    const axis tangent = along(where);
    edge *e = &b->edges[where];
    e->evaluated = false;
    e->found = (survey){0};
    e->range = state_range_empty();
    int prescribed = -1;
    for (int layer = 0; layer < GHOSTS; layer++) {
        double at[AXES];
        at[normal] =
            mesh_centre(m, normal, side_is_upper(where) ? m->cells[normal] + layer : -1 - layer);
        for (int k = 0; k < e->length; k++) {
            const int ghost = layer * e->length + k;
            at[tangent] = mesh_centre(m, tangent, b->grid->patch.first[tangent] + k);
            point_state state;
            TRY(setup_boundary(b->setup, where, at[AXIS_X], at[AXIS_Y], time, &e->kinds[ghost],
                               &state, error));
            if (e->kinds[ghost] != BOUNDARY_STATE)
                continue;
            field_put_state(&e->states, e->states.origin + ghost, b->setup->gas, &state);
            state_range_include(&e->range, &state, b->setup->tracers);
            prescribed = ghost;
        }
    }
    if (prescribed >= 0)
        survey_prescribed(b, e, prescribed);
    e->evaluated = true;
    e->time = time;
    return RAP_OK;
}

static void fill_layer(const edge *e, side where, int layer, const field *f) {
    const axis normal = side_axis(where);
    const ptrdiff_t step[AXES] = {1, f->row_stride};
    const ptrdiff_t outward = side_is_upper(where) ? step[normal] : -step[normal];
    double *last = f->origin + (side_is_upper(where) ? (f->cells[normal] - 1) * step[normal] : 0);
    for (int k = 0; k < e->length; k++, last += step[along(where)]) {
        const int index = layer * e->length + k;
        const boundary_kind kind = e->kinds[index];
        const double *source = kind == BOUNDARY_STATE     ? e->states.origin + index
                               : kind == BOUNDARY_REFLECT ? last - layer * outward
                                                          : last;
        const ptrdiff_t stride = kind == BOUNDARY_STATE ? e->states.plane_stride : f->plane_stride;
        double *ghost = last + (layer + 1) * outward;
        for (int plane = 0; plane < f->planes; plane++)
            ghost[plane * f->plane_stride] = source[plane * stride];
        if (kind == BOUNDARY_REFLECT) {
            /* Unlike -m, this keeps a zero positive, so gas at rest matches its image in every bit.
             */
            double *momentum = ghost + (PLANE_MX + (int)normal) * f->plane_stride;
            *momentum = 0 - *momentum;
        }
    }
}

rap_status boundaries_fill(boundaries *b, const field *f, double time, survey *found,
                           state_range *range, rap_error *error) {
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const edge *e = &b->edges[where];
        if (e->length == 0)
            continue;
        if (!e->evaluated || (e->time != time && setup_boundary_varies_in_time(b->setup, where)))
            TRY(evaluate(b, where, time, error));
        *found = survey_merge(*found, e->found);
        merge_range(range, &e->range, b->setup->tracers);
    }
    /* Inner layers first: across two cells, the third layer mirrors the far side's first. */
    for (int layer = 0; layer < GHOSTS; layer++)
        for (side where = SIDE_LEFT; where < SIDES; where++)
            fill_layer(&b->edges[where], where, layer, f);
    return RAP_OK;
}
