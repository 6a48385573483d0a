/* The columns of [history]: what each asks for, and its formula on a row of cells. */
#include "setup/problem.h"

#include "base/text.h"
#include "setup/tokens.h"

#include <stdlib.h>
#include <string.h>

static const char *const kinds[MEASURE_KINDS] = {[MEASURE_INTEGRAL] = "integral(",
                                                 [MEASURE_LARGEST] = "largest(",
                                                 [MEASURE_LEAST] = "least(",
                                                 [MEASURE_PROBE] = "probe("};

/* For the arguments, which are nodes of their own. A key without a name is part of another. */
static const key formula_key = {
    .section = "history", .name = "", .type = KEY_FIELD, .takes_flow = true};
static const key position_key = {.section = "history", .name = "", .type = KEY_NUMBER};

/* The closing bracket of the first opening one; NULL if there is none. */
static const char *end_of_call(const char *text) {
    for (int depth = 0; *text; text++) {
        depth += *text == '(';
        if (*text == ')' && --depth == 0)
            return text;
    }
    return NULL;
}

static node *add_argument(node *whole, const key *k, const char *called, const char *text) {
    node *n = graph_add(whole->graph, whole->name, "", whole->line);
    if (!n)
        return NULL;
    text_append(n->name, sizeof n->name, "'s %s", called);
    n->key = k;
    n->text = text;
    n->must_be_uniform = !key_may_vary(k);
    return n;
}

/* False if they are too many. */
static bool add_arguments(node *whole, measure_kind kind, char *list) {
    for (int k = 0; list; k++) {
        if (k > (kind == MEASURE_PROBE ? AXES : 0))
            return false;
        const char *text = list;
        list = tokens_cut_item(list);
        whole->inputs[k] = k == 0 ? add_argument(whole, &formula_key, "formula", text)
                                  : add_argument(whole, &position_key, axis_name(k - 1), text);
    }
    return true;
}

void measures_declare(setup *s, const entry *e) {
    setup_formulas *f = s->formulas;
    faults *found = f->graph.faults;
    node *whole = graph_add_entry(&f->graph, e);
    if (!whole || !e->value)
        return;
    whole->must_be_uniform = false;
    if (s->measure_count == MAX_MEASURES) {
        fault(found, e->line, "[history] may have at most %d columns", MAX_MEASURES);
        return;
    }
    measure_kind kind = MEASURE_INTEGRAL;
    while (kind < MEASURE_KINDS && strncmp(e->value, kinds[kind], strlen(kinds[kind])) != 0)
        kind++;
    const char *end = end_of_call(e->value);
    if (kind < MEASURE_KINDS && end && !end[1]) {
        const int index = s->measure_count++;
        const char *list = e->value + strlen(kinds[kind]);
        s->measures[index] = (measure){.name = whole->name + strlen("history."), .kind = kind};
        f->measures[index].whole = whole;
        f->measures[index].arguments = fault_if_null(found, strndup(list, (size_t)(end - list)));
        if (add_arguments(whole, kind, f->measures[index].arguments))
            return;
    }
    fault(found, e->line,
          "%s must be one of integral(f), largest(f), least(f) and probe(f, x, y), with all "
          "arithmetic inside f",
          whole->name);
}

static void place_probe(const mesh *m, const node *whole, cell_index *cell) {
    for (axis a = AXIS_X; a < AXES; a++) {
        const node *n = whole->inputs[1 + a];
        if (!n && mesh_extends(m, a))
            fault(whole->graph->faults, whole->line, "%s needs its %s: write probe(f, x, y%s)",
                  whole->name, axis_name(a), mesh_extends(m, AXIS_Z) ? ", z" : "");
        else if (n && mesh_extends(m, a) && (n->value < m->min[a] || n->value > m->max[a]))
            fault(whole->graph->faults, whole->line,
                  "%s is %s, outside the mesh, which runs from %s to %s", n->name,
                  number_write(n->value).digits, number_write(m->min[a]).digits,
                  number_write(m->max[a]).digits);
        else if (n)
            cell->at[a] = mesh_locate(m, a, n->value, 0);
    }
}

void measures_settle(setup *s) {
    for (int k = 0; k < s->measure_count; k++)
        if (s->measures[k].kind == MEASURE_PROBE)
            place_probe(&s->mesh, s->formulas->measures[k].whole, &s->measures[k].cell);
}

rap_status setup_measure_row(const setup *s, int index, const point_row *points, double *values,
                             rap_error *error) {
    node *n = s->formulas->measures[index].whole->inputs[0];
    if (!node_evaluate(n, points)) {
        graph_explain(n->graph, error);
        return RAP_BAD_INPUT;
    }
    memcpy(values, n->row, points->count * sizeof *values);
    return RAP_OK;
}

rap_status setup_refuse_measure(const setup *s, int index, const char *why, rap_error *error) {
    const node *whole = s->formulas->measures[index].whole;
    rap_error text;
    error_write(&text, "%s: %s", whole->name, why);
    return fault_report(s->formulas->label, whole->line, text.message, error);
}
