#include "base/enclosure.h"

#include <math.h>

static const value_range everything = {.low = -INFINITY, .high = INFINITY};

static value_range between(double a, double b) {
    if (isnan(a) || isnan(b))
        return everything;
    return a < b ? (value_range){.low = a, .high = b} : (value_range){.low = b, .high = a};
}

static value_range hull(value_range a, value_range b) {
    return between(a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high);
}

static double width(value_range a) {
    return a.low == a.high ? 0 : a.high - a.low;
}

static bool holds_zero(value_range a) {
    return a.low <= 0 && a.high >= 0;
}

static bool overlap(value_range a, value_range b) {
    return a.low <= b.high && b.low <= a.high;
}

static value_range magnitude(value_range a) {
    const value_range ends = between(fabs(a.low), fabs(a.high));
    return holds_zero(a) ? between(0, ends.high) : ends;
}

static value_range image(double (*f)(double), value_range a) {
    return between(f(a.low), f(a.high));
}

/* For a function that is monotone in each argument. */
static value_range corners(double (*f)(double, double), value_range a, value_range b) {
    return hull(between(f(a.low, b.low), f(a.low, b.high)),
                between(f(a.high, b.low), f(a.high, b.high)));
}

/* Rises as an exponent does near 0, and levels off where the exponential is far from 1. So a pulse
 * is followed down to about 1e-13 of its height, and its endless tails cost nothing. */
static double saturated(double exponent) {
    return copysign(8 * expm1(-fabs(exponent) / 8), exponent);
}

static double saturated_log(double value) {
    return saturated(log(value));
}

/* Levels off for powers far above 1. A high power rises as steeply as an exponential, and a root of
 * it, up to the fourth, spreads the error of a fourth-order rule evenly. */
static double power_change(value_range power, double exponent) {
    const double root = fmin(fmax(exponent / 2, 1), 4);
    return root * sqrt(root) *
           (1 / (1 + pow(power.low, 1 / root)) - 1 / (1 + pow(power.high, 1 / root)));
}

enclosure enclosure_constant(double value) {
    return (enclosure){.range = between(value, value)};
}

enclosure enclosure_inherit(enclosure a, enclosure b) {
    a.in_time |= b.in_time;
    a.in_space |= b.in_space;
    a.in_flow |= b.in_flow;
    a.breaks |= b.breaks;
    a.change = a.change > b.change ? a.change : b.change;
    return a;
}

static enclosure steady(enclosure from, value_range range) {
    return (enclosure){.range = range, .in_space = from.in_space};
}

/* What an operation makes of arguments that behave as `from` does. Close to a kink the range may
 * round to one value, and the kink must still show. */
static enclosure result(enclosure from, value_range range, bool breaks, double change) {
    if (!from.in_time || (width(range) == 0 && !from.breaks))
        return steady(from, range);
    from.range = range;
    from.breaks |= !breaks ? 0 : from.in_space ? BREAK_FRONT : BREAK_SWITCH;
    from.change = from.change > change ? from.change : change;
    return from;
}

/* For an operation with whole values, which hides all that happens between its jumps. */
static enclosure stairs(enclosure from, value_range range) {
    from.change = 0;
    return width(range) == 0 ? steady(from, range) : result(from, range, true, 0);
}

static enclosure smooth(enclosure a, enclosure b, value_range range) {
    return result(enclosure_inherit(a, b), range, false, 0);
}

/* The extrema of sin and cos lie at multiples of a quarter turn. */
static value_range sine_image(double (*f)(double), value_range a) {
    if (!(width(a) < 2 * M_PI))
        return between(-1, 1);
    value_range range = image(f, a);
    const double first = ceil(a.low / M_PI_2);
    for (int k = 0; k < 4 && (first + k) * M_PI_2 < a.high; k++) {
        const double value = f((first + k) * M_PI_2);
        range = hull(range, between(value, value));
    }
    return range;
}

enclosure enclose_function(double (*f)(double), function_shape shape, value_range domain,
                           enclosure a) {
    value_range x = a.range;
    if (domain.low < domain.high)
        x = between(fmin(fmax(x.low, domain.low), domain.high),
                    fmin(fmax(x.high, domain.low), domain.high));
    const value_range ends = image(f, x);
    const value_range range = holds_zero(x) ? hull(ends, between(f(0), f(0))) : ends;
    /* Runge-Kutta methods follow two radians of a sine about as well as one e-fold of a pulse. */
    const double turn = width(x) / 2;
    switch (shape) {
    case SHAPE_EXPONENTIAL:
        return result(a, range, false, width(image(saturated, x)));
    case SHAPE_SINE:
        return result(a, sine_image(f, x), false, turn);
    case SHAPE_TANGENT:
        if (width(x) < 3 && f(x.low) <= f(x.high))
            return result(a, ends, false, turn);
        return result(a, everything, true, turn);
    case SHAPE_STAIRS:
        return stairs(a, ends);
    case SHAPE_KINK:
        return result(a, range, holds_zero(x), 0);
    case SHAPE_MONOTONE:
        break;
    }
    return result(a, ends, false, 0);
}

enclosure enclose_add(enclosure a, enclosure b) {
    return smooth(a, b, between(a.range.low + b.range.low, a.range.high + b.range.high));
}

enclosure enclose_subtract(enclosure a, enclosure b) {
    return smooth(a, b, between(a.range.low - b.range.high, a.range.high - b.range.low));
}

static double product(double a, double b) {
    return a * b;
}

static double quotient(double a, double b) {
    return a / b;
}

enclosure enclose_multiply(enclosure a, enclosure b) {
    const value_range range = corners(product, a.range, b.range);
    const bool is_off =
        (!a.in_time && !enclosure_may_be(a, true)) || (!b.in_time && !enclosure_may_be(b, true));
    return is_off ? steady(enclosure_inherit(a, b), range) : smooth(a, b, range);
}

enclosure enclose_divide(enclosure a, enclosure b) {
    if (holds_zero(b.range) && width(b.range) > 0)
        return result(enclosure_inherit(a, b), everything, b.in_time, 0);
    return result(enclosure_inherit(a, b), corners(quotient, a.range, b.range), false,
                  b.in_time ? width(image(saturated_log, magnitude(b.range))) : 0);
}

enclosure enclose_power(enclosure a, enclosure b) {
    const enclosure both = enclosure_inherit(a, b);
    const bool is_fixed = width(b.range) == 0;
    value_range base = a.range;
    if (base.low < 0 && !is_fixed)
        return result(both, everything, true, 0);
    if (b.range.low != floor(b.range.low))
        base = between(fmax(base.low, 0), fmax(base.high, 0));
    if (holds_zero(base) && width(base) > 0 && b.range.low < 0)
        return result(both, everything, true, 0);
    value_range range = corners(pow, base, b.range);
    if (holds_zero(base))
        range = hull(range, corners(pow, between(0, 0), b.range));
    /* A positive power passes smoothly through 0; any other is an exponential. */
    if (is_fixed && b.range.low > 0)
        return result(both, range, false, power_change(magnitude(range), b.range.low));
    return result(both, range, false, width(image(saturated_log, magnitude(range))));
}

enclosure enclose_hypot(enclosure a, enclosure b) {
    const value_range range = corners(hypot, magnitude(a.range), magnitude(b.range));
    return result(enclosure_inherit(a, b), range, range.low == 0, 0);
}

enclosure enclose_atan2(enclosure a, enclosure b) {
    const value_range y = a.range, x = b.range;
    const bool is_cut =
        holds_zero(y) && x.low <= 0 && (y.low < 0 || x.high >= 0) && width(x) + width(y) > 0;
    const value_range range = is_cut ? between(-M_PI, M_PI) : corners(atan2, y, x);
    return result(enclosure_inherit(a, b), range, is_cut, width(range));
}

double modulo(double x, double period) {
    const double rest = fmod(x, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* Within a period it is linear in both arguments. A wrap shows in the quotient or, where that has
 * been rounded the other way, as a fall. */
enclosure enclose_modulo(enclosure a, enclosure b) {
    const value_range x = a.range, period = b.range;
    const bool wraps = holds_zero(period) ||
                       width(image(floor, corners(quotient, x, period))) > 0 ||
                       modulo(x.low, period.low) > modulo(x.high, period.low);
    return result(enclosure_inherit(a, b),
                  wraps ? hull(between(0, 0), period) : corners(modulo, x, period), wraps, 0);
}

/* Equal ranges are taken for one quantity written twice, which has no kink to look for. */
static enclosure extreme(double (*f)(double, double), enclosure a, enclosure b) {
    const value_range range = between(f(a.range.low, b.range.low), f(a.range.high, b.range.high));
    const bool is_a = range.low == a.range.low && range.high == a.range.high;
    const bool is_b = range.low == b.range.low && range.high == b.range.high;
    if (!overlap(a.range, b.range))
        return is_a ? a : b;
    return result(enclosure_inherit(a, b), range, !(is_a && is_b), 0);
}

enclosure enclose_min(enclosure a, enclosure b) {
    return extreme(fmin, a, b);
}

enclosure enclose_max(enclosure a, enclosure b) {
    return extreme(fmax, a, b);
}

static enclosure truth(enclosure a, enclosure b, bool always, bool sometimes) {
    return stairs(enclosure_inherit(a, b), between(always, sometimes));
}

enclosure enclose_less(enclosure a, enclosure b) {
    return truth(a, b, a.range.high < b.range.low, a.range.low < b.range.high);
}

enclosure enclose_less_equal(enclosure a, enclosure b) {
    return truth(a, b, a.range.high <= b.range.low, a.range.low <= b.range.high);
}

enclosure enclose_greater(enclosure a, enclosure b) {
    return enclose_less(b, a);
}

enclosure enclose_greater_equal(enclosure a, enclosure b) {
    return enclose_less_equal(b, a);
}

enclosure enclose_equal(enclosure a, enclosure b) {
    return truth(a, b, width(hull(a.range, b.range)) == 0, overlap(a.range, b.range));
}

enclosure enclose_unequal(enclosure a, enclosure b) {
    return enclose_subtract(enclosure_constant(1), enclose_equal(a, b));
}

bool enclosure_may_be(enclosure condition, bool truth_value) {
    const value_range c = condition.range;
    return truth_value ? c.low != 0 || c.high != 0 : holds_zero(c);
}

enclosure enclose_choice(enclosure condition, enclosure yes, enclosure no) {
    const value_range range = hull(yes.range, no.range);
    enclosure either = enclosure_inherit(enclosure_inherit(yes, no), stairs(condition, range));
    either.range = range;
    return either;
}
