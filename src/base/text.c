/* Blanks, quotes and typeset signs. */
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_append(char *text, size_t size, const char *format, ...) {
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + length, size - length, format, arguments);
    va_end(arguments);
}

bool word_is_among(const char *word, const char *list) {
    const size_t length = strlen(word);
    for (const char *at = list; length > 0 && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* No replacement is longer than what it replaces. */
static const struct {
    const char *typeset, *plain;
} replacements[] = {
    {"\u2212", "-"}, {"\u2010", "-"},  {"\u2011", "-"},  {"\u2012", "-"},  {"\u2013", "-"},
    {"\u2014", "-"}, {"\u00a0", " "},  {"\u2002", " "},  {"\u2003", " "},  {"\u2009", " "},
    {"\u202f", " "}, {"\u3000", " "},  {"\u200b", ""},   {"\ufeff", ""},   {"\u00d7", "*"},
    {"\u00b7", "*"}, {"\u22c5", "*"},  {"\u2217", "*"},  {"\u2215", "/"},  {"\u2044", "/"},
    {"\u00f7", "/"}, {"\u2264", "<="}, {"\u2265", ">="}, {"\u2260", "!="}, {"\u03c0", "pi"},
};

/* Writes the plain form of the character at *in, and moves past it. */
static char *put_plain(char *out, const char **in) {
    const char c = **in;
    const size_t count = (c & 0x80) ? sizeof replacements / sizeof replacements[0] : 0;
    for (size_t k = 0; k < count; k++)
        if (starts_with(*in, replacements[k].typeset)) {
            *in += strlen(replacements[k].typeset);
            for (const char *plain = replacements[k].plain; *plain; plain++)
                *out++ = *plain;
            return out;
        }
    ++*in;
    *out = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    return out + 1;
}

void text_make_plain(char *text) {
    char *out = text;
    for (const char *in = text; *in;)
        out = put_plain(out, &in);
    *out = '\0';
    const char *trimmed = text_trim(text);
    memmove(text, trimmed, strlen(trimmed) + 1);
}

/* Editors and web pages leave no-break spaces and byte-order marks where they cannot be seen. */
static size_t blank_length(const char *text) {
    if (starts_with(text, "\u00a0"))
        return 2;
    return starts_with(text, "\ufeff") ? 3 : is_blank(*text);
}

char *text_trim(char *text) {
    while (blank_length(text) > 0)
        text += blank_length(text);
    char *end = text;
    for (char *at = text; *at;)
        if (blank_length(at) > 0)
            at += blank_length(at);
        else
            end = ++at;
    *end = '\0';
    return text;
}

typedef struct {
    const char *open, *close;
} quotes;

static const quotes *opening_quote(const char *text) {
    static const quotes pairs[] = {
        {"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};
    for (size_t k = 0; k < sizeof pairs / sizeof pairs[0]; k++)
        if (starts_with(text, pairs[k].open))
            return &pairs[k];
    return NULL;
}

const char *text_skip_quoted(const char *text) {
    const quotes *pair = opening_quote(text);
    if (!pair)
        return text;
    const size_t width = strlen(pair->close);
    const char *close = strstr(text + width, pair->close);
    while (close && starts_with(close + width, pair->close))
        close = strstr(close + 2 * width, pair->close);
    return close ? close + width : NULL;
}

void text_unquote(char *text) {
    const quotes *pair = opening_quote(text);
    const char *end = text_skip_quoted(text);
    if (!pair || !end || *end)
        return;
    const size_t width = strlen(pair->close);
    char *out = text;
    for (const char *in = text + width; in < end - width;) {
        if (starts_with(in, pair->close))
            in += width;
        *out++ = *in++;
    }
    *out = '\0';
}
