/* The operators and functions of formulas: their values, and their bounds over ranges. */
#ifndef RAP_SETUP_FUNCTIONS_H
#define RAP_SETUP_FUNCTIONS_H

#include "base/enclosure.h"

/* Works out `count` values at once. */
typedef void row_operation(int count, const double *a, const double *b, double *result);

/* One of the four `of_` members is set. `of_rows` is for the cheap operators, and `of_data` for a
 * table's column, which has one argument. */
typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    row_operation *of_rows;
    enclosure_operation *enclose; /* for two arguments; for one, the domain and the shape do */
    value_range domain;
    function_shape shape;
    bool takes_more;    /* than two arguments, folded from the left */
    bool is_comparison; /* which would hide a NaN */
    double (*of_data)(const void *data, double);
    enclosure (*enclose_data)(const void *data, enclosure);
    const void *data;
} function;

static inline bool function_is_unary(const function *f) {
    return f->of_one || f->of_data;
}

/* Each ends with an entry whose name is NULL. */
extern const function functions[], operators[];
extern const function negation;

/* NULL if the list has none of that name. */
const function *function_find(const function *list, const char *name);

#endif
