/* A formula, compiled once to a stack program that does its operations in the order written.
 * grammar.c compiles it, and formula.c runs it on a row of points or on ranges. */
#ifndef RAP_SETUP_FORMULA_H
#define RAP_SETUP_FORMULA_H

#include "setup/functions.h"
#include "setup/setup.h"

/* A choice is the number of a state or of a kind of boundary. It takes no part in arithmetic. */
typedef enum { FORMULA_NUMBER, FORMULA_CHOICE } formula_type;

typedef struct {
    const char *name; /* outlives the formula */
    formula_type type;
    void *named; /* what evaluation is asked for */
    /* For a name before a bracket. If it takes two arguments, `named` is the second. */
    const function *function;
} meaning;

typedef struct {
    rap_status (*look_up)(void *context, const char *name, meaning *found, rap_error *error);
    /* For a function of the setup's own. It leaves `found` alone if it has nothing to say. */
    rap_status (*look_up_function)(void *context, const char *name, meaning *found,
                                   rap_error *error);
    void *context;
} formula_scope;

/* Some points of a row: bit k stands for point k. */
typedef uint64_t point_set;
_Static_assert(ROW_POINTS <= 64, "a point_set has a bit for each point");

#define FOR_EACH_POINT(k, set)                                                                     \
    for (point_set rest = (set), k; rest && ((k) = __builtin_ctzll(rest), true); rest &= rest - 1)

/* c ? a : b is c THEN a ELSE b END, and leaves all three on the stack until END. */
typedef struct {
    enum { DO_NUMBER, DO_NAME, DO_CALL, DO_THEN, DO_ELSE, DO_END } what;
    int slot; /* of the stack: that of the result, the first argument or the condition */
    int skip; /* from THEN to its ELSE, and from ELSE to its END */
    double number;
    meaning meaning;
    const function *function;
} instruction;

typedef struct {
    const double *values; /* `own`, or those of a name */
    double own[ROW_POINTS];
    point_set outer, chosen; /* of a condition: where it was needed, and where it holds */
    enclosure bounds;
} stack_slot;

typedef struct {
    int length;
    instruction *code;
    stack_slot *stack;
} formula;

/* The text is plain (see base/text.h). */
rap_status formula_compile(const char *text, formula_type type, const formula_scope *scope,
                           formula **result, rap_error *error);
void formula_free(formula *f);

/* Sets the wanted results, of which there is at least one: NaN also where a NaN decided a
 * condition. A name is asked for its row only at the points whose branch needs it. */
void formula_evaluate(formula *f, point_set wanted,
                      const double *(*row_of)(void *named, point_set wanted), double *results);
enclosure formula_enclose(formula *f, enclosure (*bounds_of)(void *named));

/* Whether the two do the same operations on the same numbers and names. */
bool formula_equals(const formula *a, const formula *b);

#endif
