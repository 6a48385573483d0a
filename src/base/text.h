/* Characters and numbers as people save and type them. Nothing here depends on the locale. */
#ifndef RAP_BASE_TEXT_H
#define RAP_BASE_TEXT_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Of text that has been through text_make_plain. */
static inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || c == '_';
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

/* Turns UTF-8, UTF-16 or UTF-32 with any line ends into a string with \n, which the caller frees.
 * Bytes of a legacy code page pass through. Refuses binary data. */
rap_status text_decode(const char *bytes, size_t size, char **text, rap_error *error);

/* Adds to a string in a buffer of the given size, as much as fits. */
void text_append(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The list has spaces between its words. */
bool word_is_among(const char *word, const char *list);

/* Whether the text is UTF-8 without control characters other than tabs. */
bool text_is_printable(const char *text);
/* Puts ? for each byte that keeps it from being so. */
void text_make_printable(char *text);

/* In place: lower case, ASCII for typeset minus signs, spaces and operators, and trimmed. */
void text_make_plain(char *text);
/* In place. Returns the first character that is not blank. */
char *text_trim(char *text);

/* If the text opens with a quote, returns what follows the closing one, and else the text itself;
 * NULL if the quote is left open. A doubled quote stands for itself. */
const char *text_skip_quoted(const char *text);
/* In place. Takes off quotes that enclose the whole text. */
void text_unquote(char *text);

/* Reads an unsigned decimal number with an e or d exponent. Returns its length, 0 if there is none.
 * The value is NaN if a double cannot hold it. */
size_t number_read(const char *text, double *value);

typedef struct {
    char digits[32];
} number_text;

/* The fewest digits, from 15 on, that read back as the same double. */
number_text number_write(double value);
/* Six digits, for messages. */
number_text number_round(double value);

#endif
