#include "setup/formula.h"

#include <math.h>
#include <string.h>

static bool is_identical(double a, double b) {
    return a == b && !signbit(a) == !signbit(b);
}

/* A function is called only where its arguments differ from the last ones, so a part of a formula
 * that is uniform along the row costs one call. The results may overwrite `a`. */
static void call(const function *f, point_set wanted, const double *a, const double *b,
                 double *results) {
    double last_a = NAN, last_b = NAN, value = 0;
    FOR_EACH_POINT (k, wanted) {
        if (!is_identical(a[k], last_a) || !is_identical(b[k], last_b))
            value = f->of_one    ? f->of_one(a[k])
                    : f->of_data ? f->of_data(f->data, a[k])
                                 : f->of_two(a[k], b[k]);
        last_a = a[k];
        last_b = b[k];
        results[k] = value;
    }
}

static point_set where_nan(int count, const double *a, const double *b) {
    point_set found = 0;
    for (int k = 0; k < count; k++)
        if (isunordered(a[k], b[k]))
            found |= (point_set)1 << k;
    return found;
}

static point_set where_true(int count, const double *values) {
    point_set found = 0;
    for (int k = 0; k < count; k++)
        found |= (point_set)(values[k] != 0) << k;
    return found;
}

/* Operators run over the whole row, whose other points hold leftovers that nothing reads. */
void formula_evaluate(formula *f, point_set wanted,
                      const double *(*row_of)(void *named, point_set wanted), double *results) {
    const int count = 64 - __builtin_clzll(wanted);
    point_set active = wanted, undecided = 0;
    for (const instruction *i = f->code; i < f->code + f->length; i++) {
        stack_slot *s = &f->stack[i->slot];
        const double *a = s->values;
        s->values = s->own;
        if (i->what == DO_NUMBER) {
            for (int k = 0; k < count; k++)
                s->own[k] = i->number;
        } else if (i->what == DO_NAME) {
            s->values = row_of(i->meaning.named, active);
        } else if (i->what == DO_CALL && i->function->of_rows) {
            undecided |= i->function->is_comparison ? active & where_nan(count, a, s[1].values) : 0;
            i->function->of_rows(count, a, s[1].values, s->own);
        } else if (i->what == DO_CALL) {
            call(i->function, active, a, function_is_unary(i->function) ? a : s[1].values, s->own);
        } else if (i->what == DO_THEN) {
            undecided |= active & where_nan(count, a, a);
            s->outer = active;
            active = s->chosen = active & where_true(count, a);
        } else if (i->what == DO_ELSE) {
            active = s->outer & ~s->chosen;
        } else {
            active = s->outer;
            FOR_EACH_POINT (k, active)
                s->own[k] = s[s->chosen >> k & 1 ? 1 : 2].values[k];
        }
        i += active ? 0 : i->skip;
    }
    if ((wanted & (wanted + 1)) == 0) /* the first `count` points */
        memcpy(results, f->stack->values, count * sizeof *results);
    else
        FOR_EACH_POINT (k, wanted)
            results[k] = f->stack->values[k];
    FOR_EACH_POINT (k, undecided)
        results[k] = NAN;
}

/* With the gas unknown, p > f(t) might flip at any time. So an operation on the gas gives its
 * range, but has only the jumps and changes that its arguments have. */
static enclosure unless_of_flow(enclosure found, enclosure arguments) {
    arguments.range = found.range;
    return arguments.in_flow ? arguments : found;
}

static enclosure enclose_call(const function *f, const stack_slot *s) {
    const enclosure a = s[0].bounds;
    if (f->of_data)
        return unless_of_flow(f->enclose_data(f->data, a), a);
    if (f->of_one)
        return unless_of_flow(enclose_function(f->of_one, f->shape, f->domain, a), a);
    return unless_of_flow(f->enclose(a, s[1].bounds), enclosure_inherit(a, s[1].bounds));
}

static enclosure enclose_either(const stack_slot *s) {
    enclosure found = enclose_choice(s[0].bounds, s[1].bounds, s[2].bounds);
    found.in_flow = s[1].bounds.in_flow || s[2].bounds.in_flow;
    if (!s[0].bounds.in_flow)
        return found;
    return unless_of_flow(
        found, enclosure_inherit(s[0].bounds, enclosure_inherit(s[1].bounds, s[2].bounds)));
}

enclosure formula_enclose(formula *f, enclosure (*bounds_of)(void *named)) {
    for (const instruction *i = f->code; i < f->code + f->length; i++) {
        stack_slot *s = &f->stack[i->slot];
        if (i->what == DO_NUMBER)
            s->bounds = enclosure_constant(i->number);
        else if (i->what == DO_NAME)
            s->bounds = bounds_of(i->meaning.named);
        else if (i->what == DO_CALL)
            s->bounds = enclose_call(i->function, s);
        else if (i->what != DO_END)
            i += enclosure_may_be(s->bounds, i->what == DO_THEN) ? 0 : i->skip;
        else if (enclosure_may_be(s->bounds, true) && enclosure_may_be(s->bounds, false))
            s->bounds = enclose_either(s);
        else
            s->bounds = s[enclosure_may_be(s->bounds, true) ? 1 : 2].bounds;
    }
    return f->stack->bounds;
}

static bool is_same_function(const function *a, const function *b) {
    return a == b || (a->data && b->data && strcmp(a->name, b->name) == 0);
}

bool formula_equals(const formula *a, const formula *b) {
    for (int k = 0; k < a->length && k < b->length; k++) {
        const instruction *x = &a->code[k], *y = &b->code[k];
        if (x->what != y->what || x->number != y->number ||
            (x->what == DO_CALL && !is_same_function(x->function, y->function)) ||
            (x->what == DO_NAME && strcmp(x->meaning.name, y->meaning.name) != 0))
            return false;
    }
    return a->length == b->length;
}
