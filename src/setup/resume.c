/* What a resumed run may not change. Values are compared, not their spelling. */
#include "setup/problem.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* Constants, [let] names and states matter only as far as a fixed key depends on them. */
static bool is_fixed_by_table(const node *n) {
    return n->key && *n->key->name && !n->key->may_change_on_resume &&
           !strstr(n->key->section, ANY_NAME) && !strstr(n->key->name, ANY_NAME);
}

static void fix_all(setup_formulas *f) {
    for (node *n = f->graph.first; n; n = n->next)
        if (is_fixed_by_table(n) || n == f->initial)
            node_fix(n);
}

/* A column of the history keeps its meaning, and more may join it. */
static void fix_measures(const setup *stored) {
    for (int k = 0; k < stored->measure_count; k++)
        node_fix(stored->formulas->measures[k].whole);
}

static bool is_uniform_number(const node *n) {
    return (n->formula || n->rule) && !n->varies && n->type == FORMULA_NUMBER;
}

static bool is_same(const node *a, const node *b) {
    if (is_uniform_number(a) && is_uniform_number(b))
        return a->value == b->value;
    if (a->formula && b->formula)
        return formula_equals(a->formula, b->formula);
    return a->text && b->text && strcmp(a->text, b->text) == 0;
}

static const char *describe(const node *n, number_text *scratch) {
    if (!n || !is_uniform_number(n))
        return n && n->text ? n->text : "not given";
    *scratch = number_write(n->value);
    return scratch->digits;
}

static void refuse_change(faults *found, const char *name, const node *before, const node *now) {
    number_text old_number, new_number;
    if (before && before->key && before->key->type == KEY_TABLE) {
        fault(found, now ? now->line : LINE_NONE,
              "%s cannot change on resume, and the table is not as in the checkpoint; `rapidity "
              "resume` uses the checkpoint's own",
              name);
        return;
    }
    fault(found, now ? now->line : LINE_NONE,
          "%s cannot change on resume: it is %.150s in the checkpoint and %.150s here", name,
          describe(before, &old_number), describe(now, &new_number));
}

/* A renamed or dropped definition shows in whatever used it. */
static bool is_needed_on_both_sides(const node *n) {
    return is_fixed_by_table(n) || n->key->type == KEY_STATE || n->key->type == KEY_MEASURE;
}

/* The first release had no such key. Its runs go on with its scheme or with today's. */
static bool is_left_open(const node *stored) {
    return stored->line == LINE_NONE && strcmp(stored->name, "scheme.safeguards") == 0;
}

/* Two formulas that read the same differ if a name of the setup hides a word in only one. */
static void compare_words(const graph *one, const graph *other, faults *found) {
    for (const node *n = one->first; n; n = n->next) {
        const node *like = n->is_word && n->is_fixed ? graph_find_like(other, n) : NULL;
        if (like && !like->is_word)
            fault(found, LINE_NONE, "%s cannot be added or removed on resume: it hides the word %s",
                  like->name, n->name);
    }
}

static void compare(const graph *stored, const graph *requested, faults *found) {
    compare_words(stored, requested, found);
    compare_words(requested, stored, found);
    for (const node *before = stored->first; before; before = before->next) {
        if (!before->key || !*before->key->name || !before->is_fixed || is_left_open(before))
            continue;
        const node *now = graph_find_like(requested, before);
        if (now ? !is_same(before, now) : is_needed_on_both_sides(before))
            refuse_change(found, before->name, before, now);
    }
    for (const node *now = requested->first; now; now = now->next) {
        if (!now->key || !now->is_fixed)
            continue;
        const node *before = graph_find_like(stored, now);
        if (before ? !before->key && !is_same(before, now) : is_needed_on_both_sides(now))
            refuse_change(found, now->name, before, now);
    }
}

/* Even a vz of 0 gives the state a component. */
static void compare_velocities(const setup *stored, const setup *requested, faults *found) {
    const entry *before = conditions_third_velocity(stored);
    const entry *now = conditions_third_velocity(requested);
    const entry *e = now ? now : before;
    if (!before != !now && !mesh_extends(&stored->mesh, AXIS_Z) && found->count == 0)
        fault(found, now ? now->line : LINE_NONE,
              "%s.%s cannot be added or removed on resume: it gives the flow a third velocity",
              e->section, e->name);
}

rap_status setup_check_resume(const setup *stored, const setup *requested, rap_error *error) {
    faults *found = calloc(1, sizeof *found);
    if (!found)
        return FAIL(error, RAP_FAILED, "out of memory");
    fix_all(stored->formulas);
    fix_measures(stored);
    fix_all(requested->formulas);
    compare(&stored->formulas->graph, &requested->formulas->graph, found);
    compare_velocities(stored, requested, found);
    const rap_status status = faults_report(found, requested->formulas->label, error);
    free(found);
    return status;
}
