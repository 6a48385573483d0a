#include "solver/inflow.h"

#include "base/metric.h"

#include <stdlib.h>
#include <string.h>

static double *fluxes_of(const open_side *open, int stage_index, budget what) {
    return open->fluxes + ((ptrdiff_t)stage_index * BUDGETS + what) * open->faces;
}

bool inflow_open(inflow *in, const setup *s, const grid *g, const integrator *method) {
    in->stages = method->stages;
    memset(in->sides, 0, sizeof in->sides);
    integrator_weights(method, in->weights);
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        if (!g->on_side[where] || !setup_boundary_is_open(s, where))
            continue;
        const index_box skin = box_skin(g->patch, where, 1);
        open_side *open = &in->sides[where];
        open->faces = (int)box_size(skin);
        open->areas = calloc((size_t)open->faces, sizeof(double));
        open->fluxes = calloc((size_t)open->faces * BUDGETS * (size_t)in->stages, sizeof(double));
        if (!open->areas || !open->fluxes)
            return false;
        FOR_EACH_CELL (c, skin)
            open->areas[box_offset(skin, c)] =
                (side_is_upper(where) ? -1 : 1) * mesh_face_area(&g->mesh, c, where);
    }
    return true;
}

void inflow_free(inflow *in) {
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        free(in->sides[where].areas);
        free(in->sides[where].fluxes);
    }
}

void inflow_await_stage(const inflow *in, int stage_index, scheme *method) {
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        if (in->sides[where].faces == 0)
            continue;
        method->sides[where].flux_D = fluxes_of(&in->sides[where], stage_index, BUDGET_D);
        method->sides[where].flux_E = fluxes_of(&in->sides[where], stage_index, BUDGET_E);
    }
}

static way_in way_through(boundary_kind kind) {
    return kind == BOUNDARY_STATE ? WAY_INLET : kind == BOUNDARY_OUTFLOW ? WAY_OUTFLOW : WAY_OTHER;
}

/* Each face's share of the step is rounded, the same on any rank, and the rest is exact. */
void inflow_accept_step(inflow *in, const scheme *method, double dt) {
    for (side where = SIDE_LEFT; where < SIDES; where++) {
        const open_side *open = &in->sides[where];
        for (int face = 0; face < open->faces; face++) {
            running_sum *sums = in->sums[where][way_through(method->sides[where].kinds[face])];
            for (budget what = BUDGET_D; what < BUDGETS; what++) {
                double flux = 0;
                for (int k = 0; k < in->stages; k++)
                    flux += in->weights[k] * fluxes_of(open, k, what)[face];
                if (flux != 0)
                    running_sum_add(&sums[what], flux * dt * open->areas[face]);
            }
        }
    }
}
