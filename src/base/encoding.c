/* From the bytes of a file to UTF-8, and which of that can be shown. */
#include "base/text.h"

#include <stdint.h>
#include <stdlib.h>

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
    static const encoding wide[] = {{.width = 4},
                                    {.width = 4, .big_endian = true},
                                    {.width = 2},
                                    {.width = 2, .big_endian = true}};
    for (size_t k = 0; k < sizeof wide / sizeof wide[0]; k++) {
        if (size == 0 || size % wide[k].width != 0)
            continue;
        const uint32_t first = unit_at(bytes, wide[k]);
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
            return wide[k];
    }
    return (encoding){.width = 1};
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
        if (code == '\f' || code == '\v')
            *out++ = ' ';
        else if (code == '\r' || (code == '\n' && previous != '\r'))
            *out++ = '\n';
        else if (code != '\n' && e.width == 1)
            *out++ = (char)code;
        else if (code != '\n')
            out = put_utf8(out, code);
        previous = code;
    }
    *text = start;
    return RAP_OK;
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
