/* Interval arithmetic that also tells how a quantity behaves over a span of time.
 *
 * Rounding to nearest is monotone, so no bound is rounded outwards: a range holds the doubles that
 * the same operations give for any doubles in the ranges of their arguments. */
#ifndef RAP_BASE_ENCLOSURE_H
#define RAP_BASE_ENCLOSURE_H

#include <stdbool.h>

typedef struct {
    double low, high;
} value_range;

/* What may happen within the span: a jump or a kink, at a time that is the same everywhere or that
 * depends on the position. */
enum { BREAK_SWITCH = 1, BREAK_FRONT = 2 };

typedef struct {
    value_range range;
    bool in_time;  /* false if it is certain to stay constant; then the last two are 0 */
    bool in_space; /* false if it is certain not to depend on the position */
    bool in_flow;  /* it depends on the gas, whose changes cannot be foreseen */
    unsigned breaks;
    /* The most that any smooth part of it changes, on that part's own scale, such as e-folds. It
     * does not shrink with the amplitude, so it shows a weak pulse as clearly as a strong one. */
    double change;
} enclosure;

typedef enum {
    SHAPE_MONOTONE,
    SHAPE_EXPONENTIAL, /* monotone on either side of 0, with a scale of 1 */
    SHAPE_SINE,
    SHAPE_TANGENT,
    SHAPE_STAIRS,
    SHAPE_KINK, /* at 0 */
} function_shape;

enclosure enclosure_constant(double value);
/* Has the range of `a`, and behaves as both do. */
enclosure enclosure_inherit(enclosure a, enclosure b);

/* The argument is cut to the domain, unless that is empty. */
enclosure enclose_function(double (*f)(double), function_shape shape, value_range domain,
                           enclosure a);

typedef enclosure enclosure_operation(enclosure a, enclosure b);
enclosure_operation enclose_add, enclose_subtract, enclose_multiply, enclose_divide, enclose_power,
    enclose_hypot, enclose_atan2, enclose_modulo, enclose_min, enclose_max;
/* These give 1 or 0. */
enclosure_operation enclose_less, enclose_less_equal, enclose_greater, enclose_greater_equal,
    enclose_equal, enclose_unequal;

/* Whether a condition can be true, or false. */
bool enclosure_may_be(enclosure condition, bool truth_value);
/* For a condition that can be either. */
enclosure enclose_choice(enclosure condition, enclosure yes, enclosure no);

/* Has the sign of the period, so that modulo(x, 1) repeats through x = 0. */
double modulo(double x, double period);

#endif
