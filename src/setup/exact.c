/* The exact solution that a setup's [exact] section names. */
#include "setup/problem.h"

#include "base/text.h"

#include <string.h>

/* A finer mesh is searched for its jump at this many evenly spread points. */
enum { MOST_SAMPLES = 100000 };

/* Its own inverse. */
static primitive along_axis(primitive w, axis a) {
    double *const u[] = {&w.ux, &w.uy, &w.uz}, normal = *u[a];
    *u[a] = w.ux;
    w.ux = normal;
    return w;
}

static bool is_same_flow(primitive a, primitive b) {
    return a.rho == b.rho && a.ux == b.ux && a.uy == b.uy && a.uz == b.uz && a.p == b.p;
}

/* The initial flow at a position along the axis of the jump. */
static rap_status flow_at(const setup *s, double position, primitive *flow, rap_error *error) {
    point_row point =
        point_row_of(mesh_cell_centre(&s->mesh, (cell_index){.at = {0}}), s->time.start);
    point.at[s->formulas->jump.along][0] = position;
    point_state state;
    TRY(setup_initial_row(s, &point, &state, error));
    *flow = state.flow;
    return RAP_OK;
}

static rap_status find_axis(const setup *s, axis *along, rap_error *error) {
    axis found[AXES];
    int count = 0;
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_extends(&s->mesh, a) && s->formulas->initial->varies >> a & 1)
            found[count++] = a;
    if (count == 0)
        return FAIL(error, RAP_BAD_INPUT, "the initial state has no jump on the mesh");
    if (count > 1)
        return FAIL(error, RAP_BAD_INPUT, "the initial state depends on both %s and %s",
                    axis_name(found[0]), axis_name(found[1]));
    *along = found[0];
    if (s->periodic[*along])
        return FAIL(error, RAP_BAD_INPUT, "the periodic sides make a second jump");
    if (mesh_is_curved(&s->mesh, *along))
        return FAIL(error, RAP_BAD_INPUT, "a jump along the %s is not planar",
                    *along == AXIS_X ? "radius" : "polar angle");
    return RAP_OK;
}

typedef struct {
    double below, above; /* on either side of the jump */
    primitive left, right;
} bracket;

static rap_status refuse_third_state(axis along, double position, rap_error *error) {
    return FAIL(error, RAP_BAD_INPUT, "the initial state changes a second time near %s = %s",
                axis_name(along), number_round(position).digits);
}

static double sample_position(const mesh *m, axis along, int k, int samples) {
    return mesh_centre(m, along, (int)((int64_t)(m->cells[along] - 1) * k / (samples - 1)));
}

static rap_status bracket_jump(const setup *s, bracket *b, rap_error *error) {
    const axis along = s->formulas->jump.along;
    const mesh *m = &s->mesh;
    const int samples = m->cells[along] < MOST_SAMPLES ? m->cells[along] : MOST_SAMPLES;
    TRY(flow_at(s, mesh_centre(m, along, 0), &b->left, error));
    b->right = b->left;
    for (int k = 1; k < samples; k++) {
        const double position = sample_position(m, along, k, samples);
        primitive flow;
        TRY(flow_at(s, position, &flow, error));
        if (is_same_flow(flow, b->right))
            continue;
        if (!is_same_flow(b->left, b->right))
            return refuse_third_state(along, position, error);
        *b = (bracket){.below = sample_position(m, along, k - 1, samples),
                       .above = position,
                       .left = b->left,
                       .right = flow};
    }
    if (is_same_flow(b->left, b->right))
        return FAIL(error, RAP_BAD_INPUT, "the initial state has no jump on the mesh");
    return RAP_OK;
}

/* Bisects until the two ends are neighbouring doubles. */
static rap_status narrow(const setup *s, bracket *b, rap_error *error) {
    for (;;) {
        const double middle = b->below + (b->above - b->below) / 2;
        if (middle <= b->below || middle >= b->above)
            return RAP_OK;
        primitive flow;
        TRY(flow_at(s, middle, &flow, error));
        if (is_same_flow(flow, b->left))
            b->below = middle;
        else if (is_same_flow(flow, b->right))
            b->above = middle;
        else
            return refuse_third_state(s->formulas->jump.along, middle, error);
    }
}

static rap_status prepare_riemann(setup *s, rap_error *error) {
    setup_formulas *f = s->formulas;
    bracket b = {0};
    TRY(find_axis(s, &f->jump.along, error));
    TRY(bracket_jump(s, &b, error));
    TRY(narrow(s, &b, error));
    if (s->mesh.geometry != GEOMETRY_CARTESIAN && (b.left.uz != 0 || b.right.uz != 0))
        return FAIL(error, RAP_BAD_INPUT, "gas that rotates does not stay uniform");
    f->jump.position = b.above;
    exact_riemann_solve(s->gas, along_axis(b.left, f->jump.along),
                        along_axis(b.right, f->jump.along), &f->jump.solution);
    return RAP_OK;
}

static rap_status check_simple_wave(const setup *s, rap_error *error) {
    const setup_formulas *f = s->formulas;
    const named_state *wave = NULL;
    for (const named_state *state = f->states.states; state < f->states.states + f->states.count;
         state++)
        if (state->whole == f->initial || (f->initial->text && state->whole->symbol &&
                                           strcmp(f->initial->text, state->whole->symbol) == 0))
            wave = state;
    if (!wave || wave->kind != STATE_WAVE)
        return FAIL(error, RAP_BAD_INPUT, "the initial state is not a single state with wave_on");
    if (s->mesh.geometry == GEOMETRY_SPHERICAL)
        return FAIL(error, RAP_BAD_INPUT,
                    "a plane wave is no solution on a spherical mesh; set exact.type=none");
    const simple_wave_shape *shape = &wave->wave.shape;
    if (shape->normal.z != 0 && !mesh_extends(&s->mesh, AXIS_Z))
        return FAIL(error, RAP_BAD_INPUT,
                    "wave_elevation makes the wave vary along z, where the mesh has one cell; "
                    "raise mesh.nz, or set exact.type=none");
    if (shape->background.uz != 0 && s->mesh.geometry != GEOMETRY_CARTESIAN)
        return FAIL(error, RAP_BAD_INPUT,
                    "a plane wave is no solution in gas that rotates; set exact.type=none");
    if (s->time.end >= wave->wave.breaking_time)
        return FAIL(error, RAP_BAD_INPUT,
                    "the wave breaks into a shock at t = %s; end before that, or set "
                    "exact.type=none",
                    number_round(wave->wave.breaking_time).digits);
    return RAP_OK;
}

static void report_no_jump(const graph *g, int line, const rap_error *why) {
    if (g->culprit)
        graph_report_culprit(g);
    else
        fault(g->faults, line,
              "exact.type = riemann needs two uniform states with one plane jump, but %s; set "
              "exact.type=none to run without it",
              why->message);
}

void exact_prepare(setup *s) {
    graph *g = &s->formulas->graph;
    const node *type = graph_find(g, "exact.type");
    rap_error why;
    if (s->exact != EXACT_NONE && !s->formulas->initial)
        fault(g->faults, type->line, "exact.type = %s needs initial formulas, not initial.file",
              type->text);
    else if (s->exact == EXACT_RIEMANN && prepare_riemann(s, &why) != RAP_OK)
        report_no_jump(g, type->line, &why);
    else if (s->exact == EXACT_SIMPLE_WAVE && check_simple_wave(s, &why) != RAP_OK)
        fault(g->faults, type->line, "exact.type = simple_wave: %s", why.message);
}

rap_status setup_exact_row(const setup *s, const point_row *points, point_state *states,
                           rap_error *error) {
    const setup_formulas *f = s->formulas;
    if (s->exact == EXACT_NONE)
        return FAIL(error, RAP_BAD_INPUT, "%s: there is no exact solution; see exact.type",
                    f->label);
    const double age = points->time - s->time.start;
    if (s->exact != EXACT_RIEMANN || !(age > 0))
        return setup_initial_row(s, points, states, error);
    for (int k = 0; k < points->count; k++) {
        const double speed = (points->at[f->jump.along][k] - f->jump.position) / age;
        states[k].flow = along_axis(exact_riemann_state(&f->jump.solution, speed), f->jump.along);
    }
    return RAP_OK;
}
