#include "setup/grammar.h"

#include "setup/functions.h"
#include "setup/suggest.h"
#include "setup/tokens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* muParser takes no longer expression. */
enum { CODE_SIZE = 5000 };

typedef struct {
    const char *cursor;
    token next;
    int depth;
    const formula_scope *scope;
    program *out;
    size_t length; /* of the code, were there room for all of it */
    rap_error *error;
} parser;

/* A part of the formula, whose code runs from `start` to the end of the code so far. */
typedef struct {
    size_t start;
    bool may_be_nan;
    const char *choice; /* a state or boundary that it can yield; NULL for a number */
} term;

typedef rap_status term_reader(parser *p, term *t);
static term_reader read_conditional, read_signed;

static void insert(parser *p, size_t at, const char *code) {
    const size_t length = strlen(code);
    if (p->length + length < CODE_SIZE) {
        memmove(p->out->code + at + length, p->out->code + at, p->length - at + 1);
        for (size_t k = 0; k < length; k++)
            p->out->code[at + k] = code[k];
    }
    p->length += length;
}

static void append(parser *p, const char *code) {
    insert(p, p->length, code);
}

static void enclose(parser *p, const term *t, const char *before, const char *after) {
    insert(p, t->start, before);
    append(p, after);
}

static rap_status advance(parser *p) {
    return token_next(&p->cursor, &p->next, p->error);
}

static rap_status refuse_token(const parser *p, const char *expected) {
    const token *t = &p->next;
    if (t->kind == TOKEN_END)
        return FAIL(p->error, RAP_BAD_INPUT, "the formula ends where %s should follow", expected);
    if (token_is(t, ","))
        return FAIL(p->error, RAP_BAD_INPUT,
                    "a comma can only separate a function's arguments; write 1.5 for one and a "
                    "half, and 1500 with no separator");
    return FAIL(p->error, RAP_BAD_INPUT, "found \"%s\" where %s should follow", t->text, expected);
}

static rap_status expect(parser *p, const char *sign, const char *expected) {
    return token_is(&p->next, sign) ? advance(p) : refuse_token(p, expected);
}

static rap_status require_number(const parser *p, const term *t) {
    if (!t->choice)
        return RAP_OK;
    return FAIL(p->error, RAP_BAD_INPUT,
                "\"%s\" is not a number: a state or boundary may stand only alone or as a branch "
                "of ? :",
                t->choice);
}

static rap_status guard(parser *p, const term *t) {
    if (t->may_be_nan)
        enclose(p, t, NAN_GUARD "(", ")");
    return require_number(p, t);
}

/* Steps over the sign that leads into a nested part, and reads that part. */
static rap_status read_nested(parser *p, term_reader *read, term *t) {
    if (++p->depth > MAX_NESTING)
        return FAIL(p->error, RAP_BAD_INPUT,
                    "the formula is nested more than %d deep; name parts of it in [let]",
                    MAX_NESTING);
    TRY(advance(p));
    TRY(read(p, t));
    p->depth--;
    return RAP_OK;
}

static bool is_same_operand(const operand *a, const operand *b) {
    return a->name == b->name && a->number == b->number;
}

static rap_status read_operand(parser *p, term *t) {
    operand found = {.number = p->next.number};
    if (p->next.kind == TOKEN_NAME) {
        TRY(p->scope->look_up(p->scope->context, p->next.text, &found.meaning, p->error));
        found.name = found.meaning.name;
        t->choice = found.meaning.type == FORMULA_CHOICE ? found.name : NULL;
    }
    program *out = p->out;
    int index = 0;
    while (index < out->operand_count && !is_same_operand(&out->operands[index], &found))
        index++;
    if (index == out->operand_count) {
        operand *grown = realloc(out->operands, (size_t)(index + 1) * sizeof *grown);
        if (!grown)
            return FAIL(p->error, RAP_FAILED, "out of memory");
        out->operands = grown;
        out->operands[out->operand_count++] = found;
    }
    char code[32];
    (void)snprintf(code, sizeof code, "v%d%s", index, found.meaning.compute ? "()" : "");
    append(p, code);
    return advance(p);
}

static rap_status find_function(const parser *p, const function **found) {
    suggestion near = {.word = p->next.text};
    for (*found = functions; (*found)->name; ++*found) {
        if (strcmp((*found)->name, near.word) == 0)
            return RAP_OK;
        suggestion_offer(&near, (*found)->name);
    }
    if (strcmp(near.word, "if") == 0 || strcmp(near.word, "where") == 0)
        return FAIL(p->error, RAP_BAD_INPUT, "for %s(a, b, c) write a ? b : c", near.word);
    return FAIL(p->error, RAP_BAD_INPUT, "unknown function \"%s\"%s", near.word,
                near.hint[0] ? near.hint : "; to multiply, write * before the bracket");
}

static rap_status read_call(parser *p, term *t) {
    const function *f;
    TRY(find_function(p, &f));
    append(p, f->name);
    TRY(advance(p));
    int count = 0;
    do {
        term argument;
        append(p, count++ == 0 ? "(" : ",");
        TRY(read_nested(p, read_conditional, &argument));
        TRY(require_number(p, &argument));
    } while (token_is(&p->next, ","));
    append(p, ")");
    t->may_be_nan = true;
    TRY(expect(p, ")", "an operator or \")\""));
    if (f->of_one && count != 1)
        return FAIL(p->error, RAP_BAD_INPUT, "%s takes one argument, not %d", f->name, count);
    if (!f->of_one && (count < 2 || (f->of_two && count > 2)))
        return FAIL(p->error, RAP_BAD_INPUT, "%s takes two%s arguments, not %d", f->name,
                    f->of_many ? " or more" : "", count);
    return RAP_OK;
}

static rap_status read_primary(parser *p, term *t) {
    *t = (term){.start = p->length};
    if (p->next.kind == TOKEN_NUMBER || p->next.kind == TOKEN_NAME)
        return read_operand(p, t);
    if (p->next.kind == TOKEN_FUNCTION)
        return read_call(p, t);
    if (!token_is(&p->next, "("))
        return refuse_token(p, "a number or a name");
    TRY(read_nested(p, read_conditional, t));
    return expect(p, ")", "an operator or \")\"");
}

/* -a^b is -(a^b), and a^b^c is a^(b^c). */
static rap_status read_signed(parser *p, term *t) {
    if (token_is(&p->next, "-") || token_is(&p->next, "+")) {
        const bool negates = token_is(&p->next, "-");
        TRY(read_nested(p, read_signed, t));
        if (negates)
            enclose(p, t, "(-", ")");
        return require_number(p, t);
    }
    TRY(read_primary(p, t));
    if (!token_is(&p->next, "^"))
        return RAP_OK;
    term exponent;
    TRY(require_number(p, t));
    enclose(p, t, "(", "^");
    TRY(read_nested(p, read_signed, &exponent));
    append(p, ")");
    t->may_be_nan = true;
    return require_number(p, &exponent);
}

static rap_status read_chain(parser *p, term *t, const char *one, const char *other,
                             term_reader *read) {
    TRY(read(p, t));
    if (!token_is(&p->next, one) && !token_is(&p->next, other))
        return RAP_OK;
    TRY(require_number(p, t));
    while (token_is(&p->next, one) || token_is(&p->next, other)) {
        term right;
        append(p, p->next.text);
        TRY(advance(p));
        TRY(read(p, &right));
        TRY(require_number(p, &right));
    }
    enclose(p, t, "(", ")");
    t->may_be_nan = true;
    return RAP_OK;
}

static rap_status read_product(parser *p, term *t) {
    return read_chain(p, t, "*", "/", read_signed);
}

static rap_status read_sum(parser *p, term *t) {
    return read_chain(p, t, "+", "-", read_product);
}

static bool is_comparison(const token *t) {
    return t->kind == TOKEN_SIGN && (strchr("<>=", t->text[0]) || token_is(t, "!="));
}

static rap_status read_comparison(parser *p, term *t) {
    TRY(read_sum(p, t));
    if (!is_comparison(&p->next))
        return RAP_OK;
    term right;
    TRY(guard(p, t));
    enclose(p, t, "(", p->next.text);
    TRY(advance(p));
    TRY(read_sum(p, &right));
    TRY(guard(p, &right));
    append(p, ")");
    t->may_be_nan = false;
    if (is_comparison(&p->next))
        return FAIL(p->error, RAP_BAD_INPUT,
                    "comparisons cannot be chained; for 0 < x < 1 write 0 < x && x < 1");
    return RAP_OK;
}

/* As in Python, `not a < b` negates the comparison. */
static rap_status read_negation(parser *p, term *t) {
    if (!token_is(&p->next, "!"))
        return read_comparison(p, t);
    TRY(read_nested(p, read_negation, t));
    TRY(guard(p, t));
    enclose(p, t, "(", "?0:1)");
    t->may_be_nan = false;
    return RAP_OK;
}

/* && and || become ? :, the one operator of which muParser skips the side that is not needed. */
static rap_status read_logic(parser *p, term *t, const char *sign, term_reader *read) {
    const bool is_and = sign[0] == '&';
    TRY(read(p, t));
    while (token_is(&p->next, sign)) {
        term right;
        TRY(guard(p, t));
        enclose(p, t, "(", is_and ? "?" : "?1:");
        TRY(advance(p));
        TRY(read(p, &right));
        TRY(guard(p, &right));
        append(p, is_and ? "!=0:0)" : "!=0)");
        t->may_be_nan = false;
    }
    return RAP_OK;
}

static rap_status read_conjunction(parser *p, term *t) {
    return read_logic(p, t, "&&", read_negation);
}

static rap_status read_conditional(parser *p, term *t) {
    TRY(read_logic(p, t, "||", read_conjunction));
    if (!token_is(&p->next, "?"))
        return RAP_OK;
    term yes, no;
    TRY(guard(p, t));
    enclose(p, t, "(", "?");
    TRY(read_nested(p, read_conditional, &yes));
    if (!token_is(&p->next, ":"))
        return refuse_token(p, "an operator or the \":\" of ? :");
    append(p, ":");
    TRY(read_nested(p, read_conditional, &no));
    append(p, ")");
    if (!yes.choice != !no.choice)
        return FAIL(p->error, RAP_BAD_INPUT, "one branch of ? : is \"%s\" and the other a number",
                    yes.choice ? yes.choice : no.choice);
    t->choice = yes.choice;
    t->may_be_nan = yes.may_be_nan || no.may_be_nan;
    return RAP_OK;
}

rap_status program_translate(const char *text, formula_type type, const formula_scope *scope,
                             program *result, rap_error *error) {
    *result = (program){.code = calloc(CODE_SIZE, 1)};
    if (!result->code)
        return FAIL(error, RAP_FAILED, "out of memory");
    parser p = {.cursor = text, .scope = scope, .out = result, .error = error};
    term whole;
    TRY(advance(&p));
    TRY(read_conditional(&p, &whole));
    if (token_is(&p.next, ")"))
        return FAIL(error, RAP_BAD_INPUT, "a \")\" has no \"(\" before it");
    if (p.next.kind != TOKEN_END)
        return refuse_token(&p, "an operator such as *");
    if (p.length >= CODE_SIZE)
        return FAIL(error, RAP_BAD_INPUT, "the formula is too long; name parts of it in [let]");
    if (type == FORMULA_NUMBER)
        return require_number(&p, &whole);
    if (!whole.choice)
        return FAIL(error, RAP_BAD_INPUT, "this gives a number where a state is needed");
    return RAP_OK;
}

void program_free(program *p) {
    free(p->code);
    free(p->operands);
}
