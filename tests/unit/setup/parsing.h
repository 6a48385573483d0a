/* Setups made from text, for the tests. Each call frees the setup before the last. */
#ifndef RAP_TESTS_PARSING_H
#define RAP_TESTS_PARSING_H

#include "check.h"
#include "setup/setup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Four lines, and then three more that make a whole setup. */
#define FRAME "[mesh]\nnx = 8\n[time]\nend = 1\n"
#define BASE FRAME "[initial]\nrho = 1\np = 1\n"

/* The first argument is the text of a file test.ini or, if it has no [, the name of a shipped
 * setup. The others are overrides. */
#define WORDS(...) WORD_LIST(__VA_ARGS__, NULL)
#define WORD_LIST(first, ...) ((const char *const[]){(first), __VA_ARGS__})
#define ACCEPT(...) accept_setup(WORDS(__VA_ARGS__))
#define REFUSAL(...) refusal_of(WORDS(__VA_ARGS__))

const setup *accept_setup(const char *const *words);
const setup *accept_bytes(const char *bytes, size_t size);
/* The message. */
const char *refusal_of(const char *const *words);
const char *refusal_of_bytes(const char *bytes, size_t size);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);
int count_lines(const char *text);

/* A row of one point. */
#define AT(x, y, t) (&(point_row){.count = 1, .at = {{x}, {y}}, .time = (t)})

point_state initial_at(const setup *s, double x, double y);
/* The message of an initial state that must be refused there. */
const char *initial_refusal(const setup *s, double x, double y);

/* Of a formula at x = 2, y = 3; it stands on line 11. */
double value_of(const char *formula);
const char *formula_refusal(const char *formula);

/* `head`, `count` times `middle`, and `tail`; lasts until the next call. In `middle`, each %1$d
 * stands for the repeat's number and each %2$d for the next. */
const char *repeated(const char *head, const char *middle, int count, const char *tail);

#endif
