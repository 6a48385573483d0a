#include "setup/flow.h"

#include "base/text.h"

#include <float.h>
#include <string.h>

enum {
    FLOW_RHO,
    FLOW_P,
    FLOW_LORENTZ,
    FLOW_ENTHALPY,
    FLOW_ENERGY,
    FLOW_V,
    FLOW_U = FLOW_V + VELOCITY_COMPONENTS,
    FLOW_TRACER = FLOW_U + VELOCITY_COMPONENTS,
};

/* flow.NAME reaches a word that a name of the setup hides. */
static void declare(graph *g, const setup *s, int which, const char *prefix, const char *name,
                    value_range range) {
    char full[NAME_SIZE] = "flow.";
    text_append(full, sizeof full, "%s%s", prefix, name);
    const char *brief = full + strlen("flow.");
    const bool is_hidden = graph_find_symbol(g, brief);
    node *n = graph_add_word(g, full, FORMULA_NUMBER, which);
    if (!n)
        n = graph_add_word(g, brief, FORMULA_NUMBER, which);
    else if (!is_hidden)
        n->symbol = n->name + (brief - full);
    if (!n)
        return;
    n->varies = VARIES_WITH_FLOW;
    n->bounds = (enclosure){.range = range, .in_space = true, .in_flow = true};
    n->next_of_flow = g->flow;
    g->flow = n;
    g->gas = &s->gas;
}

void flow_declare_words(graph *g, const setup *s) {
    const value_range any = {.low = -INFINITY, .high = INFINITY};
    const value_range positive = {.low = DBL_MIN, .high = INFINITY};
    const value_range from_one = {.low = 1, .high = INFINITY};
    declare(g, s, FLOW_RHO, "", "rho", positive);
    declare(g, s, FLOW_P, "", "p", positive);
    declare(g, s, FLOW_LORENTZ, "", "lorentz", from_one);
    declare(g, s, FLOW_ENTHALPY, "", "enthalpy", from_one);
    declare(g, s, FLOW_ENERGY, "", "energy", positive);
    for (int k = 0; k < VELOCITY_COMPONENTS; k++) {
        declare(g, s, FLOW_V + k, "v", axis_name(k), (value_range){.low = -1, .high = 1});
        declare(g, s, FLOW_U + k, "u", axis_name(k), any);
    }
    for (int k = 0; k < s->tracers; k++)
        declare(g, s, FLOW_TRACER + k, "tracer.", s->tracer_names[k], any);
}

static bool is_given(const flow_row *flow, int which) {
    if (which == FLOW_U + AXIS_Z)
        return flow->u[AXIS_Z];
    return which >= FLOW_U || which == FLOW_RHO || which == FLOW_P;
}

static const double *given(const flow_row *flow, int which) {
    if (which >= FLOW_U)
        return which >= FLOW_TRACER ? flow->tracers[which - FLOW_TRACER] : flow->u[which - FLOW_U];
    return which == FLOW_RHO ? flow->rho : flow->p;
}

static double component(const flow_row *flow, int k, int cell) {
    return flow->u[k] ? flow->u[k][cell] : 0;
}

static double derived(eos gas, const flow_row *flow, int which, int cell) {
    const primitive w = {.rho = flow->rho[cell],
                         .ux = flow->u[AXIS_X][cell],
                         .uy = flow->u[AXIS_Y][cell],
                         .uz = component(flow, AXIS_Z, cell),
                         .p = flow->p[cell]};
    switch (which) {
    case FLOW_LORENTZ:
        return lorentz_factor(w);
    case FLOW_ENTHALPY:
        return enthalpy(eos_thermal(gas, w.p / w.rho));
    case FLOW_ENERGY:
        return primitive_to_conserved(gas, w).E;
    case FLOW_U + AXIS_Z:
        return w.uz;
    default:
        return component(flow, which - FLOW_V, cell) / lorentz_factor(w);
    }
}

void flow_load(graph *g, const flow_row *flow, int first, int count) {
    for (node *n = g->flow; n; n = n->next_of_flow) {
        if (!n->is_used)
            continue;
        const int which = (int)n->value;
        const bool is_at_hand = is_given(flow, which);
        for (int k = 0; k < count; k++)
            n->row[k] = is_at_hand ? given(flow, which)[first + k]
                                   : derived(*g->gas, flow, which, first + k);
    }
}
