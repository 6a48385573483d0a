#include "io/folder.h"
#include "io/record.h"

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
static void print_text(draft *d, const char *text) {
    draft_print(d, "\"");
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const int length = character_length(at);
        if (length)
            draft_print(d, "%.*s", length, (const char *)at);
        else if (*at < 0x20 || *at > 0x7e)
            draft_print(d, "\\u%04x", *at);
        else
            draft_print(d, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
        at += length ? length : 1;
    }
    draft_print(d, "\"");
}

static void print_member(draft *d, const item *i) {
    draft_print(d, "\"%s\": ", i->name);
    if (i->type == ITEM_TEXT)
        print_text(d, i->text);
    else if (i->type == ITEM_COUNT)
        draft_print(d, "%" PRId64, i->count);
    else if (i->type == ITEM_NUMBER && isfinite(i->number))
        draft_print(d, "%.17g", i->number);
    else
        draft_print(d, "%s", i->type == ITEM_GROUP ? "{" : "null");
}

rap_status summary_write(const char *folder, const item *items, rap_error *error) {
    draft d;
    TRY(draft_begin(&d, error));
    draft_print(&d, "{\n");
    for (const item *i = items; i->name; i++) {
        draft_print(&d, "  ");
        print_member(&d, i);
        for (const item *inner = i->group; i->type == ITEM_GROUP && inner->name; inner++) {
            draft_print(&d, "\n    ");
            print_member(&d, inner);
            draft_print(&d, "%s", inner[1].name ? "," : "\n  }");
        }
        draft_print(&d, "%s", i[1].name ? ",\n" : "\n}\n");
    }
    const path file = folder_path(folder, FILE_SUMMARY, 0);
    return draft_replace(&d, file.text, error);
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
