/* The input is a formula, tried both as a number and as a choice of states. */
#include "harness.h"

#include "base/text.h"
#include "setup/formula.h"
#include "setup/tokens.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS = 3 };

static struct named {
    const char *name;
    formula_type type;
    double row[ROW_POINTS]; /* rising over the first POINTS */
} names[] = {{.name = "x", .type = FORMULA_NUMBER, .row = {0, 0.25, 2}},
             {.name = "y", .type = FORMULA_NUMBER, .row = {-3, -3, -3}},
             {.name = "a", .type = FORMULA_CHOICE, .row = {7, 7, 7}},
             {.name = "b", .type = FORMULA_CHOICE, .row = {8, 8, 8}}};

static const double *row_of(void *named, point_set wanted) {
    REQUIRE(wanted != 0);
    return ((const struct named *)named)->row;
}

static enclosure bounds_of(void *named) {
    const double *row = ((const struct named *)named)->row;
    return (enclosure){.range = {.low = row[0], .high = row[POINTS - 1]}, .in_time = true};
}

static rap_status look_up(void *context, const char *name, meaning *found, rap_error *error) {
    (void)context;
    for (struct named *n = names; n < names + sizeof names / sizeof names[0]; n++)
        if (strcmp(name, n->name) == 0) {
            *found = (meaning){.name = n->name, .type = n->type, .named = n};
            return RAP_OK;
        }
    return FAIL(error, RAP_BAD_INPUT, "unknown name");
}

/* Respelling must neither mend nor break a formula, and a point's value must not depend on the
 * rest of its row. */
static void check_formula(const char *typed, const char *respelled, formula_type type) {
    const formula_scope scope = {.look_up = look_up};
    formula *a = NULL, *b = NULL;
    rap_error error = {.message = ""};
    const rap_status status = formula_compile(typed, type, &scope, &a, &error);
    REQUIRE(formula_compile(respelled, type, &scope, &b, &error) == status);
    if (status == RAP_OK) {
        REQUIRE(formula_equals(a, b));
        double row[ROW_POINTS], alone[ROW_POINTS];
        formula_evaluate(a, (1U << POINTS) - 1, row_of, row);
        for (int k = 0; k < POINTS; k++) {
            formula_evaluate(b, 1U << k, row_of, alone);
            REQUIRE(isnan(row[k]) ? isnan(alone[k]) : row[k] == alone[k]);
            REQUIRE(type == FORMULA_NUMBER || isnan(row[k]) || row[k] == 7 || row[k] == 8);
        }
        const enclosure bounds = formula_enclose(a, bounds_of);
        REQUIRE(bounds.range.low <= bounds.range.high && bounds.change >= 0);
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
