/* The input is a setup file, and each line after a line "--" is an override. It must be refused
 * with a readable message, or give physical states and a resolved text that parses to the same
 * setup. */
#include "harness.h"

#include "base/text.h"
#include "setup/setup.h"

#include <string.h>

static rap_error error;

static void check_refusal(rap_status status) {
    REQUIRE(status == RAP_BAD_INPUT && error.message[0]);
    char *rest;
    for (char *line = strtok_r(error.message, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest))
        REQUIRE(text_is_printable(line));
}

static void check_state(const setup *s, rap_status status, const point_state *state) {
    if (status != RAP_OK) {
        check_refusal(status);
        return;
    }
    REQUIRE(state->flow.rho > 0 && state->flow.p > 0);
    REQUIRE(s->velocities == 3 || state->flow.uz == 0);
    REQUIRE(is_representable(primitive_to_conserved(s->gas, state->flow)));
    for (int k = 0; k < s->tracers; k++)
        REQUIRE(isfinite(state->tracers[k]));
}

static void check_point(const setup *s, const setup *again, double x, double y, double t) {
    point_state a = {0}, b = {0};
    const point_row point = {.count = 1, .at = {{x}, {y}, {x - y}}, .time = t};
    const rap_status status = setup_initial_row(s, &point, &a, &error);
    check_state(s, status, &a);
    REQUIRE(setup_initial_row(again, &point, &b, &error) == status);
    REQUIRE(a.flow.rho == b.flow.rho && a.flow.ux == b.flow.ux && a.flow.uy == b.flow.uy &&
            a.flow.uz == b.flow.uz && a.flow.p == b.flow.p);
    for (side k = 0; k < SIDES; k++) {
        boundary_kind kind = BOUNDARY_STATE;
        const rap_status at_side = setup_boundary_row(s, k, &point, &kind, &a, &error);
        if (kind == BOUNDARY_STATE)
            check_state(s, at_side, &a);
        const spacetime_box around = {
            .at = {{.low = x, .high = x}, {.low = y, .high = y}, {.low = x - y, .high = x - y}},
            .time = {.low = 0, .high = 2 * t}};
        const enclosure bounds = setup_boundary_enclose(s, k, &around, 1);
        REQUIRE(bounds.range.low <= bounds.range.high && bounds.change >= 0);
    }
    if (setup_exact_row(s, &point, &a, &error) == RAP_OK)
        REQUIRE(a.flow.rho >= 0 && a.flow.p >= 0 && !isnan(a.flow.ux + a.flow.uy + a.flow.uz));
}

static void check_setup(const char *bytes, size_t size, int override_count,
                        const char *const *overrides) {
    setup *s, *again;
    const setup_source source = {.label = "fuzz.ini", .bytes = (char *)bytes, .size = size};
    const rap_status status = setup_parse(&source, override_count, overrides, &s, &error);
    if (status != RAP_OK) {
        check_refusal(status);
        return;
    }
    const setup_source resolved = {
        .label = "resolved.ini", .bytes = s->text, .size = strlen(s->text)};
    REQUIRE(setup_parse(&resolved, 0, NULL, &again, &error) == RAP_OK);
    REQUIRE(strcmp(again->text, s->text) == 0 && strcmp(again->output.dir, s->output.dir) == 0);
    REQUIRE(again->velocities == s->velocities);
    REQUIRE(setup_check_resume(again, s, &error) == RAP_OK);
    check_point(s, again, 0.1, 0.7, 0.1);
    check_point(s, again, 0.6, 0, 0.3);
    setup_free(again);
    setup_free(s);
}

enum { MOST_OVERRIDES = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size), *rest;
    if (!text)
        return 0;
    const char *overrides[MOST_OVERRIDES];
    int count = 0;
    char *mark = strstr(text, "\n--\n");
    if (mark) {
        size = (size_t)(mark - text);
        for (char *line = strtok_r(mark + 3, "\n", &rest); line && count < MOST_OVERRIDES;
             line = strtok_r(NULL, "\n", &rest))
            overrides[count++] = line;
    }
    check_setup((const char *)data, size, count, overrides);
    free(text);
    return 0;
}
