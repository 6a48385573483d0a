/* The start and end of a run, and the times of its snapshots. */
#include "setup/problem.h"

#include "base/text.h"
#include "setup/tokens.h"

#include <stdlib.h>

void schedule_declare_times(setup *s, const entry *e) {
    setup_formulas *f = s->formulas;
    if (!e->value || key_word_index(e->key, e->value) >= 0)
        return;
    f->listed_times = fault_if_null(f->graph.faults, strdup(e->value));
    for (char *item = f->listed_times; item;) {
        node *n = graph_add_entry(&f->graph, e);
        if (!n)
            return;
        n->text = item;
        item = tokens_cut_item(item);
        s->output.time_count++;
    }
    s->output.times = fault_if_null(
        f->graph.faults, calloc((size_t)s->output.time_count + 1, sizeof *s->output.times));
}

static void store_times(setup *s, const node *start) {
    const graph *g = &s->formulas->graph;
    const node *n = graph_find(g, "output.times");
    for (int k = 0; k < s->output.time_count; k++, n = n->next) {
        if (n->stage != NODE_SOUND)
            return;
        s->output.times[k] = n->value;
        if (n->value < s->time.start) {
            fault(g->faults, later_line(n, start),
                  "output.times has %s, which is before time.start = %s; times count from t = 0",
                  number_write(n->value).digits, number_write(s->time.start).digits);
            return;
        }
        if (k > 0 && n->value <= s->output.times[k - 1]) {
            fault(g->faults, n->line, "output.times must rise, but %s follows %s",
                  number_write(n->value).digits, number_write(s->output.times[k - 1]).digits);
            return;
        }
    }
}

/* Where output.ratio takes over. */
static double last_named_time(const setup *s) {
    return s->output.time_count > 0 ? s->output.times[s->output.time_count - 1] : s->time.start;
}

void schedule_settle(setup *s) {
    const graph *g = &s->formulas->graph;
    const node *start = graph_find(g, "time.start"), *end = graph_find(g, "time.end");
    const node *ratio = graph_find(g, "output.ratio");
    if (end->stage == NODE_SOUND && s->time.end < s->time.start)
        fault(g->faults, later_line(start, end),
              "time.end = %s is before time.start = %s; it is a time, not a duration",
              number_write(s->time.end).digits, number_write(s->time.start).digits);
    store_times(s, start);
    if (s->output.ratio > 0 && s->output.ratio <= 1)
        fault(g->faults, ratio->line, "output.ratio is %s; it must be above 1, or 0 for none",
              number_write(s->output.ratio).digits);
    else if (s->output.ratio > 0 && g->faults->count == 0 && last_named_time(s) == 0)
        fault(g->faults, ratio->line,
              "output.ratio needs a time above 0 to multiply; give the first in output.times, or "
              "set time.start");
}

/* Member k of the times that output.interval or output.ratio asks for. */
static double by_interval(const setup *s, double k) {
    return s->time.start + k * s->output.interval;
}

static double by_ratio(const setup *s, double k) {
    return last_named_time(s) * pow(s->output.ratio, k);
}

/* `index` is that of `after` itself, whose rounding can put it one off in either direction. */
static double first_after(const setup *s, double (*member)(const setup *, double), double index,
                          double after) {
    for (int k = 0; k <= 2; k++) {
        const double time = member(s, fmax(floor(index), 0) + k);
        if (time > after)
            return time;
    }
    return INFINITY;
}

double setup_snapshot_after(const setup *s, double time) {
    double next = INFINITY;
    for (int k = s->output.time_count - 1; k >= 0 && s->output.times[k] > time; k--)
        next = s->output.times[k];
    if (s->output.interval > 0) {
        const double index = (time - s->time.start) / s->output.interval;
        next = fmin(next, first_after(s, by_interval, index, time));
    }
    if (s->output.ratio > 0 && time >= last_named_time(s)) {
        const double index = log(time / last_named_time(s)) / log(s->output.ratio);
        next = fmin(next, first_after(s, by_ratio, index, time));
    }
    return next;
}
