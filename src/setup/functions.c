#include "setup/functions.h"

#include <math.h>
#include <string.h>

static double negative(double x) {
    return -x;
}

static double sign(double x) {
    return isnan(x) ? x : (x > 0) - (x < 0);
}

/* Unlike fmin and fmax, these two do not hide a NaN. */
static double smaller(double a, double b) {
    return b < a || isnan(b) ? b : a;
}

static double larger(double a, double b) {
    return b > a || isnan(b) ? b : a;
}

#define FROM(least) .domain = {.low = (least), .high = INFINITY}
#define WITHIN_ONE .domain = {.low = -1, .high = 1}

const function negation = {.name = "-", .of_one = negative};

const function functions[] = {
    {.name = "abs", .of_one = fabs, .shape = SHAPE_KINK},
    {.name = "sign", .of_one = sign, .shape = SHAPE_STAIRS},
    {.name = "sqrt", .of_one = sqrt, FROM(0)},
    {.name = "exp", .of_one = exp, .shape = SHAPE_EXPONENTIAL},
    {.name = "log", .of_one = log, FROM(0)},
    {.name = "ln", .of_one = log, FROM(0)},
    {.name = "log10", .of_one = log10, FROM(0)},
    {.name = "log2", .of_one = log2, FROM(0)},
    {.name = "sin", .of_one = sin, .shape = SHAPE_SINE},
    {.name = "cos", .of_one = cos, .shape = SHAPE_SINE},
    {.name = "tan", .of_one = tan, .shape = SHAPE_TANGENT},
    {.name = "asin", .of_one = asin, WITHIN_ONE},
    {.name = "acos", .of_one = acos, WITHIN_ONE},
    {.name = "atan", .of_one = atan, .shape = SHAPE_EXPONENTIAL},
    {.name = "sinh", .of_one = sinh, .shape = SHAPE_EXPONENTIAL},
    {.name = "cosh", .of_one = cosh, .shape = SHAPE_EXPONENTIAL},
    {.name = "tanh", .of_one = tanh, .shape = SHAPE_EXPONENTIAL},
    {.name = "asinh", .of_one = asinh},
    {.name = "acosh", .of_one = acosh, FROM(1)},
    {.name = "atanh", .of_one = atanh, WITHIN_ONE},
    {.name = "erf", .of_one = erf, .shape = SHAPE_EXPONENTIAL},
    {.name = "floor", .of_one = floor, .shape = SHAPE_STAIRS},
    {.name = "ceil", .of_one = ceil, .shape = SHAPE_STAIRS},
    {.name = "round", .of_one = round, .shape = SHAPE_STAIRS},
    {.name = "atan2", .of_two = atan2, .enclose = enclose_atan2},
    {.name = "pow", .of_two = pow, .enclose = enclose_power},
    {.name = "hypot", .of_two = hypot, .enclose = enclose_hypot, .takes_more = true},
    {.name = "mod", .of_two = modulo, .enclose = enclose_modulo},
    {.name = "min", .of_two = smaller, .enclose = enclose_min, .takes_more = true},
    {.name = "max", .of_two = larger, .enclose = enclose_max, .takes_more = true},
    {.name = NULL},
};

/* clang-format off */
#define EACH_OPERATOR(DO)                                                                          \
    DO(add, +, false) DO(subtract, -, false) DO(multiply, *, false) DO(divide, /, false)           \
    DO(less, <, true) DO(less_equal, <=, true) DO(greater, >, true) DO(greater_equal, >=, true)    \
    DO(equal, ==, true) DO(unequal, !=, true)
/* clang-format on */

#define DEFINE(word, symbol, compares)                                                             \
    static void rows_##word(int count, const double *a, const double *b, double *result) {         \
        for (int k = 0; k < count; k++)                                                            \
            result[k] = a[k] symbol b[k];                                                          \
    }
EACH_OPERATOR(DEFINE)

#define LIST(word, symbol, compares)                                                               \
    {.name = #symbol,                                                                              \
     .of_rows = rows_##word,                                                                       \
     .enclose = enclose_##word,                                                                    \
     .is_comparison = (compares)},
const function operators[] = {EACH_OPERATOR(LIST){.name = NULL}};

const function *function_find(const function *list, const char *name) {
    while (list->name && strcmp(list->name, name) != 0)
        list++;
    return list->name ? list : NULL;
}
