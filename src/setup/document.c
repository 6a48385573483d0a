#include "setup/document.h"

#include "setup/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void document_free(document *d) {
    for (int k = 0; k < d->count; k++)
        free(d->entries[k].value);
    free(d->entries);
}

entry *document_find(const document *d, const char *section, const char *name) {
    for (int k = 0; k < d->count; k++)
        if (strcmp(d->entries[k].name, name) == 0 && strcmp(d->entries[k].section, section) == 0)
            return &d->entries[k];
    return NULL;
}

static bool is_named_by_user(const key *k) {
    return strstr(k->section, ANY_NAME) || strstr(k->name, ANY_NAME);
}

static bool is_within_limit(document *d, const key *k, int line, faults *f) {
    int named = is_named_by_user(k);
    for (int index = 0; index < d->count; index++)
        named += is_named_by_user(d->entries[index].key);
    if (named > MAX_ENTRIES && !d->is_cut_short)
        fault(f, line, "a setup may have at most %d keys in states, [constants] and [let]",
              MAX_ENTRIES);
    d->is_cut_short |= named > MAX_ENTRIES;
    return !d->is_cut_short;
}

entry *document_add(document *d, const key *k, const char *section, const char *name, char *value,
                    int line, faults *f) {
    if (!is_within_limit(d, k, line, f))
        return NULL;
    entry *grown = fault_if_null(f, realloc(d->entries, (size_t)(d->count + 1) * sizeof *grown));
    if (!grown)
        return NULL;
    d->entries = grown;
    entry *e = &grown[d->count++];
    *e = (entry){.key = k, .line = line};
    (void)snprintf(e->section, sizeof e->section, "%s", section);
    (void)snprintf(e->name, sizeof e->name, "%s", name);
    rap_error why;
    const rap_status status = value ? value_respell(k, value, &e->value, &why) : RAP_OK;
    if (status != RAP_OK)
        fault(f, line, "%s.%s: %s", section, name, why.message);
    f->out_of_memory |= status == RAP_FAILED;
    return e;
}

void document_remove(document *d, entry *e) {
    free(e->value);
    d->count--;
    memmove(e, e + 1, (size_t)(d->entries + d->count - e) * sizeof *e);
}

void document_default(document *d, const char *section, const char *name, const char *value,
                      faults *f) {
    if (document_find(d, section, name))
        return;
    char *copy = fault_if_null(f, strdup(value));
    document_add(d, key_find(section, name), section, name, copy, LINE_NONE, f);
    free(copy);
}

static void write_entry(FILE *out, const entry *e) {
    (void)fprintf(out, "%s = ", e->name);
    if (e->key->type != KEY_PATH) {
        (void)fprintf(out, "%s\n", e->value);
        return;
    }
    (void)fputc('"', out);
    for (const char *c = e->value; *c; c++)
        (void)fprintf(out, *c == '"' ? "%c\"" : "%c", *c);
    (void)fputs("\"\n", out);
}

static void write_section(FILE *out, const document *d, const char *section, bool is_3d) {
    (void)fprintf(out, "%s[%s]\n", ftell(out) > 0 ? "\n" : "", section);
    for (const key *k = keys; k->section; k++)
        for (const entry *e = d->entries; e < d->entries + d->count; e++)
            if (e->key == k && strcmp(e->section, section) == 0 &&
                (is_3d || !k->is_of_z || e->line != LINE_NONE))
                write_entry(out, e);
}

static bool opens_section(const document *d, const entry *e) {
    const entry *first = d->entries;
    while (strcmp(first->section, e->section) != 0)
        first++;
    return first == e;
}

char *document_write(const document *d, bool is_3d) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    for (const key *k = keys; k->section; k++) {
        if (strcmp(k->section, "parallel") == 0 ||
            (k > keys && strcmp(k->section, k[-1].section) == 0))
            continue;
        for (const entry *e = d->entries; e < d->entries + d->count; e++)
            if (key_pattern_match(k->section, e->section) && opens_section(d, e))
                write_section(out, d, e->section, is_3d);
    }
    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}
