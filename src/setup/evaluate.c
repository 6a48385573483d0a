/* Working out the nodes of a graph: at a row of points, or as bounds over a region. */
#include "setup/graph.h"

#include "base/text.h"
#include "setup/flow.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// NOLINTBEGIN(misc-no-recursion): a chain of nodes is bounded by MAX_ENTRIES and MAX_STATES

double node_refuse(node *n, const char *format, ...) {
    graph *g = n->graph;
    if (g->culprit)
        return NAN;
    g->culprit = n;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(g->reason, sizeof g->reason, format, arguments);
    va_end(arguments);
    return NAN;
}

void graph_explain(const graph *g, rap_error *error) {
    error_write(error, "%s", g->culprit->name);
    for (int k = 0; g->row_visit > 0 && k < COORDINATES; k++)
        if (k == TIME ? g->coordinates[k]->row[0] != 0 : k != AXIS_Z || g->has_z)
            error_write(error, "%s%s %s=%s", error->message, k == 0 ? " at" : ",",
                        g->coordinates[k]->name, number_round(g->coordinates[k]->row[0]).digits);
    error_write(error, "%s%s%s", error->message, g->reason[0] == ':' ? "" : " ", g->reason);
}

void graph_report_culprit(const graph *g) {
    rap_error why;
    graph_explain(g, &why);
    fault(g->faults, g->culprit->line, "%s", why.message);
}

static double check_range(node *n, double value) {
    if (isnan(value))
        return node_refuse(n, "is not a number (NaN): look for 0/0, or the root or logarithm of a "
                              "negative number");
    if (isinf(value))
        return node_refuse(n, "is infinite: look for a division by zero or an overflow");
    if (key_admits(n->key, value))
        return value;
    return node_refuse(n, "is %s; it must be %s", number_write(value).digits,
                       key_range(n->key).text);
}

static void fill_row(node *n, int count, double value) {
    for (int k = 0; k < count; k++)
        n->row[k] = value;
}

static const double *row_of(void *named, point_set wanted);

static void work_out(node *n, point_set wanted) {
    graph *g = n->graph;
    if (n->formula) {
        formula_evaluate(n->formula, wanted, row_of, n->row);
        FOR_EACH_POINT (k, wanted)
            if (n->type == FORMULA_NUMBER || isnan(n->row[k]))
                n->row[k] = check_range(n, n->row[k]);
        return;
    }
    for (node **input = n->inputs; *input; input++)
        row_of(*input, wanted);
    FOR_EACH_POINT (k, wanted) {
        double inputs[MAX_INPUTS];
        for (int i = 0; n->inputs[i]; i++)
            inputs[i] = n->inputs[i]->row[k];
        g->point = (int)k;
        n->row[k] = g->culprit ? NAN : n->rule(n, inputs);
    }
}

/* A node that is the same all along the row is worked out at its first point alone. */
static const double *row_of(void *named, point_set wanted) {
    node *n = named;
    if (!n->varies || n->is_word)
        return n->row;
    if (n->row_visit != n->graph->row_visit)
        n->known = 0;
    n->row_visit = n->graph->row_visit;
    wanted &= ~n->known;
    if (wanted && n->varies & n->graph->varying) {
        work_out(n, wanted);
        n->known |= wanted;
    } else if (wanted) {
        work_out(n, 1);
        fill_row(n, n->graph->points, n->row[0]);
        n->known = ~(point_set)0;
    }
    return n->row;
}

bool node_evaluate_uniform(node *n) {
    n->graph->culprit = NULL;
    if (n->formula || n->rule) {
        work_out(n, 1);
        n->value = n->row[0];
    }
    fill_row(n, ROW_POINTS, n->value);
    return !n->graph->culprit;
}

static bool evaluate_part(node *n, const point_row *points, int first, int count) {
    graph *g = n->graph;
    g->row_visit++;
    g->points = count;
    g->varying = 0;
    g->culprit = NULL;
    for (axis a = AXIS_X; a < AXES; a++) {
        double *row = memcpy(g->coordinates[a]->row, points->at[a] + first, count * sizeof *row);
        if (memcmp(row, row + 1, (count - 1) * sizeof *row) != 0)
            g->varying |= g->coordinates[a]->varies;
    }
    fill_row(g->coordinates[TIME], count, points->time);
    if (n->varies & VARIES_WITH_FLOW) {
        flow_load(g, points->flow, first, count);
        g->varying |= VARIES_WITH_FLOW;
    }
    row_of(n, ~(point_set)0 >> (64 - count));
    return !g->culprit;
}

bool node_evaluate(node *n, const point_row *points) {
    if (evaluate_part(n, points, 0, points->count))
        return true;
    for (int k = 0; k < points->count && evaluate_part(n, points, k, 1);)
        k++;
    return false;
}

static double change_on_scale(key_scale scale, value_range range, double speed) {
    const double low = range.low, high = range.high;
    switch (scale) {
    case SCALE_RATIO:
        return low > 0 ? log(high / low) : high > 0 ? INFINITY : 0;
    case SCALE_VELOCITY:
        return (low > -1 && high < 1 ? atanh(high) - atanh(low) : high - low) / speed;
    case SCALE_FOUR_VELOCITY:
        return (asinh(high) - asinh(low)) / speed;
    case SCALE_DEGREES:
        return (high - low) / 180 * M_PI;
    case SCALE_NONE:
        break;
    }
    return 0;
}

static enclosure bounds_of_name(void *named);

/* What a rule derives behaves as its inputs do. Only a state is given a range here: its index. */
static enclosure bounds_of(node *n) {
    if (!n->varies)
        return enclosure_constant(n->value);
    if (n->is_word || n->bounds_visit == n->graph->bounds_visit)
        return n->bounds;
    enclosure e = n->formula ? formula_enclose(n->formula, bounds_of_name)
                             : enclosure_constant(n->type == FORMULA_CHOICE ? n->value : NAN);
    for (node **input = n->inputs; *input; input++)
        e = enclosure_inherit(e, bounds_of(*input));
    if (n->formula && e.in_time)
        e.change = fmax(e.change, change_on_scale(n->key->scale, e.range, n->graph->speed));
    n->bounds_visit = n->graph->bounds_visit;
    return n->bounds = e;
}

/* Rules are smooth. So at one place, while the inputs change little, what a rule derives lies
 * between its first and last values, to second order. */
static enclosure bounds_of_name(void *named) {
    node *n = named, *const *coordinates = n->graph->coordinates;
    enclosure e = bounds_of(n);
    if (!n->varies || !n->rule || n->type == FORMULA_CHOICE || e.breaks || e.change > 1)
        return e;
    point_row point = {.count = 1, .time = coordinates[TIME]->bounds.range.low};
    for (axis a = AXIS_X; a < AXES; a++) {
        point.at[a][0] = coordinates[a]->bounds.range.low;
        if (e.in_space && point.at[a][0] != coordinates[a]->bounds.range.high)
            return e;
    }
    const double first = node_evaluate(n, &point) ? n->row[0] : NAN;
    point.time = coordinates[TIME]->bounds.range.high;
    if (!isnan(first) && node_evaluate(n, &point))
        e.range = (value_range){.low = fmin(first, n->row[0]), .high = fmax(first, n->row[0])};
    return e;
}

enclosure node_enclose(node *n, const spacetime_box *where, double speed) {
    graph *g = n->graph;
    g->bounds_visit++;
    g->speed = speed;
    for (axis a = AXIS_X; a < AXES; a++)
        g->coordinates[a]->bounds = (enclosure){.range = where->at[a], .in_space = true};
    g->coordinates[TIME]->bounds = (enclosure){.range = where->time, .in_time = true};
    return bounds_of(n);
}

// NOLINTEND(misc-no-recursion)
