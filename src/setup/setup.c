/* From the bytes of a file to a checked setup. */
#include "setup/problem.h"

#include "base/text.h"
#include "setup/flow.h"
#include "setup/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_in(const key *k, const char *section) {
    return strcmp(k->section, section) == 0;
}

static char *name_from_label(const char *label) {
    const char *slash = strrchr(label, '/');
    const char *start = slash ? slash + 1 : label, *dot = strrchr(start, '.');
    char *name = strndup(start, dot && dot > start ? (size_t)(dot - start) : strlen(start));
    if (name)
        text_make_printable(name);
    return name;
}

static void add_defaults(const setup *s, document *d, faults *found) {
    geometry_add_defaults(d, found);
    const entry *weno = document_find(d, "scheme", "weno");
    if (weno && weno->value && key_word_index(weno->key, weno->value) == WENO_HYBRID)
        document_default(d, "scheme", "riemann", "hllc", found);
    for (const key *k = keys; k->section; k++)
        if ((k->member || k->words) && k->fallback && !is_in(k, TABLE_SECTION))
            document_default(d, k->section, k->name, k->fallback, found);
        else if (k->member && !k->otherwise && !document_find(d, k->section, k->name)) {
            fault(found, LINE_NONE, "[%s] needs %s", k->section, k->name);
            document_add(d, k, k->section, k->name, NULL, LINE_NONE, found);
        }
    char folder[FILENAME_MAX];
    (void)snprintf(folder, sizeof folder, "runs/%s", s->name);
    document_default(d, "output", "dir", folder, found);
}

static void list_tracers(setup *s, faults *found) {
    const entry *e = document_find(&s->formulas->document, "tracers", "names");
    for (const char *rest = e && e->value ? e->value : ""; *rest && !found->out_of_memory;) {
        const size_t length = strcspn(rest, ",");
        s->tracer_names[s->tracers++] = fault_if_null(found, strndup(rest, length));
        rest += length + strspn(rest + length, ", ");
    }
}

/* States and boundaries add their own nodes. */
static void declare_settings(setup *s) {
    const document *d = &s->formulas->document;
    for (const entry *e = d->entries; e < d->entries + d->count; e++) {
        if (is_in(e->key, STATE_SECTION) || is_in(e->key, TABLE_SECTION) ||
            is_in(e->key, "boundary"))
            continue;
        if (e->key->type == KEY_TIMES) {
            schedule_declare_times(s, e);
            continue;
        }
        if (e->key->type == KEY_MEASURE) {
            measures_declare(s, e);
            continue;
        }
        node *n = graph_add_entry(&s->formulas->graph, e);
        if (n && strcmp(e->key->name, ANY_NAME) == 0)
            node_publish(n, strlen(e->section) + 1);
        else if (n && e->key->member && key_takes_formula(e->key) && !is_in(e->key, "parallel"))
            node_publish(n, 0);
    }
}

static void store_setting(setup *s, const node *n) {
    void *member = (char *)s + n->key->member;
    switch (n->key->type) {
    case KEY_INTEGER:
    case KEY_WORD:
        memcpy(member, &(int){(int)n->value}, sizeof(int));
        break;
    case KEY_COUNT:
        *(int64_t *)member = (int64_t)n->value;
        break;
    case KEY_SWITCH:
        *(bool *)member = n->value != 0;
        break;
    case KEY_PATH:
        *(char **)member = fault_if_null(n->graph->faults, strdup(n->text));
        break;
    default:
        *(double *)member = n->value;
    }
}

/* The constant, [let] name or state that an entry defines or is part of. */
static node *definition_of(const graph *g, const entry *e) {
    char name[2 * NAME_SIZE];
    (void)snprintf(name, sizeof name, "%s.%s", e->section, e->name);
    if (key_pattern_match(STATE_SECTION, e->section))
        return graph_find(g, e->section);
    return strcmp(e->key->name, ANY_NAME) == 0 ? graph_find(g, name) : NULL;
}

/* The nodes of a state share their context. */
static bool is_used(const node *definition) {
    for (const node *n = definition; n; n = n->next)
        if (n->is_used && (n == definition || (n->context && n->context == definition->context)))
            return true;
    return false;
}

/* A mistyped constants.NAME or state.NAME would otherwise be taken as a new one, to no effect. */
static void check_overrides_are_used(const document *d, const graph *g) {
    for (const entry *e = d->entries; e < d->entries + d->count; e++) {
        node *n = e->is_new ? definition_of(g, e) : NULL;
        if (!n || !n->symbol || n->line != LINE_OVERRIDE || is_used(n))
            continue;
        n->is_used = true; /* one report for a state */
        suggestion near = {.word = n->symbol};
        for (const entry *other = d->entries; other < d->entries + d->count; other++) {
            const node *known = other->is_new ? NULL : definition_of(g, other);
            if (known && known != n && known->symbol)
                suggestion_offer(&near, known->symbol);
        }
        fault(g->faults, LINE_OVERRIDE, "%s is not in the setup, and nothing uses it%s", n->name,
              near.hint);
    }
}

static void resolve(setup *s, faults *found) {
    setup_formulas *f = s->formulas;
    graph *g = &f->graph;
    add_defaults(s, &f->document, found);
    list_tracers(s, found);
    graph_start(g, found);
    declare_settings(s);
    tables_declare(f->tables, &f->document, g);
    random_declare(s);
    if (found->out_of_memory)
        return;
    s->gas.type = (eos_type)graph_find(g, "eos.type")->value;
    states_declare(&f->states, s, &f->document, g);
    geometry_declare_z(s);
    conditions_declare_words(g);
    flow_declare_words(g, s);
    if (found->out_of_memory)
        return;
    conditions_declare_initial(s);
    graph_settle(g);
    for (const node *n = g->first; n; n = n->next)
        if (n->key && n->key->member && n->stage == NODE_SOUND)
            store_setting(s, n);
    s->gas = eos_make(s->gas.type, s->gas.gamma);
    schedule_settle(s);
    geometry_settle_extent(s);
    conditions_settle_boundaries(s);
    terms_settle(s);
    s->velocities = mesh_extends(&s->mesh, AXIS_Z) || conditions_third_velocity(s) ? 3 : 2;
    tables_check(f->tables);
    check_overrides_are_used(&f->document, g);
    if (found->count == 0 && !found->out_of_memory)
        geometry_settle_cells(s);
}

static void finish(setup *s, faults *found) {
    measures_settle(s);
    exact_prepare(s);
    s->text = fault_if_null(found,
                            document_write(&s->formulas->document, mesh_extends(&s->mesh, AXIS_Z)));
    if (s->text && strlen(s->text) > MAX_FILE_BYTES)
        fault(found, LINE_NONE, "written out in full, the setup is over the limit of %d bytes",
              MAX_FILE_BYTES);
}

static void read_source(const setup_source *source, document *d, faults *found) {
    char *text = NULL;
    rap_error why;
    const rap_status status =
        source->size > MAX_FILE_BYTES
            ? FAIL(&why, RAP_BAD_INPUT, "a setup file may have at most %d bytes", MAX_FILE_BYTES)
            : text_decode(source->bytes, source->size, &text, &why);
    if (status == RAP_OK)
        document_read(d, text, found);
    else
        fault(found, LINE_NONE, "%s", why.message);
    d->is_cut_short |= status != RAP_OK;
    found->out_of_memory |= status == RAP_FAILED;
    free(text);
}

static void parse(const setup_source *source, int override_count, const char *const *overrides,
                  setup *s, faults *found) {
    s->name = fault_if_null(found, name_from_label(source->label));
    s->formulas = fault_if_null(found, calloc(1, sizeof *s->formulas));
    if (!s->name || !s->formulas)
        return;
    s->formulas->label = fault_if_null(found, strdup(source->label));
    document *d = &s->formulas->document;
    read_source(source, d, found);
    document_override(d, override_count, overrides, found);
    s->formulas->tables = tables_read(d, source->resolved, found);
    if (!d->is_cut_short)
        resolve(s, found);
    if (found->count == 0 && !found->out_of_memory)
        finish(s, found);
    s->formulas->graph.faults = NULL;
}

rap_status setup_parse(const setup_source *source, int override_count, const char *const *overrides,
                       setup **result, rap_error *error) {
    setup *s = calloc(1, sizeof *s);
    faults *found = calloc(1, sizeof *found);
    if (s && found)
        parse(source, override_count, overrides, s, found);
    const rap_status status = s && found ? faults_report(found, source->label, error)
                                         : FAIL(error, RAP_FAILED, "out of memory");
    free(found);
    if (status != RAP_OK)
        setup_free(s);
    *result = status == RAP_OK ? s : NULL;
    return status;
}

const char *setup_choice(const setup *s, const char *section, const char *name) {
    const entry *e = document_find(&s->formulas->document, section, name);
    return e ? e->value : NULL;
}

int setup_word_index(const char *section, const char *name, const char *word) {
    return key_word_index(key_find(section, name), word);
}

bool setup_gives(const setup *s, const char *section, const char *name) {
    const entry *e = document_find(&s->formulas->document, section, name);
    return e && e->line != LINE_NONE;
}

void setup_free(setup *s) {
    if (!s)
        return;
    if (s->formulas) {
        graph_free(&s->formulas->graph);
        document_free(&s->formulas->document);
        tables_free(s->formulas->tables);
        for (int k = 0; k < s->measure_count; k++)
            free(s->formulas->measures[k].arguments);
        free(s->formulas->label);
        free(s->formulas->listed_times);
    }
    for (int k = 0; k < s->tracers; k++)
        free(s->tracer_names[k]);
    free(s->formulas);
    free(s->initial_file);
    setup_mesh_free(&s->mesh);
    free(s->output.times);
    free(s->output.dir);
    free(s->text);
    free(s->name);
    free(s);
}
