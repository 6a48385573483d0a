#include "setup/graph.h"

#include "base/text.h"
#include "setup/suggest.h"
#include "setup/tokens.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(misc-no-recursion): a chain of nodes is bounded by MAX_ENTRIES and MAX_STATES

node *graph_add(graph *g, const char *section, const char *name, int line) {
    node *n = fault_if_null(g->faults, calloc(1, sizeof *n));
    if (!n)
        return NULL;
    *n = (node){.graph = g, .line = line};
    text_append(n->name, sizeof n->name, "%s%s%s", section, *section && *name ? "." : "", name);
    *(g->last ? &g->last->next : &g->first) = n;
    g->last = n;
    return n;
}

node *graph_add_entry(graph *g, const entry *e) {
    node *n = graph_add(g, e->section, e->name, e->line);
    if (!n)
        return NULL;
    n->key = e->key;
    n->text = e->value;
    n->type = e->key->type == KEY_CHOICE ? FORMULA_CHOICE : FORMULA_NUMBER;
    n->must_be_uniform = !key_may_vary(e->key);
    if (!e->value)
        n->stage = NODE_BROKEN;
    else if (e->key->words)
        n->value = key_word_index(e->key, e->value);
    return n;
}

void graph_start(graph *g, faults *f) {
    *g = (graph){.faults = f};
    for (int k = 0; k < COORDINATES; k++) {
        g->coordinates[k] = graph_add_word(g, k == TIME ? "t" : axis_name(k), FORMULA_NUMBER, 0);
        if (g->coordinates[k])
            g->coordinates[k]->varies = 1U << k;
    }
    if (g->coordinates[AXIS_Z])
        g->coordinates[AXIS_Z]->symbol = NULL;
    graph_add_word(g, "pi", FORMULA_NUMBER, M_PI);
}

void graph_free(graph *g) {
    while (g->first) {
        node *n = g->first;
        g->first = n->next;
        formula_free(n->formula);
        free(n);
    }
}

node *graph_find(const graph *g, const char *name) {
    node *n = g->first;
    while (n && strcmp(n->name, name) != 0)
        n = n->next;
    return n;
}

node *graph_find_symbol(const graph *g, const char *symbol) {
    node *n = g->first;
    while (n && !(n->symbol && (strcmp(n->symbol, symbol) == 0 || strcmp(n->name, symbol) == 0)))
        n = n->next;
    return n;
}

node *graph_add_word(graph *g, const char *name, formula_type type, double value) {
    node *n = graph_find_symbol(g, name) ? NULL : graph_add(g, "", name, LINE_NONE);
    if (!n)
        return NULL;
    n->symbol = n->name;
    n->is_word = true;
    n->type = type;
    n->value = value;
    return n;
}

node *graph_find_like(const graph *g, const node *other) {
    return other->symbol ? graph_find_symbol(g, other->symbol) : graph_find(g, other->name);
}

void node_publish(node *n, size_t skip) {
    const node *other = graph_find_symbol(n->graph, n->name + skip);
    if (other)
        fault(n->graph->faults, n->line > other->line ? n->line : other->line,
              "\"%s\" names both %s and %s", other->symbol, other->name, n->name);
    else
        n->symbol = n->name + skip;
}

static rap_status list_choices(const node *asker, const char *name, rap_error *error) {
    const bool is_side = strncmp(asker->name, "boundary.", strlen("boundary.")) == 0;
    suggestion near = {.word = name};
    for (const node *n = asker->graph->first; n; n = n->next)
        if (n->symbol && n->type == FORMULA_CHOICE)
            suggestion_offer(&near, n->symbol);
    const char *valid = is_side ? "; a side is outflow, diode, reflect, periodic or the NAME of "
                                  "a [state.NAME]"
                                : "; this takes the NAME of a [state.NAME]";
    return FAIL(error, RAP_BAD_INPUT, "unknown name \"%s\"%s", name,
                near.hint[0] ? near.hint : valid);
}

/* A function whose name ends in a point stands for all that begin so. */
static node *find_function(const graph *g, const char *name) {
    for (node *n = g->first; n; n = n->next) {
        const char *own = n->function ? n->function->name : NULL;
        if (own && strncmp(own, name, strlen(own) + (own[strlen(own) - 1] != '.')) == 0)
            return n;
    }
    return NULL;
}

/* The columns of the table that a name such as star.rho begins with; "" if there is none. */
static key_phrase list_columns(const graph *g, const char *name) {
    key_phrase list = {""};
    const size_t length = strcspn(name, ".");
    for (const node *n = g->first; n; n = n->next)
        if (n->function && strncmp(n->function->name, name, length) == 0 &&
            n->function->name[length] == '.')
            text_append(list.text, sizeof list.text, "%s%s", list.text[0] ? ", " : "",
                        n->function->name + length + 1);
    return list;
}

static rap_status look_up_function(void *context, const char *name, meaning *found,
                                   rap_error *error) {
    const graph *g = ((const node *)context)->graph;
    node *n = find_function(g, name);
    if (n)
        *found = (meaning){.name = n->name, .named = n, .function = n->function};
    if (n || !strchr(name, '.') || graph_find_symbol(g, name))
        return RAP_OK;
    const key_phrase columns = list_columns(g, name);
    if (columns.text[0])
        return FAIL(error, RAP_BAD_INPUT, "unknown column \"%s\"; the table has %s", name,
                    columns.text);
    return FAIL(error, RAP_BAD_INPUT, "unknown function \"%s\"; there is no [table.%.*s]", name,
                (int)strcspn(name, "."), name);
}

/* The context is the node whose formula holds the name. */
static rap_status look_up(void *context, const char *name, meaning *found, rap_error *error) {
    const node *asker = context;
    const graph *g = asker->graph;
    node *n = graph_find_symbol(g, name);
    if (n) {
        *found = (meaning){.name = n->symbol, .type = n->type, .named = n};
        return RAP_OK;
    }
    if (find_function(g, name))
        return FAIL(error, RAP_BAD_INPUT, "\"%s\" needs an argument in brackets", name);
    if (strcmp(name, "z") == 0)
        return FAIL(error, RAP_BAD_INPUT,
                    "unknown name \"z\"; it is a coordinate only on a Cartesian mesh that has "
                    "mesh.nz, and on an axisymmetric one y runs along the axis");
    if (word_is_among(name, "nan inf infinity"))
        return FAIL(error, RAP_BAD_INPUT, "NaN and infinity are not allowed; numbers are finite");
    if (asker->type == FORMULA_CHOICE && !strchr(asker->text, '?'))
        return list_choices(asker, name, error);
    suggestion near = {.word = name};
    for (n = g->first; n; n = n->next)
        if (n->symbol)
            suggestion_offer(&near, n->symbol);
    return FAIL(error, RAP_BAD_INPUT, "unknown name \"%s\"%s", name, near.hint);
}

/* The nodes that one node depends on: its inputs, or the names in its formula. */
typedef struct {
    const node *of;
    int index;
    const char *cursor;
} dependencies;

static bool has_formula(const node *n) {
    return n->text && key_reads_as_formula(n->key, n->text);
}

static dependencies dependencies_of(const node *n) {
    return (dependencies){.of = n, .cursor = has_formula(n) ? n->text : ""};
}

static node *next_dependency(dependencies *d) {
    if (d->of->inputs[d->index])
        return d->of->inputs[d->index++];
    token t;
    while (token_next(&d->cursor, &t, NULL) == RAP_OK && t.kind != TOKEN_END) {
        node *found = t.kind == TOKEN_NAME ? graph_find_symbol(d->of->graph, t.text) : NULL;
        if (t.kind == TOKEN_FUNCTION)
            found = find_function(d->of->graph, t.text);
        if (found)
            return found;
    }
    return NULL;
}

bool node_uses(const node *n, const node *other) {
    dependencies all = dependencies_of(n);
    for (const node *input; (input = next_dependency(&all));)
        if (input == other)
            return true;
    return false;
}

/* The nodes being settled, innermost first. */
typedef struct trail {
    node *node;
    const struct trail *outer;
} trail;

static __attribute__((noinline)) void report_cycle(const node *start, const trail *inner) {
    rap_error chain;
    error_write(&chain, "%s", start->name);
    for (; inner && inner->node != start; inner = inner->outer)
        error_write(&chain, "%s -> %s", inner->node->name, chain.message);
    fault(start->graph->faults, start->line, "a cycle of definitions: %s -> %s", start->name,
          chain.message);
}

static void report_flow(const node *n) {
    dependencies all = dependencies_of(n);
    const node *input = next_dependency(&all);
    while (input && !(input->varies & VARIES_WITH_FLOW))
        input = next_dependency(&all);
    const char *name = input ? input->symbol : "";
    fault(n->graph->faults, n->line,
          "%s cannot use \"%s\", which follows the gas in a cell as it changes; for a state's own "
          "number write its name first, as in initial.rho or beam.p",
          n->name, name);
}

/* Kept out of settle, whose frames pile up along a chain of names, for the size of `why`. */
static __attribute__((noinline)) bool complete(node *n, bool has_sound_inputs) {
    graph *g = n->graph;
    rap_error why;
    if (has_formula(n)) {
        const rap_status status = formula_compile(
            n->text, n->type,
            &(formula_scope){
                .look_up = look_up, .look_up_function = look_up_function, .context = n},
            &n->formula, &why);
        g->faults->out_of_memory |= status == RAP_FAILED;
        if (status != RAP_OK) {
            if (n->key->words)
                error_write(&why, "%s; it takes %s", why.message, key_values(n->key).text);
            fault(g->faults, n->line, "%s: %s", n->name, why.message);
            return false;
        }
    }
    if (n->varies & VARIES_WITH_FLOW && n->key && !n->key->takes_flow) {
        if (has_sound_inputs)
            report_flow(n);
        return false;
    }
    if (n->varies && n->must_be_uniform) {
        if (has_sound_inputs)
            fault(g->faults, n->line, "%s cannot depend on x, y%s or t%s", n->name,
                  g->has_z ? ", z" : "",
                  n->key && strcmp(n->key->name, ANY_NAME) == 0 ? "; define it in [let]" : "");
        return false;
    }
    if (!has_sound_inputs || n->varies || node_evaluate_uniform(n))
        return has_sound_inputs;
    graph_report_culprit(g);
    return false;
}

static void settle(node *n, const trail *outer) {
    const trail here = {.node = n, .outer = outer};
    bool is_sound = true, in_cycle = false;
    n->stage = NODE_OPEN;
    dependencies all = dependencies_of(n);
    for (node *input; (input = next_dependency(&all));) {
        if (input->stage == NODE_NEW)
            settle(input, &here);
        if (input->stage == NODE_OPEN && !in_cycle)
            report_cycle(input, &here);
        in_cycle |= input->stage == NODE_OPEN;
        is_sound &= input->stage == NODE_SOUND;
        n->varies |= input->varies;
        input->is_used |= !n->context || n->context != input->context;
    }
    n->stage = complete(n, is_sound) ? NODE_SOUND : NODE_BROKEN;
}

void graph_settle(graph *g) {
    for (node *n = g->first; n; n = n->next)
        if (n->stage == NODE_NEW)
            settle(n, NULL);
}

int later_line(const node *a, const node *b) {
    if (a->line == LINE_NONE || b->line == LINE_NONE)
        return a->line == LINE_NONE ? b->line : a->line;
    return a->line > b->line ? a->line : b->line;
}

void node_fix(node *n) {
    if (n->is_fixed)
        return;
    n->is_fixed = true;
    dependencies all = dependencies_of(n);
    for (node *input; (input = next_dependency(&all));)
        node_fix(input);
}

// NOLINTEND(misc-no-recursion)
