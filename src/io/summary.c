#include "io/folder.h"
#include "io/record.h"
#include "io/text_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The length of the UTF-8 character of two bytes or more at `text`, or 0 if there is none. The
 * bounds on the second byte leave out overlong forms, surrogates and all past U+10FFFF. */
static int character_length(const unsigned char *text) {
    const int lead = text[0];
    const int low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    const int high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (lead < 0xc2 || lead > 0xf4 || text[1] < low || text[1] > high)
        return 0;
    const int length = 2 + (lead >= 0xe0) + (lead >= 0xf0);
    for (int k = 2; k < length; k++)
        if ((text[k] & 0xc0) != 0x80)
            return 0;
    return length;
}

/* A path need not be UTF-8, but JSON must be: a stray byte is taken as Latin-1. */
static void print_text(text_file *out, const char *text) {
    text_file_print(out, "\"");
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const int length = character_length(at);
        if (length)
            text_file_print(out, "%.*s", length, (const char *)at);
        else if (*at < 0x20 || *at > 0x7e)
            text_file_print(out, "\\u%04x", *at);
        else
            text_file_print(out, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
        at += length ? length : 1;
    }
    text_file_print(out, "\"");
}

static void print_member(text_file *out, const item *i) {
    text_file_print(out, "\"%s\": ", i->name);
    if (i->type == ITEM_TEXT)
        print_text(out, i->text);
    else if (i->type == ITEM_COUNT)
        text_file_print(out, "%" PRId64, i->count);
    else if (i->type == ITEM_NUMBER && isfinite(i->number))
        text_file_print(out, "%.17g", i->number);
    else
        text_file_print(out, "%s", i->type == ITEM_GROUP ? "{" : "null");
}

rap_status summary_write(const char *folder, const item *items, rap_error *error) {
    text_file out;
    TRY(text_file_begin(&out, error));
    text_file_print(&out, "{\n");
    for (const item *i = items; i->name; i++) {
        text_file_print(&out, "  ");
        print_member(&out, i);
        for (const item *inner = i->group; i->type == ITEM_GROUP && inner->name; inner++) {
            text_file_print(&out, "\n    ");
            print_member(&out, inner);
            text_file_print(&out, "%s", inner[1].name ? "," : "\n  }");
        }
        text_file_print(&out, "%s", i[1].name ? ",\n" : "\n}\n");
    }
    const path file = folder_path(folder, FILE_SUMMARY, 0);
    return text_file_replace(&out, file.text, error);
}

/* Quotes inside a string are escaped, so a key in quotes with its colon is never part of one. */
static const char *value_of(const char *json, const char *key) {
    const char *at = strstr(json, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), " \"") : NULL;
}

bool summary_read(const char *folder, summary_outcome *outcome) {
    const path file = folder_path(folder, FILE_SUMMARY, 0);
    FILE *stream = fopen(file.text, "re");
    if (!stream)
        return false;
    char json[1024] = ""; /* these keys come first */
    json[fread(json, 1, sizeof json - 1, stream)] = '\0';
    (void)fclose(stream);
    const char *status = value_of(json, "\"status\":");
    const char *time = value_of(json, "\"time\":");
    const char *steps = value_of(json, "\"steps\":");
    const locale_t plain = status && time && steps ? newlocale(LC_ALL_MASK, "C", NULL) : NULL;
    if (!plain)
        return false;
    (void)snprintf(outcome->status, sizeof outcome->status, "%.*s", (int)strcspn(status, "\""),
                   status);
    outcome->time = strtod_l(time, NULL, plain);
    outcome->steps = strtoll(steps, NULL, 10);
    freelocale(plain);
    return true;
}
