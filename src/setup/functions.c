#include "setup/functions.h"

#include <math.h>
#include <stddef.h>

static double sign(double x) {
    return isnan(x) ? x : (x > 0) - (x < 0);
}

/* Has the sign of the period, so that mod(x, 1) repeats through x = 0. */
static double modulo(double x, double period) {
    const double rest = fmod(x, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* Unlike fmin and fmax, these two do not hide a NaN. */
static double smallest(const double *values, int count) {
    double result = values[0];
    for (int k = 1; k < count; k++)
        if (values[k] < result || isnan(values[k]))
            result = values[k];
    return result;
}

static double largest(const double *values, int count) {
    double result = values[0];
    for (int k = 1; k < count; k++)
        if (values[k] > result || isnan(values[k]))
            result = values[k];
    return result;
}

const function functions[] = {
    {"abs", .of_one = fabs},
    {"sign", .of_one = sign},
    {"sqrt", .of_one = sqrt},
    {"exp", .of_one = exp},
    {"log", .of_one = log},
    {"ln", .of_one = log},
    {"log10", .of_one = log10},
    {"log2", .of_one = log2},
    {"sin", .of_one = sin},
    {"cos", .of_one = cos},
    {"tan", .of_one = tan},
    {"asin", .of_one = asin},
    {"acos", .of_one = acos},
    {"atan", .of_one = atan},
    {"sinh", .of_one = sinh},
    {"cosh", .of_one = cosh},
    {"tanh", .of_one = tanh},
    {"asinh", .of_one = asinh},
    {"acosh", .of_one = acosh},
    {"atanh", .of_one = atanh},
    {"erf", .of_one = erf},
    {"floor", .of_one = floor},
    {"ceil", .of_one = ceil},
    {"round", .of_one = round},
    {"atan2", .of_two = atan2},
    {"pow", .of_two = pow},
    {"hypot", .of_two = hypot},
    {"mod", .of_two = modulo},
    {"min", .of_many = smallest},
    {"max", .of_many = largest},
    {.name = NULL},
};
