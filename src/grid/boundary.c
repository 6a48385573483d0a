#include "grid/boundary.h"

#include "grid/cells.h"
#include "grid/side_states.h"

#include <stdlib.h>

struct boundaries {
    const setup *setup;
    const scheme *method;
    side_states sides[SIDES];
};

boundaries *boundaries_new(const setup *s, const grid *g, scheme *method) {
    boundaries *b = calloc(1, sizeof *b);
    if (!b)
        return NULL;
    *b = (boundaries){.setup = s, .method = method};
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const axis normal = side_axis(where);
        if (!g->on_side[where] || s->periodic[normal] || !mesh_extends(&g->mesh, normal))
            continue;
        if (!side_states_open(&b->sides[where], s, g->patch, where)) {
            boundaries_free(b);
            return NULL;
        }
        method->sides[where].kinds = b->sides[where].kinds;
    }
    return b;
}

void boundaries_free(boundaries *b) {
    for (side where = SIDE_LEFT; b && where < SIDES; where++)
        side_states_free(&b->sides[where]);
    free(b);
}

rap_status boundaries_set_time(boundaries *b, double time, rap_error *error) {
    for (side where = SIDE_LEFT; where < SIDES; where++)
        if (b->sides[where].faces > 0)
            TRY(side_states_update(&b->sides[where], b->setup, b->method, time, error));
    return RAP_OK;
}

/* The planes that every field has are a loop of their own, which the compiler unrolls. */
static inline void copy_cell(double *to, ptrdiff_t to_stride, const double *from,
                             ptrdiff_t from_stride, int planes) {
    const int fewest = state_planes(2, 0);
    for (int plane = 0; plane < fewest; plane++)
        to[plane * to_stride] = from[plane * from_stride];
    for (int plane = fewest; plane < planes; plane++)
        to[plane * to_stride] = from[plane * from_stride];
}

/* Beyond an axis the rotation points the other way. Beyond an origin lies the antipode, where a
 * flow that is symmetric about the equator has the opposite polar velocity too. */
static void fill_layer(const side_states *ghosts, int layer, const setup *s, field f) {
    const side where = ghosts->where;
    const bool origin = mesh_side_is_origin(&s->mesh, where);
    const bool turns = s->velocities == 3 && mesh_side_is_singular(&s->mesh, where);
    const int sign = side_is_upper(where) ? 1 : -1;
    const ptrdiff_t outward = sign * field_step(&f, side_axis(where));
    const ptrdiff_t momentum = momentum_plane(side_axis(where)) * f.plane_stride;
    const ptrdiff_t polar = momentum_plane(AXIS_Y) * f.plane_stride;
    const index_box skin = box_skin(field_box(&f), where, 1);
    int k = layer * ghosts->faces;
    FOR_EACH_CELL (c, skin) {
        double *last = field_at(&f, 0, c);
        boundary_kind kind = ghosts->kinds[k];
        if (kind == BOUNDARY_DIODE)
            kind = sign * last[momentum] > 0 ? BOUNDARY_OUTFLOW : BOUNDARY_REFLECT;
        const double *source = kind == BOUNDARY_STATE     ? ghosts->states.origin + k
                               : kind == BOUNDARY_REFLECT ? last - layer * outward
                                                          : last;
        const ptrdiff_t stride =
            kind == BOUNDARY_STATE ? ghosts->states.plane_stride : f.plane_stride;
        double *ghost = last + (layer + 1) * outward;
        copy_cell(ghost, f.plane_stride, source, stride, f.planes);
        /* Unlike -m, this keeps a zero positive, so gas at rest matches its image in every bit. */
        if (kind == BOUNDARY_REFLECT)
            ghost[momentum] = 0 - ghost[momentum];
        if (origin)
            ghost[polar] = 0 - ghost[polar];
        if (turns)
            ghost[PLANE_MZ * f.plane_stride] = 0 - ghost[PLANE_MZ * f.plane_stride];
        k++;
    }
}

rap_status boundaries_fill(boundaries *b, const field *f, double time, speed_bounds *found,
                           state_range *range, rap_error *error) {
    TRY(boundaries_set_time(b, time, error));
    for (const side_states *ghosts = b->sides; ghosts < b->sides + SIDES; ghosts++) {
        if (ghosts->faces == 0)
            continue;
        *found = speed_bounds_merge(*found, ghosts->found);
        state_range_merge(range, &ghosts->range, b->setup->tracers);
    }
    /* Inner layers first: across two cells, the third layer mirrors the far side's first. */
    for (int layer = 0; layer < GHOSTS; layer++)
        for (const side_states *ghosts = b->sides; ghosts < b->sides + SIDES; ghosts++)
            if (ghosts->faces > 0)
                fill_layer(ghosts, layer, b->setup, *f);
    return RAP_OK;
}
