#include "setup/formula.h"

#include "setup/functions.h"
#include "setup/grammar.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct formula {
    program program;
    muParserHandle_t parser; /* NULL for a lone number or name */
    bool compared_nan;
    bool is_rehearsal; /* names are not computed */
    struct call {
        const formula *caller;
        const meaning *callee;
    } * calls;
};

static double guard_nan(void *context, double value) {
    formula *f = context;
    f->compared_nan |= isnan(value) != 0;
    return value;
}

static double call_name(void *context) {
    const struct call *c = context;
    return c->caller->is_rehearsal ? 1 : c->callee->compute(c->callee->context);
}

static void define_functions(formula *f) {
    mupClearFun(f->parser);
    mupDefineFunUserData1(f->parser, NAN_GUARD, guard_nan, f, false);
    for (const function *g = functions; g->name; g++) {
        if (!strstr(f->program.code, g->name))
            continue;
        if (g->of_one)
            mupDefineFun1(f->parser, g->name, g->of_one, false);
        else if (g->of_two)
            mupDefineFun2(f->parser, g->name, g->of_two, false);
        else
            mupDefineMultFun(f->parser, g->name, g->of_many, false);
    }
}

static void define_operands(formula *f) {
    for (int k = 0; k < f->program.operand_count; k++) {
        operand *o = &f->program.operands[k];
        char name[16];
        (void)snprintf(name, sizeof name, "v%d", k);
        f->calls[k] = (struct call){f, &o->meaning};
        if (o->meaning.compute)
            mupDefineFunUserData0(f->parser, name, call_name, &f->calls[k], false);
        else
            mupDefineVar(f->parser, name, o->name ? o->meaning.address : &o->number);
    }
}

static rap_status start_parser(formula *f, rap_error *error) {
    if (strcmp(f->program.code, "v0") == 0 || strcmp(f->program.code, "v0()") == 0)
        return RAP_OK;
    f->calls = calloc((size_t)f->program.operand_count, sizeof *f->calls);
    f->parser = mupCreate(muBASETYPE_FLOAT);
    if (!f->calls || !f->parser)
        return FAIL(error, RAP_FAILED, "out of memory");
    define_functions(f);
    define_operands(f);
    mupSetExpr(f->parser, f->program.code);
    /* muParser compiles, and finds errors, at the first evaluation. */
    f->is_rehearsal = true;
    (void)mupEval(f->parser);
    f->is_rehearsal = false;
    if (mupError(f->parser))
        return FAIL(error, RAP_BAD_INPUT, "muParser refuses the formula with its error %d",
                    mupGetErrorCode(f->parser));
    return RAP_OK;
}

rap_status formula_compile(const char *text, formula_type type, const formula_scope *scope,
                           formula **result, rap_error *error) {
    formula *f = calloc(1, sizeof *f);
    if (!f)
        return FAIL(error, RAP_FAILED, "out of memory");
    rap_status status = program_translate(text, type, scope, &f->program, error);
    if (status == RAP_OK)
        status = start_parser(f, error);
    if (status == RAP_OK)
        *result = f;
    else
        formula_free(f);
    return status;
}

void formula_free(formula *f) {
    if (!f)
        return;
    if (f->parser)
        mupRelease(f->parser);
    program_free(&f->program);
    free(f->calls);
    free(f);
}

double formula_evaluate(formula *f) {
    if (f->parser) {
        f->compared_nan = false;
        const double value = mupEval(f->parser);
        return f->compared_nan ? NAN : value;
    }
    const operand *o = f->program.operands;
    if (o->meaning.compute)
        return o->meaning.compute(o->meaning.context);
    return o->name ? *o->meaning.address : o->number;
}

bool formula_equals(const formula *a, const formula *b) {
    if (strcmp(a->program.code, b->program.code) != 0)
        return false;
    for (int k = 0; k < a->program.operand_count; k++) {
        const operand *x = &a->program.operands[k], *y = &b->program.operands[k];
        if (!x->name != !y->name || x->number != y->number ||
            (x->name && strcmp(x->name, y->name) != 0))
            return false;
    }
    return true;
}
