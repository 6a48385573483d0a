#include "setup/terms.h"

#include "setup/problem.h"

static void refuse_sides(const node *choice) {
    if (choice && conditions_names_side(choice))
        fault(choice->graph->faults, choice->line,
              "%s: outflow, diode, reflect and periodic are boundaries; this takes states and free",
              choice->name);
}

static void refuse_free(const node *choice, const node *word) {
    if (choice && node_uses(choice, word))
        fault(choice->graph->faults, choice->line,
              "%s cannot be free, which is for interior.state and source.inject", choice->name);
}

/* NULL for a key that is not given, or that says the same as leaving it out. */
static node *unless_always(node *n, double value) {
    return n && (n->varies || n->value != value) ? n : NULL;
}

void terms_settle(setup *s) {
    setup_formulas *f = s->formulas;
    const graph *g = &f->graph;
    node *held = graph_find(g, "interior.state"), *injected = graph_find(g, "source.inject");
    node *rate = graph_find(g, "source.inject_rate");
    refuse_sides(held);
    refuse_sides(injected);
    refuse_free(f->initial, graph_find(g, "free"));
    for (side k = 0; k < SIDES; k++)
        refuse_free(f->sides[k], graph_find(g, "free"));
    if (injected && !rate)
        fault(g->faults, injected->line, "source.inject needs source.inject_rate");
    if (rate && !injected)
        fault(g->faults, rate->line, "source.inject_rate needs source.inject, the state to inject");

    for (axis a = AXIS_X; a < AXES; a++)
        f->terms[TERM_GRAVITY][a] = unless_always(geometry_key(s, "source.gravity_%s", a), 0);
    f->terms[TERM_HEATING][0] = unless_always(graph_find(g, "source.heating"), 0);
    f->terms[TERM_INTERIOR][TERM_CHOICE] = unless_always(held, CHOICE_FREE);
    if (unless_always(injected, CHOICE_FREE) && unless_always(rate, 0)) {
        f->terms[TERM_INJECTION][TERM_CHOICE] = injected;
        f->terms[TERM_INJECTION][TERM_RATE] = rate;
    }
}

bool setup_has_term(const setup *s, term which) {
    bool has = false;
    for (int k = 0; k < TERM_FORMULAS; k++)
        has |= s->formulas->terms[which][k] != NULL;
    return has;
}

bool setup_has_account(const setup *s, account which) {
    bool has = false;
    for (term k = 0; k < TERMS; k++)
        has |= term_account(k) == which && setup_has_term(s, k);
    return has;
}

static unsigned variation(const setup *s, term which) {
    node *const *formulas = s->formulas->terms[which];
    unsigned varies = 0;
    for (int k = 0; k < TERM_FORMULAS; k++)
        varies |= formulas[k] ? formulas[k]->varies : 0;
    return varies;
}

bool setup_term_varies_in_time(const setup *s, term which) {
    return variation(s, which) & VARIES_IN_TIME;
}

bool setup_heating_uses_flow(const setup *s) {
    return variation(s, TERM_HEATING) & VARIES_WITH_FLOW;
}

bool setup_term_offers(const setup *s, term which, int state) {
    const node *choice = s->formulas->terms[which][TERM_CHOICE];
    return choice && node_uses(choice, s->formulas->states.states[state].whole);
}

static bool is_zero(value_range range) {
    return range.low == 0 && range.high == 0;
}

/* The state to inject does not matter where its rate is 0. */
enclosure setup_term_enclose(const setup *s, term which, const spacetime_box *within,
                             double speed) {
    node *const *formulas = s->formulas->terms[which];
    enclosure whole = enclosure_constant(CHOICE_FREE);
    for (int k = TERM_FORMULAS - 1; k >= 0; k--) {
        if (!formulas[k])
            continue;
        const enclosure part = node_enclose(formulas[k], within, speed);
        if (which == TERM_INJECTION && k == TERM_RATE && is_zero(part.range))
            return enclosure_inherit(whole, part);
        whole = enclosure_inherit(part, whole);
    }
    return whole;
}

bool setup_term_may_act(const setup *s, term which, const spacetime_box *within) {
    node *const *formulas = s->formulas->terms[which];
    if (which == TERM_INJECTION || which == TERM_INTERIOR)
        return !(setup_term_enclose(s, which, within, 1).range.high < 0);
    bool may = false;
    for (int k = 0; k < TERM_FORMULAS; k++)
        may |= formulas[k] && !is_zero(node_enclose(formulas[k], within, 1).range);
    return may;
}

/* A formula that is absent gives the fallback. */
static rap_status number_row(const setup *s, node *n, double fallback, const point_row *points,
                             double *values, rap_error *error) {
    if (n)
        TRY(conditions_evaluate(s, n, points, error));
    for (int k = 0; k < points->count; k++)
        values[k] = n ? n->row[k] : fallback;
    return RAP_OK;
}

rap_status setup_gravity_row(const setup *s, axis a, const point_row *points, double *values,
                             rap_error *error) {
    return number_row(s, s->formulas->terms[TERM_GRAVITY][a], 0, points, values, error);
}

rap_status setup_heating_row(const setup *s, const point_row *points, double *values,
                             rap_error *error) {
    return number_row(s, s->formulas->terms[TERM_HEATING][0], 0, points, values, error);
}

/* The choice is made only at the points with a rate, so its states need be physical only there. */
rap_status setup_term_states_row(const setup *s, term which, const point_row *points, double *rates,
                                 point_state *states, rap_error *error) {
    node *const *formulas = s->formulas->terms[which];
    TRY(number_row(s, formulas[TERM_RATE], 1, points, rates, error));
    point_row wanted = {.time = points->time};
    for (int k = 0; k < points->count; k++) {
        for (axis a = AXIS_X; a < AXES; a++)
            wanted.at[a][wanted.count] = points->at[a][k];
        wanted.count += rates[k] > 0;
    }
    if (wanted.count == 0)
        return RAP_OK;
    TRY(conditions_choose(s, formulas[TERM_CHOICE], &wanted, states, error));
    for (int k = points->count - 1, from = wanted.count; k >= 0; k--) {
        if (rates[k] > 0 && formulas[TERM_CHOICE]->row[--from] < 0)
            rates[k] = 0;
        if (rates[k] > 0 && from < k)
            states[k] = states[from];
    }
    return RAP_OK;
}

spacetime_box spacetime_of_cells(const mesh *m, index_box cells, double from, double to) {
    spacetime_box within = {.time = {.low = from, .high = to}};
    for (axis a = AXIS_X; a < AXES; a++)
        within.at[a] =
            (value_range){.low = mesh_centre(m, a, cells.first[a]),
                          .high = mesh_centre(m, a, cells.first[a] + cells.cells[a] - 1)};
    return within;
}
