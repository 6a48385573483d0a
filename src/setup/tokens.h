/* A formula split into numbers, names and signs. */
#ifndef RAP_SETUP_TOKENS_H
#define RAP_SETUP_TOKENS_H

#include "base/error.h"
#include "setup/bounds.h"

#include <stdbool.h>

typedef enum { TOKEN_END, TOKEN_NUMBER, TOKEN_NAME, TOKEN_FUNCTION, TOKEN_SIGN } token_kind;

typedef struct {
    token_kind kind;
    double number;
    char text[NAME_SIZE]; /* in its standard spelling: ^ for **, && for and, 0.001 for 1d-3 */
} token;

/* Reads the token at *cursor of plain text (see base/text.h), and moves past it. */
rap_status token_next(const char **cursor, token *t, rap_error *error);

bool token_is(const token *t, const char *sign);

/* The formula with standard spelling and spacing, which the caller frees. */
rap_status tokens_respell(const char *text, char **respelled, rap_error *error);

/* Ends the first item of a list, at a comma outside brackets, and returns the rest; else NULL. */
char *tokens_cut_item(char *list);

#endif
