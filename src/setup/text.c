#include "setup/text.h"

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t width; /* bytes in a code unit */
    bool big_endian;
} encoding;

static uint32_t unit_at(const unsigned char *bytes, encoding e) {
    uint32_t unit = 0;
    for (size_t k = 0; k < e.width; k++)
        unit = unit << 8 | bytes[e.big_endian ? k : e.width - 1 - k];
    return unit;
}

enum { BYTE_ORDER_MARK = 0xfeff, END_OF_DOS_FILE = 0x1a };

/* A wide file opens with a byte-order mark, or with an ASCII character padded by zeros. */
static encoding detect_encoding(const unsigned char *bytes, size_t size) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t k = 0; k < sizeof wide / sizeof wide[0]; k++) {
        if (size == 0 || size % wide[k].width != 0)
            continue;
        const uint32_t first = unit_at(bytes, wide[k]);
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
            return wide[k];
    }
    return (encoding){1, false};
}

static char *put_utf8(char *out, uint32_t code) {
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> (6 * more));
    for (int k = more - 1; k >= 0; k--)
        *out++ = (char)(0x80 | (code >> (6 * k) & 0x3f));
    return out;
}

/* Reads a character, joining a UTF-16 surrogate pair. */
static uint32_t next_code(const unsigned char **at, const unsigned char *end, encoding e) {
    const uint32_t unit = unit_at(*at, e);
    *at += e.width;
    if (e.width != 2 || unit >> 10 != 0x36 || *at == end || unit_at(*at, e) >> 10 != 0x37)
        return unit;
    const uint32_t low = unit_at(*at, e);
    *at += e.width;
    return 0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff));
}

rap_status text_decode(const char *bytes, size_t size, char **text, rap_error *error) {
    const unsigned char *at = (const unsigned char *)bytes, *end = at + size;
    const encoding e = detect_encoding(at, size);
    char *start = calloc(2 * size + 1, 1), *out = start;
    if (!start)
        return FAIL(error, RAP_FAILED, "out of memory");
    for (uint32_t previous = 0; at < end;) {
        const uint32_t code = next_code(&at, end, e);
        if (code == END_OF_DOS_FILE && at == end)
            break;
        if (code < '\t' || (code > '\r' && code < ' ' && code != '\033') || code > 0x10ffff) {
            free(start);
            return FAIL(error, RAP_BAD_INPUT, "this is a binary file, not the text of a setup");
        }
        if (code == '\r' || code == '\f' || (code == '\n' && previous != '\r'))
            *out++ = code == '\f' ? ' ' : '\n';
        else if (code != '\n' && e.width == 1)
            *out++ = (char)code;
        else if (code != '\n')
            out = put_utf8(out, code);
        previous = code;
    }
    *text = start;
    return RAP_OK;
}

void text_append(char *text, size_t size, const char *format, ...) {
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + length, size - length, format, arguments);
    va_end(arguments);
}

/* The bytes of the printable character that opens the text; 0 if there is none. */
static int printable_length(const char *text) {
    static const uint32_t least[] = {0, 0xa0, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return (bytes[0] >= ' ' && bytes[0] < 0x7f) || bytes[0] == '\t';
    const int more = 1 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x3fU >> more);
    for (int k = 1; k <= more; k++) {
        if (bytes[k] >> 6 != 2)
            return 0;
        code = code << 6 | (bytes[k] & 0x3fU);
    }
    const bool surrogate = code >> 11 == 0x1b;
    return code >= least[more] && code <= 0x10ffff && !surrogate ? more + 1 : 0;
}

bool text_is_printable(const char *text) {
    while (printable_length(text) > 0)
        text += printable_length(text);
    return *text == '\0';
}

void text_make_printable(char *text) {
    for (; *text; text += printable_length(text))
        if (printable_length(text) == 0)
            *text = '?';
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

/* The host program may have set a locale whose decimal sign is a comma. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    const locale_t own = uselocale(previous);
    if (own != previous)
        freelocale(own);
}

static size_t count_digits(const char *text) {
    return strspn(text, "0123456789");
}

size_t number_read(const char *text, double *value) {
    size_t mantissa = count_digits(text);
    if (text[mantissa] == '.' && (mantissa > 0 || is_digit(text[1])))
        mantissa += 1 + count_digits(text + mantissa + 1);
    if (mantissa == 0)
        return 0;
    size_t length = mantissa;
    if (text[length] == 'e' || text[length] == 'd') {
        const size_t digits = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
        if (is_digit(text[digits]))
            length = digits + count_digits(text + digits);
    }
    *value = NAN;
    char *copy = strndup(text, length);
    if (!copy)
        return length;
    if (length > mantissa)
        copy[mantissa] = 'e';
    const locale_t previous = enter_c_locale();
    const double read = strtod(copy, NULL);
    leave_c_locale(previous);
    if (isfinite(read) && (read != 0 || strspn(copy, "0.") == mantissa))
        *value = read;
    free(copy);
    return length;
}

static number_text write_digits(double value, int fewest, int most) {
    number_text text = {""};
    const locale_t previous = enter_c_locale();
    for (int digits = fewest; digits <= most; digits++) {
        (void)snprintf(text.digits, sizeof text.digits, "%.*g", digits, value);
        if (strtod(text.digits, NULL) == value)
            break;
    }
    leave_c_locale(previous);
    return text;
}

number_text number_write(double value) {
    return write_digits(value, 15, 17);
}

number_text number_round(double value) {
    return write_digits(value, 6, 6);
}
