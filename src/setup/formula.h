/* A formula, compiled once and evaluated by muParser in the order in which it is written. */
#ifndef RAP_SETUP_FORMULA_H
#define RAP_SETUP_FORMULA_H

#include "base/error.h"

#include <stdbool.h>

typedef struct formula formula;

/* A choice is the number of a state or of a kind of boundary. It takes no part in arithmetic. */
typedef enum { FORMULA_NUMBER, FORMULA_CHOICE } formula_type;

/* What a name stands for: a value in memory, or one computed when the formula comes to it. */
typedef struct {
    const char *name; /* one pointer for each name; outlives the formula */
    formula_type type;
    double *address;
    double (*compute)(void *context);
    void *context;
} meaning;

typedef struct {
    rap_status (*look_up)(void *context, const char *name, meaning *found, rap_error *error);
    void *context;
} formula_scope;

/* The text is plain (see text.h). */
rap_status formula_compile(const char *text, formula_type type, const formula_scope *scope,
                           formula **result, rap_error *error);
void formula_free(formula *f);

/* NaN also if a condition was decided by a NaN. */
double formula_evaluate(formula *f);

/* Whether the two do the same operations on the same numbers and names. */
bool formula_equals(const formula *a, const formula *b);

#endif
