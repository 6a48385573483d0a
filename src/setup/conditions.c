/* Initial and boundary conditions. */
#include "base/text.h"
#include "setup/problem.h"
#include "setup/terms.h"

static const struct {
    const char *name;
    boundary_kind kind;
} words[] = {
    [-1 - CHOICE_OUTFLOW] = {.name = "outflow", .kind = BOUNDARY_OUTFLOW},
    [-1 - CHOICE_REFLECT] = {.name = "reflect", .kind = BOUNDARY_REFLECT},
    [-1 - CHOICE_PERIODIC] = {.name = "periodic", .kind = BOUNDARY_OUTFLOW},
    [-1 - CHOICE_DIODE] = {.name = "diode", .kind = BOUNDARY_DIODE},
};
enum { WORD_COUNT = sizeof words / sizeof words[0] };

void conditions_declare_words(graph *g) {
    for (int k = 0; k < WORD_COUNT; k++)
        graph_add_word(g, words[k].name, FORMULA_CHOICE, -1 - k);
    graph_add_word(g, "free", FORMULA_CHOICE, CHOICE_FREE);
}

static bool names_word(const node *n, int choice) {
    return node_uses(n, graph_find(n->graph, words[-1 - choice].name));
}

bool conditions_names_side(const node *choice) {
    bool names = false;
    for (int k = 0; k < WORD_COUNT; k++)
        names |= names_word(choice, -1 - k);
    return names;
}

void conditions_declare_initial(setup *s) {
    setup_formulas *f = s->formulas;
    graph *g = &f->graph;
    node *chosen = graph_find(g, "initial.state"), *written = graph_find(g, "initial");
    const node *file = graph_find(g, "initial.file");
    const node *remap = graph_find(g, "initial.remap");
    if (remap->value != 0 && !file)
        fault(g->faults, remap->line, "initial.remap needs initial.file");
    const bool excludes = file && remap->value == 0 && remap->stage != NODE_BROKEN;
    const node *last = excludes ? file : chosen;
    if (!file && !chosen && !written && remap->value == 0)
        fault(g->faults, LINE_NONE, "[initial] is needed, with a state, or rho and p, or a file");
    if (last && (written || (excludes && chosen)))
        fault(g->faults, last->line,
              "[initial] takes only one of `state`, `file` and the keys of a state");
    if (chosen && conditions_names_side(chosen))
        fault(g->faults, chosen->line,
              "initial.state: outflow, diode, reflect and periodic are boundaries, not states");
    f->initial = chosen ? chosen : written;
}

const entry *conditions_third_velocity(const setup *s) {
    const document *d = &s->formulas->document;
    for (const entry *e = d->entries; e < d->entries + d->count; e++)
        if (word_is_among(e->key->name, "vz uz shock_elevation wave_elevation gravity_z"))
            return e;
    return NULL;
}

static bool is_always(const node *n, int choice) {
    return n->stage == NODE_SOUND && !n->varies && n->value == choice;
}

static void check_periodic(setup *s, axis a) {
    faults *found = s->formulas->graph.faults;
    node *const *pair = &s->formulas->sides[side_of(a, false)];
    for (int k = 0; k < 2; k++) {
        const node *own = pair[k], *other = pair[1 - k];
        if (own->varies && names_word(own, CHOICE_PERIODIC))
            fault(found, own->line, "%s: periodic holds for a whole side, so it must stand alone",
                  own->name);
        else if (is_always(own, CHOICE_PERIODIC) && other->stage == NODE_SOUND &&
                 !is_always(other, CHOICE_PERIODIC))
            fault(found, other->line == LINE_OVERRIDE ? other->line : own->line,
                  "%s is periodic but %s is not; make both periodic, or neither", own->name,
                  other->name);
    }
    s->periodic[a] = is_always(pair[0], CHOICE_PERIODIC);
}

static void check_curved_sides(const setup *s, axis a) {
    const mesh *m = &s->mesh;
    for (int upper = 0; upper < 2; upper++) {
        const node *n = s->formulas->sides[side_of(a, upper)];
        if (s->periodic[a]) {
            fault(n->graph->faults, n->line, "%s of %s, and cannot be periodic",
                  geometry_coordinate(a), geometry_name(m));
            return;
        }
        if (mesh_side_is_singular(m, side_of(a, upper)) && n->stage == NODE_SOUND &&
            !is_always(n, CHOICE_REFLECT))
            fault(n->graph->faults, n->line, "%s is the %s of %s, and must be reflect", n->name,
                  geometry_singularity(m, a), geometry_name(m));
    }
}

void conditions_settle_boundaries(setup *s) {
    setup_formulas *f = s->formulas;
    for (side k = 0; k < SIDES; k++) {
        const char *fallback = key_find("boundary", side_name(k))->fallback;
        /* The resolved text of a sphere in 1D stays valid when it is given more cells along y. */
        mesh resolved = s->mesh;
        resolved.cells[AXIS_Y] = 2;
        document_default(&f->document, "boundary", side_name(k),
                         mesh_side_is_singular(&resolved, k) ? "reflect" : fallback,
                         f->graph.faults);
        const entry *e = document_find(&f->document, "boundary", side_name(k));
        f->sides[k] = e ? graph_add_entry(&f->graph, e) : NULL;
        if (!f->sides[k])
            return;
    }
    graph_settle(&f->graph);
    for (axis a = AXIS_X; a < AXES; a++) {
        check_periodic(s, a);
        if (mesh_is_curved(&s->mesh, a))
            check_curved_sides(s, a);
    }
}

int point_row_follow(point_row *row, const mesh *m, index_box cells, cell_index c) {
    const int64_t offset = box_offset(cells, c), left = box_size(cells) - offset;
    if (offset % ROW_POINTS != 0)
        return (int)(offset % ROW_POINTS);
    row->count = left < ROW_POINTS ? (int)left : ROW_POINTS;
    for (int k = 0; k < row->count; k++, c = box_walk_next(cells, c))
        for (axis a = AXIS_X; a < AXES; a++)
            row->at[a][k] = mesh_centre(m, a, c.at[a]);
    return 0;
}

point_row point_row_of(mesh_point point, double time) {
    point_row row = {.count = 1, .time = time};
    for (axis a = AXIS_X; a < AXES; a++)
        row.at[a][0] = point.at[a];
    return row;
}

rap_status conditions_evaluate(const setup *s, node *n, const point_row *points, rap_error *error) {
    const setup_formulas *f = s->formulas;
    if (node_evaluate(n, points))
        return RAP_OK;
    rap_error why;
    graph_explain(&f->graph, &why);
    return fault_report(f->label, f->graph.culprit->line, why.message, error);
}

rap_status conditions_choose(const setup *s, node *choice, const point_row *points,
                             point_state *states, rap_error *error) {
    const setup_formulas *f = s->formulas;
    TRY(conditions_evaluate(s, choice, points, error));
    for (int k = 0; k < points->count; k++) {
        if (choice->row[k] < 0)
            continue;
        states[k].index = (int)choice->row[k];
        const named_state *chosen = &f->states.states[states[k].index];
        node *const *q = chosen->quantities;
        states[k].flow = (primitive){.rho = q[RHO]->row[k],
                                     .ux = q[UX]->row[k],
                                     .uy = q[UY]->row[k],
                                     .uz = q[UZ]->row[k],
                                     .p = q[P]->row[k]};
        for (int tracer = 0; tracer < s->tracers; tracer++)
            states[k].tracers[tracer] = chosen->tracers[tracer]->row[k];
    }
    return RAP_OK;
}

bool setup_has_initial_state(const setup *s) {
    return s->formulas->initial;
}

rap_status setup_initial_row(const setup *s, const point_row *points, point_state *states,
                             rap_error *error) {
    if (!s->formulas->initial)
        return FAIL(error, RAP_BAD_INPUT, "%s: the initial state comes from the file %s",
                    s->formulas->label, s->initial_file);
    return conditions_choose(s, s->formulas->initial, points, states, error);
}

rap_status setup_boundary_row(const setup *s, side where, const point_row *points,
                              boundary_kind *kinds, point_state *states, rap_error *error) {
    node *choice = s->formulas->sides[where];
    TRY(conditions_choose(s, choice, points, states, error));
    for (int k = 0; k < points->count; k++)
        kinds[k] = choice->row[k] >= 0 ? BOUNDARY_STATE : words[-1 - (int)choice->row[k]].kind;
    return RAP_OK;
}

enclosure setup_boundary_enclose(const setup *s, side where, const spacetime_box *within,
                                 double speed) {
    return node_enclose(s->formulas->sides[where], within, speed);
}

bool setup_boundary_varies_in_time(const setup *s, side where) {
    return s->formulas->sides[where]->varies & VARIES_IN_TIME;
}

bool setup_boundary_is_open(const setup *s, side where) {
    const axis a = side_axis(where);
    return mesh_extends(&s->mesh, a) && !s->periodic[a] &&
           !is_always(s->formulas->sides[where], CHOICE_REFLECT);
}

int setup_state_count(const setup *s) {
    return s->formulas->states.count;
}

state_listing setup_state_listing(const setup *s, int index) {
    const setup_formulas *f = s->formulas;
    const node *whole = f->states.states[index].whole;
    state_listing listing = {.name = whole->symbol ? whole->symbol : whole->name,
                             .in_initial = f->initial &&
                                           (f->initial == whole || node_uses(f->initial, whole))};
    for (side k = 0; k < SIDES; k++)
        listing.in_side[k] = node_uses(f->sides[k], whole);
    listing.in_interior = setup_term_offers(s, TERM_INTERIOR, index);
    listing.in_injection = setup_term_offers(s, TERM_INJECTION, index);
    for (const node *n = whole; n; n = n->next)
        listing.is_used |= n->is_used && n->context == whole->context;
    return listing;
}
