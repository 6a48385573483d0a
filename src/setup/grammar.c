/* Checks a formula and compiles it, by recursive descent. */
#include "setup/formula.h"

#include "base/text.h"
#include "setup/suggest.h"
#include "setup/tokens.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *cursor;
    token next;
    int depth;
    const formula_scope *scope;
    formula *out;
    int height, greatest_height; /* of the stack */
    rap_error *error;
} parser;

/* A part of the formula. */
typedef struct {
    const char *choice; /* a state or boundary that it can yield; NULL for a number */
} term;

typedef rap_status term_reader(parser *p, term *t);
static term_reader read_conditional, read_signed;

/* The instruction puts one value in the place of those that it takes. */
static void emit(parser *p, int takes, instruction i) {
    i.slot = p->height - takes;
    p->out->code[p->out->length++] = i;
    p->height = i.slot + 1;
    if (p->height > p->greatest_height)
        p->greatest_height = p->height;
}

static void emit_number(parser *p, double number) {
    emit(p, 0, (instruction){.what = DO_NUMBER, .number = number});
}

static void emit_call(parser *p, const function *f) {
    emit(p, function_is_unary(f) ? 1 : 2, (instruction){.what = DO_CALL, .function = f});
}

static void emit_against_zero(parser *p, const char *comparison) {
    emit_number(p, 0);
    emit_call(p, function_find(operators, comparison));
}

/* Each of the three parts of a conditional takes the one before it. */
static instruction *emit_then(parser *p) {
    emit(p, 1, (instruction){.what = DO_THEN});
    return &p->out->code[p->out->length - 1];
}

static instruction *emit_else(parser *p, instruction *then) {
    instruction *own = &p->out->code[p->out->length++];
    *own = (instruction){.what = DO_ELSE, .slot = then->slot};
    then->skip = (int)(own - then) - 1;
    return own;
}

static void emit_end(parser *p, instruction *otherwise) {
    otherwise->skip = (int)(&p->out->code[p->out->length] - otherwise) - 1;
    emit(p, 3, (instruction){.what = DO_END});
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

static rap_status read_nested_number(parser *p, term_reader *read, term *t) {
    TRY(read_nested(p, read, t));
    return require_number(p, t);
}

/* Steps over an operator, and reads what stands to its right. Both sides must be numbers. */
static rap_status read_right(parser *p, term_reader *read, term *t) {
    TRY(require_number(p, t));
    TRY(advance(p));
    TRY(read(p, t));
    return require_number(p, t);
}

static rap_status read_name(parser *p, term *t) {
    meaning found;
    TRY(p->scope->look_up(p->scope->context, p->next.text, &found, p->error));
    t->choice = found.type == FORMULA_CHOICE ? found.name : NULL;
    emit(p, 0, (instruction){.what = DO_NAME, .meaning = found});
    return advance(p);
}

/* Functions of other languages are no misspelling of ours, however alike the names. */
static rap_status refuse_function(const parser *p) {
    static const char *const others[][2] = {
        {"if where", "write a ? b : c"},
        {"rand randn ran rnd noise", "random(seed) is uniform from 0 to 1"},
        {"integral largest least probe", "it can only be the whole of a line of [history]"},
        {"step heaviside", "write a comparison such as (x > 0), which gives 1 or 0"},
        {"arcsin arccos arctan arctan2 arcsinh arccosh arctanh", "write a for arc, as in atan"},
        {"cot sec csc coth sech csch acot asec acsc sinc erfc expm1 exp2 exp10 log1p cbrt sind "
         "cosd tand fmod",
         "write it with the functions that the manual lists"}};
    suggestion near = {.word = p->next.text};
    for (const function *f = functions; f->name; f++)
        suggestion_offer(&near, f->name);
    meaning found;
    const char *advice = NULL;
    for (size_t k = 0; k < sizeof others / sizeof others[0]; k++)
        if (word_is_among(near.word, others[k][0]))
            advice = others[k][1];
    if (p->scope->look_up(p->scope->context, near.word, &found, NULL) == RAP_OK)
        advice = "to multiply, write * before the bracket";
    return FAIL(p->error, RAP_BAD_INPUT, "unknown function \"%s\"%s%s", near.word,
                advice ? "; " : "", advice ? advice : near.hint);
}

/* A table's column, or random. */
static rap_status read_own_call(parser *p, term *t) {
    meaning found = {.function = NULL};
    if (p->scope->look_up_function)
        TRY(p->scope->look_up_function(p->scope->context, p->next.text, &found, p->error));
    if (!found.function)
        return refuse_function(p);
    const token name = p->next;
    TRY(advance(p));
    TRY(read_nested_number(p, read_conditional, t));
    if (token_is(&p->next, ","))
        return FAIL(p->error, RAP_BAD_INPUT, "%s takes one argument", name.text);
    if (!function_is_unary(found.function))
        emit(p, 0, (instruction){.what = DO_NAME, .meaning = found});
    emit_call(p, found.function);
    return expect(p, ")", "an operator or \")\"");
}

static rap_status read_call(parser *p, term *t) {
    const function *f = function_find(functions, p->next.text);
    if (!f)
        return read_own_call(p, t);
    TRY(advance(p));
    int count = 0;
    do {
        TRY(read_nested_number(p, read_conditional, t));
        if (++count > 1 || f->of_one)
            emit_call(p, f);
    } while (token_is(&p->next, ","));
    TRY(expect(p, ")", "an operator or \")\""));
    if (f->of_one && count != 1)
        return FAIL(p->error, RAP_BAD_INPUT, "%s takes one argument, not %d", f->name, count);
    if (!f->of_one && (count < 2 || (!f->takes_more && count > 2)))
        return FAIL(p->error, RAP_BAD_INPUT, "%s takes two%s arguments, not %d", f->name,
                    f->takes_more ? " or more" : "", count);
    return RAP_OK;
}

static rap_status read_primary(parser *p, term *t) {
    t->choice = NULL;
    if (p->next.kind == TOKEN_NUMBER) {
        emit_number(p, p->next.number);
        return advance(p);
    }
    if (p->next.kind != TOKEN_SIGN && p->next.kind != TOKEN_END)
        return p->next.kind == TOKEN_NAME ? read_name(p, t) : read_call(p, t);
    if (!token_is(&p->next, "("))
        return refuse_token(p, "a number or a name");
    TRY(read_nested(p, read_conditional, t));
    return expect(p, ")", "an operator or \")\"");
}

/* -a^b is -(a^b), and a^b^c is a^(b^c). */
static rap_status read_signed(parser *p, term *t) {
    if (token_is(&p->next, "+"))
        return read_nested_number(p, read_signed, t);
    const bool negates = token_is(&p->next, "-");
    if (!negates) {
        TRY(read_primary(p, t));
        if (!token_is(&p->next, "^"))
            return RAP_OK;
        TRY(require_number(p, t));
    }
    TRY(read_nested_number(p, read_signed, t));
    emit_call(p, negates ? &negation : function_find(functions, "pow"));
    return RAP_OK;
}

static rap_status read_chain(parser *p, term *t, const char *signs, term_reader *read) {
    TRY(read(p, t));
    while (word_is_among(p->next.text, signs)) {
        const function *operation = function_find(operators, p->next.text);
        TRY(read_right(p, read, t));
        emit_call(p, operation);
        if (operation->is_comparison && word_is_among(p->next.text, signs))
            return FAIL(p->error, RAP_BAD_INPUT,
                        "comparisons cannot be chained; for 0 < x < 1 write 0 < x && x < 1");
    }
    return RAP_OK;
}

static rap_status read_product(parser *p, term *t) {
    return read_chain(p, t, "* /", read_signed);
}

static rap_status read_sum(parser *p, term *t) {
    return read_chain(p, t, "+ -", read_product);
}

/* As in Python, `not a < b` negates the comparison. */
static rap_status read_negation(parser *p, term *t) {
    if (!token_is(&p->next, "!"))
        return read_chain(p, t, "< <= > >= == !=", read_sum);
    TRY(read_nested_number(p, read_negation, t));
    emit_against_zero(p, "==");
    return RAP_OK;
}

static rap_status read_conjunction(parser *p, term *t) {
    TRY(read_negation(p, t));
    while (token_is(&p->next, "&&")) { /* a ? b != 0 : 0 */
        instruction *then = emit_then(p);
        TRY(read_right(p, read_negation, t));
        emit_against_zero(p, "!=");
        instruction *otherwise = emit_else(p, then);
        emit_number(p, 0);
        emit_end(p, otherwise);
    }
    return RAP_OK;
}

static rap_status read_conditional(parser *p, term *t) {
    TRY(read_conjunction(p, t));
    while (token_is(&p->next, "||")) { /* a ? 1 : b != 0 */
        instruction *then = emit_then(p);
        emit_number(p, 1);
        instruction *otherwise = emit_else(p, then);
        TRY(read_right(p, read_conjunction, t));
        emit_against_zero(p, "!=");
        emit_end(p, otherwise);
    }
    if (!token_is(&p->next, "?"))
        return RAP_OK;
    TRY(require_number(p, t));
    instruction *then = emit_then(p);
    TRY(read_nested(p, read_conditional, t));
    if (!token_is(&p->next, ":"))
        return refuse_token(p, "an operator or the \":\" of ? :");
    instruction *otherwise = emit_else(p, then);
    term no;
    TRY(read_nested(p, read_conditional, &no));
    emit_end(p, otherwise);
    if (!t->choice != !no.choice)
        return FAIL(p->error, RAP_BAD_INPUT, "one branch of ? : is \"%s\" and the other a number",
                    t->choice ? t->choice : no.choice);
    return RAP_OK;
}

static rap_status compile(parser *p, formula_type type) {
    /* && and || make the most instructions of a character: six of two. */
    p->out->code = malloc((3 * strlen(p->cursor) + 1) * sizeof(instruction));
    if (!p->out->code)
        return FAIL(p->error, RAP_FAILED, "out of memory");
    term whole;
    TRY(advance(p));
    TRY(read_conditional(p, &whole));
    if (token_is(&p->next, ")"))
        return FAIL(p->error, RAP_BAD_INPUT, "a \")\" has no \"(\" before it");
    if (p->next.kind != TOKEN_END)
        return refuse_token(p, "an operator such as *");
    if (type == FORMULA_NUMBER)
        TRY(require_number(p, &whole));
    else if (!whole.choice)
        return FAIL(p->error, RAP_BAD_INPUT, "this gives a number where a state is needed");
    p->out->stack = calloc((size_t)p->greatest_height, sizeof(stack_slot));
    return p->out->stack ? RAP_OK : FAIL(p->error, RAP_FAILED, "out of memory");
}

rap_status formula_compile(const char *text, formula_type type, const formula_scope *scope,
                           formula **result, rap_error *error) {
    parser p = {.cursor = text, .scope = scope, .error = error, .greatest_height = 1};
    p.out = calloc(1, sizeof *p.out);
    const rap_status status = p.out ? compile(&p, type) : FAIL(error, RAP_FAILED, "out of memory");
    if (status == RAP_OK)
        *result = p.out;
    else
        formula_free(p.out);
    return status;
}

void formula_free(formula *f) {
    if (!f)
        return;
    free(f->code);
    free(f->stack);
    free(f);
}
