#include "parsing.h"

static rap_error error;

static rap_status parse(const setup_source *source, const char *const *overrides, setup **s) {
    static setup *recent[2];
    setup_free(recent[1]);
    recent[1] = recent[0];
    int count = 0;
    while (overrides && overrides[count])
        count++;
    const rap_status status = setup_parse(source, count, overrides, &recent[0], &error);
    *s = recent[0];
    return status;
}

static rap_status parse_bytes(const char *bytes, size_t size, const char *const *overrides,
                              setup **s) {
    return parse(&(setup_source){.label = "test.ini", .bytes = (char *)bytes, .size = size},
                 overrides, s);
}

static rap_status parse_words(const char *const *words, setup **s) {
    if (strchr(words[0], '['))
        return parse_bytes(words[0], strlen(words[0]), words + 1, s);
    setup_source source;
    assert_int_equal(setup_source_load(words[0], &source, &error), RAP_OK);
    const rap_status status = parse(&source, words + 1, s);
    setup_source_free(&source);
    return status;
}

static void require_success(rap_status status) {
    if (status != RAP_OK)
        fail_msg("%s", error.message);
}

const setup *accept_setup(const char *const *words) {
    setup *s;
    require_success(parse_words(words, &s));
    return s;
}

const setup *accept_bytes(const char *bytes, size_t size) {
    setup *s;
    require_success(parse_bytes(bytes, size, NULL, &s));
    return s;
}

const char *refusal_of(const char *const *words) {
    setup *s;
    if (parse_words(words, &s) != RAP_BAD_INPUT)
        fail_msg("not refused: %.500s %s", words[0], words[1] ? words[1] : "");
    assert_null(s);
    return error.message;
}

const char *refusal_of_bytes(const char *bytes, size_t size) {
    setup *s;
    assert_int_equal(parse_bytes(bytes, size, NULL, &s), RAP_BAD_INPUT);
    return error.message;
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text);
    _fail(file, line);
}

int count_lines(const char *text) {
    int count = 1;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

point_state initial_at(const setup *s, double x, double y) {
    point_state state;
    require_success(setup_initial_row(s, AT(x, y, s->time.start), &state, &error));
    return state;
}

const char *initial_refusal(const setup *s, double x, double y) {
    point_state state;
    assert_int_equal(setup_initial_row(s, AT(x, y, 0), &state, &error), RAP_BAD_INPUT);
    return error.message;
}

/* A tracer may have any value, and is passed on untouched. */
static const char *with_formula(const char *formula) {
    static char text[1 << 16];
    snprintf(text, sizeof text, "[tracers]\nnames = f\n\n" BASE "tracer.f = %s\n", formula);
    return text;
}

double value_of(const char *formula) {
    return initial_at(ACCEPT(with_formula(formula)), 2, 3).tracers[0];
}

const char *formula_refusal(const char *formula) {
    setup *s;
    if (parse_words(WORDS(with_formula(formula)), &s) == RAP_OK)
        return initial_refusal(s, 2, 3);
    return error.message;
}

const char *repeated(const char *head, const char *middle, int count, const char *tail) {
    static char *text;
    size_t size;
    free(text);
    FILE *out = open_memstream(&text, &size);
    assert_non_null(out);
    fputs(head, out);
    for (int k = 0; k < count; k++)
        fprintf(out, middle, k, k + 1);
    fputs(tail, out);
    assert_int_equal(fclose(out), 0);
    return text;
}
