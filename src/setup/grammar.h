/* Checks a formula and translates it into a program for muParser.
 *
 * On its own muParser reads `1,5`, `0 < x < 1` and `x = 1` as something that nobody means, and its
 * optimiser reorders arithmetic on literals. So the program is fully bracketed, and every number
 * and name in it is an operand v0, v1, ... that the optimiser cannot see into. */
#ifndef RAP_SETUP_GRAMMAR_H
#define RAP_SETUP_GRAMMAR_H

#include "setup/formula.h"

typedef struct {
    const char *name; /* NULL for a number */
    double number;
    meaning meaning;
} operand;

/* The program calls this on what it compares, since a comparison would hide a NaN. */
#define NAN_GUARD "g"

typedef struct {
    char *code;
    int operand_count;
    operand *operands;
} program;

/* The program must be freed whether or not this succeeds. */
rap_status program_translate(const char *text, formula_type type, const formula_scope *scope,
                             program *result, rap_error *error);
void program_free(program *p);

#endif
