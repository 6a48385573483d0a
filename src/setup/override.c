/* Applies "section.key=value" arguments to what the file gave. */
#include "setup/document.h"

#include "base/text.h"
#include "setup/setup.h"
#include "setup/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char text[NAME_SIZE + 24];
} override_name;

static override_name name_of(const char *override) {
    override_name name = {""};
    const size_t length = strcspn(override, "=");
    memcpy(name.text, override, length < sizeof name.text ? length : sizeof name.text - 1);
    text_make_plain(name.text);
    return name;
}

bool setup_override_sets(const char *override, const char *full_name) {
    return strcmp(name_of(override).text, full_name) == 0;
}

/* Whether an override of the key takes the place of an entry that says the same in another way. */
static bool displaces(const document *d, const key *k, const char *section, const entry *e) {
    if (strcmp(section, "initial") == 0 && strcmp(k->section, "initial") == 0) {
        if (k->type == KEY_SWITCH || e->key->type == KEY_SWITCH)
            return false;
        if (strcmp(e->section, "initial") != 0)
            return k->type == KEY_PATH && strcmp(e->section, "exact") == 0;
        /* A file that is remapped stands beside a state. */
        const entry *remap = document_find(d, "initial", "remap");
        return !(remap && remap->value && strcmp(remap->value, "true") == 0) ||
               (k->type != KEY_PATH && e->key->type != KEY_PATH);
    }
    return k->replaces && strcmp(e->section, section) == 0 && strcmp(k->replaces, e->name) == 0;
}

/* A line copied from a file may bring its comment along. */
static char *without_comment(char *value) {
    const size_t length = strcspn(value, "#;");
    if (length > 0 && is_blank(value[length - 1]))
        value[length] = '\0';
    return text_trim(value);
}

static void set_key(document *d, const char *section, const char *name, char *value, faults *f) {
    const key *k = key_if_valid(section, name, LINE_OVERRIDE, f);
    if (!k)
        return;
    entry *old = document_find(d, section, name);
    const bool is_new = !old;
    if (old)
        document_remove(d, old);
    if (k->type != KEY_PATH)
        value = without_comment(value);
    text_unquote(value);
    if (k->type != KEY_PATH && !strchr(value, '=') && strcmp(name_of(value).text, "default") == 0)
        return;
    for (int index = d->count - 1; index >= 0; index--)
        if (d->entries[index].line != LINE_OVERRIDE && displaces(d, k, section, &d->entries[index]))
            document_remove(d, &d->entries[index]);
    entry *added = document_add(d, k, section, name, value, LINE_OVERRIDE, f);
    if (added)
        added->is_new = is_new;
}

static void refuse_lone_key(const document *d, const char *name, faults *f) {
    const char *section = NULL;
    for (const key *k = keys; k->section && !section; k++)
        if (strcmp(k->name, name) == 0)
            section = k->section;
    for (int index = d->count - 1; index >= 0; index--)
        if (strcmp(d->entries[index].name, name) == 0)
            section = d->entries[index].section;
    if (section)
        fault(f, LINE_OVERRIDE, "\"%s\" needs its section; did you mean \"%s.%s\"?", name, section,
              name);
    else
        fault(f, LINE_OVERRIDE, "\"%s\" is not of the form section.key", name);
}

static void apply(document *d, const char *override, faults *f) {
    override_name name = name_of(override);
    const char *picked = key_pattern_match(STATE_SECTION, name.text);
    const char *table = key_pattern_match(TABLE_SECTION, name.text);
    picked = table && strchr(table, '.') ? table : picked;
    char *dot = strchr(name.text + (picked ? picked - name.text : 0), '.');
    if (!dot) {
        refuse_lone_key(d, name.text, f);
        return;
    }
    *dot = '\0';
    char section[sizeof name.text + 8];
    (void)snprintf(section, sizeof section, "state.%s", name.text);
    for (int index = 0; index < d->count; index++)
        if (strcmp(d->entries[index].section, section) == 0 && !key_find(name.text, dot + 1)) {
            fault(f, LINE_OVERRIDE, "unknown section [%s]; did you mean \"%s.%s\"?", name.text,
                  section, dot + 1);
            return;
        }
    char *value = fault_if_null(f, strdup(strchr(override, '=') + 1));
    if (value && section_is_valid(name.text, LINE_OVERRIDE, f))
        set_key(d, name.text, dot + 1, value, f);
    free(value);
}

static const char *earlier_override(const char *const *overrides, int index) {
    const override_name name = name_of(overrides[index]);
    for (int k = 0; k < index; k++)
        if (setup_override_sets(overrides[k], name.text))
            return overrides[k];
    return NULL;
}

/* initial.remap goes first, since it decides what the others displace. */
void document_override(document *d, int count, const char *const *overrides, faults *f) {
    for (int turn = 0; turn < 2 * count && !d->is_cut_short; turn++) {
        const int k = turn % count;
        if (setup_override_sets(overrides[k], "initial.remap") != (turn < count))
            continue;
        const char *earlier = earlier_override(overrides, k);
        if (!strchr(overrides[k], '='))
            fault(f, LINE_OVERRIDE,
                  "\"%.60s\" is not of the form section.key=value, with no spaces around =",
                  overrides[k]);
        else if (!earlier)
            apply(d, overrides[k], f);
        else if (strcmp(earlier, overrides[k]) != 0)
            fault(f, LINE_OVERRIDE, "duplicate key: both \"%.100s\" and \"%.100s\" are given",
                  earlier, overrides[k]);
    }
}
