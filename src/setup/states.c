#include "setup/states.h"

#include "setup/state_rules.h"
#include "setup/suggest.h"

#include <stdio.h>
#include <string.h>

static const char *const quantity_names[STATE_QUANTITIES] = {
    [RHO] = "rho", [UX] = "ux", [UY] = "uy",
    [UZ] = "uz",   [P] = "p",   [VX] = "vx",
    [VY] = "vy",   [VZ] = "vz", [SOUND_SPEED] = "sound_speed"};

/* The key that makes a state of each kind, and how the kind's other keys begin. */
static const struct {
    const char *key, *prefix;
} kinds[] = {[STATE_GIVEN] = {.key = "rho", .prefix = ""},
             [STATE_SHOCK] = {.key = "shock_into", .prefix = "shock_"},
             [STATE_WAVE] = {.key = "wave_on", .prefix = "wave_"}};

typedef struct {
    state_list *list;
    const setup *setup;
    const document *document;
    graph *graph;
    node *gamma; /* broken also if the type of gas is */
} builder;

static const char *section_of(const named_state *state) {
    return state->whole->name;
}

static const entry *given(const builder *b, const named_state *state, const char *name) {
    return document_find(b->document, section_of(state), name);
}

static named_state *find_state(state_list *list, const char *section) {
    for (int k = 0; k < list->count; k++)
        if (strcmp(section_of(&list->states[k]), section) == 0)
            return &list->states[k];
    return NULL;
}

/* Formulas leave out "state.". */
static void publish(node *n) {
    const char *rest = key_pattern_match(STATE_SECTION, n->name);
    node_publish(n, rest ? (size_t)(rest - n->name) : 0);
}

/* The node of a key. If the state does not give it, it waits for a rule or its default. */
static node *add_node(const builder *b, named_state *state, const char *name) {
    const entry *e = given(b, state, name);
    node *n = e ? graph_add_entry(b->graph, e)
                : graph_add(b->graph, section_of(state), name, state->whole->line);
    if (!n)
        return state->whole;
    n->context = state;
    if (key_takes_formula(key_find(section_of(state), name)))
        n->symbol =
            n->name + (state->whole->symbol ? state->whole->symbol - state->whole->name : 0);
    return n;
}

static node *or_default(const builder *b, node *n, const char *name) {
    if (n->key)
        return n;
    const named_state *state = n->context;
    n->key = key_find(section_of(state), name);
    n->text = n->key->fallback;
    if (!n->text) {
        fault(b->graph->faults, n->line, "[%s] needs %s%s", section_of(state), name,
              strcmp(name, "p") == 0 ? " or sound_speed" : "");
        n->stage = NODE_BROKEN;
    }
    return n;
}

static node *add_parameter(const builder *b, named_state *state, const char *name) {
    return or_default(b, add_node(b, state, name), name);
}

_Static_assert(MAX_INPUTS >= 11, "the shape of a wave has that many");

#define DERIVE(n, how, ...) derive(n, how, (node *const[]){__VA_ARGS__, NULL})

/* Does nothing to a node that the state gives. */
static node *derive(node *n, node_rule *rule, node *const *inputs) {
    if (n->key)
        return n;
    n->rule = rule;
    for (int k = 0; inputs[k]; k++)
        n->inputs[k] = inputs[k];
    return n;
}

static void declare(const builder *b, const entry *first) {
    const bool is_named = key_pattern_match(STATE_SECTION, first->section);
    state_list *list = b->list;
    if (list->count == MAX_STATES + 1)
        return;
    named_state *state = &list->states[list->count];
    *state = (named_state){.setup = b->setup};
    state->whole = graph_add(b->graph, first->section, "", first->line);
    if (!state->whole)
        return;
    state->whole->value = list->count;
    if (++list->count > MAX_STATES)
        fault(b->graph->faults, first->line, "a setup may have at most %d states", MAX_STATES);
    state->whole->type = FORMULA_CHOICE;
    state->whole->context = state;
    if (is_named)
        publish(state->whole);
    for (state_kind kind = STATE_SHOCK; kind <= STATE_WAVE; kind++)
        if (given(b, state, kinds[kind].key))
            state->kind = kind;
    for (state_quantity q = RHO; q < STATE_QUANTITIES; q++)
        state->quantities[q] = add_node(b, state, quantity_names[q]);
    for (int k = 0; k < b->setup->tracers; k++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "tracer.%s", b->setup->tracer_names[k]);
        state->tracers[k] = add_node(b, state, name);
    }
}

static void check_tracer(const builder *b, const entry *e, const char *tracer) {
    const entry *names = document_find(b->document, "tracers", "names");
    if (names && !names->value)
        return;
    suggestion near = {.word = tracer};
    for (int k = 0; k < b->setup->tracers; k++) {
        if (strcmp(b->setup->tracer_names[k], tracer) == 0)
            return;
        suggestion_offer(&near, b->setup->tracer_names[k]);
    }
    fault(b->graph->faults, e->line, "%s.%s: \"%s\" is not among the names of [tracers]%s",
          e->section, e->name, tracer, near.hint);
}

/* Refuses a key that belongs to another kind of state. */
static void check_belongs(const builder *b, const named_state *state, const entry *e) {
    const char *tracer = key_pattern_match(e->key->name, e->name);
    state_kind kind = STATE_WAVE;
    while (strncmp(e->name, kinds[kind].prefix, strlen(kinds[kind].prefix)) != 0)
        kind--;
    if (*tracer)
        check_tracer(b, e, tracer);
    else if (kind != state->kind && state->kind == STATE_GIVEN)
        fault(b->graph->faults, e->line, "%s.%s needs %s", e->section, e->name, kinds[kind].key);
    else if (kind != state->kind)
        fault(b->graph->faults, e->line,
              "%s.%s cannot be given with %s, which sets the whole state", e->section, e->name,
              kinds[state->kind].key);
}

static void refuse_both(const builder *b, const node *one, const node *other) {
    const named_state *state = one->context;
    const bool has_third = state->quantities[UZ]->key || state->quantities[VZ]->key;
    if (one->key && other->key)
        fault(b->graph->faults, one->line > other->line ? one->line : other->line,
              "%s and %s cannot both be given; give either %s, and either p or sound_speed",
              one->name, other->name,
              has_third ? "vx, vy and vz or ux, uy and uz" : "vx and vy or ux and uy");
}

/* Of three components; the last if the state gives none. */
static node *first_given(node *const *components) {
    return components[components[0]->key ? 0 : components[1]->key ? 1 : 2];
}

static void connect_given(const builder *b, named_state *state) {
    node **q = state->quantities;
    const node *u = first_given(q + UX), *v = first_given(q + VX);
    refuse_both(b, u, v);
    refuse_both(b, q[P], q[SOUND_SPEED]);
    or_default(b, q[RHO], "rho");
    const state_quantity first = u->key ? UX : VX;
    for (state_quantity k = first; k < first + VELOCITY_COMPONENTS; k++)
        or_default(b, q[k], quantity_names[k]);
    DERIVE(q[UX], rule_four_velocity, q[VX], q[VY], q[VZ]);
    /* Naming ux leaves one report of a speed above 1. */
    DERIVE(q[UY], rule_four_velocity, q[VY], q[VX], q[VZ], q[UX]);
    DERIVE(q[UZ], rule_four_velocity, q[VZ], q[VX], q[VY], q[UX]);
    if (q[SOUND_SPEED]->key)
        DERIVE(q[P], rule_pressure, b->gamma, q[RHO], q[SOUND_SPEED]);
    else
        or_default(b, q[P], "p");
    for (int k = 0; k < b->setup->tracers; k++)
        or_default(b, state->tracers[k], "tracer." ANY_NAME);
}

/* The state that a shock or wave runs into; NULL after a fault. */
static const named_state *find_base(const builder *b, const node *reference) {
    if (!reference->text)
        return NULL;
    suggestion near = {.word = reference->text};
    for (int k = 0; k < b->list->count; k++) {
        const char *name = key_pattern_match(STATE_SECTION, section_of(&b->list->states[k]));
        if (name && strcmp(name, reference->text) == 0)
            return &b->list->states[k];
        if (name)
            suggestion_offer(&near, name);
    }
    fault(b->graph->faults, reference->line, "%s: there is no [state.%s]%s", reference->name,
          reference->text, near.hint);
    return NULL;
}

/* Adds the node that fills the state's `flow`. */
static node *add_flow(const builder *b, named_state *state, node *reference, node *const *base) {
    node *flow = graph_add(b->graph, section_of(state), "", reference->line);
    if (!flow)
        return reference;
    flow->context = state;
    if (state->kind == STATE_SHOCK) {
        node *speed = add_parameter(b, state, "shock_speed");
        flow->line = speed->line;
        return DERIVE(flow, rule_shock, b->gamma, base[RHO], base[UX], base[UY], base[UZ], base[P],
                      speed, add_parameter(b, state, "shock_angle"),
                      add_parameter(b, state, "shock_elevation"), reference);
    }
    node *shape = graph_add(b->graph, reference->name, "", reference->line);
    if (!shape)
        return reference;
    shape->context = state;
    shape->must_be_uniform = true;
    node *amplitude = add_parameter(b, state, "wave_amplitude");
    node *length = add_parameter(b, state, "wave_length");
    DERIVE(shape, rule_wave_shape, b->gamma, base[RHO], base[UX], base[UY], base[UZ], base[P],
           amplitude, length, add_parameter(b, state, "wave_angle"),
           add_parameter(b, state, "wave_elevation"), reference);
    node *const *at = b->graph->coordinates;
    return DERIVE(flow, rule_wave, at[AXIS_X], at[AXIS_Y], at[AXIS_Z], at[TIME], shape);
}

static void connect_derived(const builder *b, named_state *state) {
    node *reference = add_node(b, state, kinds[state->kind].key);
    const named_state *base = find_base(b, reference);
    if (!base)
        reference->stage = NODE_BROKEN;
    node *flow = base ? add_flow(b, state, reference, base->quantities) : reference;
    for (state_quantity q = RHO; q <= P; q++)
        DERIVE(state->quantities[q], rule_from_flow, flow);
    for (int k = 0; k < b->setup->tracers; k++)
        DERIVE(state->tracers[k], rule_copy, base ? base->tracers[k] : reference);
}

static void connect(const builder *b, named_state *state) {
    node **q = state->quantities;
    (state->kind == STATE_GIVEN ? connect_given : connect_derived)(b, state);
    DERIVE(q[VX], rule_velocity, q[UX], q[UY], q[UZ]);
    DERIVE(q[VY], rule_velocity, q[UY], q[UX], q[UZ]);
    DERIVE(q[VZ], rule_velocity, q[UZ], q[UX], q[UY]);
    DERIVE(q[SOUND_SPEED], rule_sound_speed, b->gamma, q[RHO], q[P]);
    DERIVE(state->whole, rule_whole, b->gamma, q[RHO], q[UX], q[UY], q[UZ], q[P]);
    for (int k = 0; k < b->setup->tracers; k++)
        state->whole->inputs[6 + k] = state->tracers[k];
}

void states_declare(state_list *list, const setup *s, const document *d, graph *g) {
    const builder b = {.list = list,
                       .setup = s,
                       .document = d,
                       .graph = g,
                       .gamma = graph_add(g, "eos", "", LINE_NONE)};
    if (!b.gamma)
        return;
    DERIVE(b.gamma, rule_copy, graph_find(g, "eos.gamma"), graph_find(g, "eos.type"));
    for (const entry *e = d->entries; e < d->entries + d->count; e++) {
        if (strcmp(e->key->section, STATE_SECTION) != 0)
            continue;
        if (!find_state(list, e->section))
            declare(&b, e);
        const named_state *state = find_state(list, e->section);
        if (state)
            check_belongs(&b, state, e);
    }
    for (int k = 0; k < list->count && !g->faults->out_of_memory; k++)
        connect(&b, &list->states[k]);
}
