#include "setup/tokens.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Longer signs come before those that they begin with. */
static const struct {
    const char *typed, *standard;
} signs[] = {
    {"**", "^"},  {"<=", "<="},  {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"&&", "&&"},
    {"||", "||"}, {"and", "&&"}, {"or", "||"}, {"not", "!"}, {"+", "+"},   {"-", "-"},
    {"*", "*"},   {"/", "/"},    {"^", "^"},   {"<", "<"},   {">", ">"},   {"!", "!"},
    {"?", "?"},   {":", ":"},    {"(", "("},   {")", ")"},   {",", ","},
};

static size_t name_length(const char *text) {
    size_t length = 0;
    if (is_letter(text[0]))
        while (is_letter(text[length]) || is_digit(text[length]) || text[length] == '.')
            length++;
    return length;
}

static size_t read_sign(const char *text, token *t) {
    const size_t word = name_length(text);
    for (size_t k = 0; k < sizeof signs / sizeof signs[0]; k++) {
        const size_t length = strlen(signs[k].typed);
        if (strncmp(text, signs[k].typed, length) == 0 && word <= length) {
            t->kind = TOKEN_SIGN;
            (void)snprintf(t->text, sizeof t->text, "%s", signs[k].standard);
            return length;
        }
    }
    return 0;
}

static rap_status refuse_character(const char *text, rap_error *error) {
    const char *advice = "";
    if (*text == '=')
        advice = "; to compare, write ==, <= or >=";
    else if (*text == '&' || *text == '|')
        advice = "; join conditions with && or ||, and write abs(x) for |x|";
    else if (*text == '%')
        advice = "; write mod(a, b) for a remainder, and 0.05 for 5%";
    else if (strchr("[]{}", *text))
        advice = "; only round brackets group";
    int length = 1;
    while ((text[length] & 0xc0) == 0x80 && length < 4)
        length++;
    return FAIL(error, RAP_BAD_INPUT, "\"%.*s\" cannot stand in a formula%s", length, text, advice);
}

rap_status token_next(const char **cursor, token *t, rap_error *error) {
    const char *text = *cursor + strspn(*cursor, " \t");
    *t = (token){.kind = TOKEN_END};
    size_t length = read_sign(text, t);
    if (length == 0 && name_length(text) > 0) {
        length = name_length(text);
        if (length >= sizeof t->text)
            return FAIL(error, RAP_BAD_INPUT, "the name \"%.40s...\" is too long", text);
        memcpy(t->text, text, length);
        t->kind = text[length + strspn(text + length, " \t")] == '(' ? TOKEN_FUNCTION : TOKEN_NAME;
    } else if (length == 0 && *text) {
        length = number_read(text, &t->number);
        if (length == 0)
            return refuse_character(text, error);
        if (isnan(t->number))
            return FAIL(error, RAP_BAD_INPUT, "%.*s is beyond the range of double precision",
                        length < MAX_NAME ? (int)length : MAX_NAME, text);
        t->kind = TOKEN_NUMBER;
        (void)snprintf(t->text, sizeof t->text, "%s", number_write(t->number).digits);
    }
    *cursor = text + length;
    return RAP_OK;
}

bool token_is(const token *t, const char *sign) {
    return t->kind == TOKEN_SIGN && strcmp(t->text, sign) == 0;
}

static rap_status write_respelled(const char *text, FILE *out, rap_error *error) {
    bool after_value = false;
    for (int count = 0; count <= MAX_TOKENS; count++) {
        token t;
        TRY(token_next(&text, &t, error));
        if (t.kind == TOKEN_END)
            return RAP_OK;
        const bool is_sign = t.kind == TOKEN_SIGN;
        const bool is_loose = is_sign && after_value && !strchr("*/^(),", t.text[0]);
        /* Neighbours that the grammar will refuse must not run together into something valid. */
        const bool would_join = !after_value && is_sign && !strchr("+-!(", t.text[0]);
        if (is_loose || would_join || (after_value && !is_sign))
            (void)fputc(' ', out);
        (void)fputs(t.text, out);
        if (is_loose || token_is(&t, ","))
            (void)fputc(' ', out);
        after_value = !is_sign || token_is(&t, ")");
    }
    return FAIL(error, RAP_BAD_INPUT,
                "the formula has more than %d numbers, names and signs; name parts of it in [let]",
                MAX_TOKENS);
}

rap_status tokens_respell(const char *text, char **respelled, rap_error *error) {
    size_t size;
    *respelled = NULL;
    FILE *out = open_memstream(respelled, &size);
    if (!out)
        return FAIL(error, RAP_FAILED, "out of memory");
    rap_status status = write_respelled(text, out, error);
    if (fclose(out) != 0)
        status = FAIL(error, RAP_FAILED, "out of memory");
    if (status != RAP_OK) {
        free(*respelled);
        *respelled = NULL;
    }
    return status;
}

char *tokens_cut_item(char *list) {
    for (int depth = 0; *list; list++) {
        depth += (*list == '(') - (*list == ')');
        if (*list == ',' && depth == 0) {
            *list = '\0';
            return list + 1;
        }
    }
    return NULL;
}
