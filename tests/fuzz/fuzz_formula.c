/* The input is a formula, tried both as a number and as a choice of states. */
#include "harness.h"

#include "setup/formula.h"
#include "setup/text.h"
#include "setup/tokens.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double values[] = {0.25, -3, 7, 8};

static double read_value(void *context) {
    return *(const double *)context;
}

static rap_status look_up(void *context, const char *name, meaning *found, rap_error *error) {
    static const meaning names[] = {{"x", FORMULA_NUMBER, &values[0], NULL, NULL},
                                    {"y", FORMULA_NUMBER, NULL, read_value, &values[1]},
                                    {"a", FORMULA_CHOICE, &values[2], NULL, NULL},
                                    {"b", FORMULA_CHOICE, NULL, read_value, &values[3]}};
    (void)context;
    for (size_t k = 0; k < sizeof names / sizeof names[0]; k++)
        if (strcmp(name, names[k].name) == 0) {
            *found = names[k];
            return RAP_OK;
        }
    return FAIL(error, RAP_BAD_INPUT, "unknown name");
}

/* Respelling must neither mend nor break a formula, nor change its value. */
static void check_formula(const char *typed, const char *respelled, formula_type type) {
    const formula_scope scope = {look_up, NULL};
    formula *a = NULL, *b = NULL;
    rap_error error = {""};
    const rap_status status = formula_compile(typed, type, &scope, &a, &error);
    REQUIRE(formula_compile(respelled, type, &scope, &b, &error) == status);
    if (status == RAP_OK) {
        const double value = formula_evaluate(a);
        REQUIRE(formula_equals(a, b));
        REQUIRE(isnan(value) ? isnan(formula_evaluate(b)) : formula_evaluate(b) == value);
        REQUIRE(type == FORMULA_NUMBER || isnan(value) || value == values[2] || value == values[3]);
    }
    formula_free(a);
    formula_free(b);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *typed = strndup((const char *)data, size), *respelled = NULL;
    REQUIRE(typed);
    text_make_plain(typed);
    if (tokens_respell(typed, &respelled, NULL) == RAP_OK) {
        check_formula(typed, respelled, FORMULA_NUMBER);
        check_formula(typed, respelled, FORMULA_CHOICE);
    }
    free(respelled);
    free(typed);
    return 0;
}
