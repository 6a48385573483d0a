#include "setup/tables.h"

#include "base/text.h"
#include "setup/table_text.h"

#include <errno.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    function function;
    char name[NAME_SIZE];
    const table *table;
    int index;
    node *node;
} column;

struct table {
    table *next;
    char section[NAME_SIZE];
    char *place; /* for messages: the file, or the key */
    int line;
    bool is_sound, in_logarithms;
    number_table numbers;
    column columns[MAX_COLUMNS];
};

static double entry_at(const table *t, int row, int index) {
    return t->numbers.values[row * t->numbers.columns + index];
}

/* The last row but one at most, whose first column does not exceed s. */
static int row_below(const table *t, double s) {
    int low = 0;
    for (int high = t->numbers.rows - 1; high - low > 1;) {
        const int middle = (low + high) / 2;
        *(entry_at(t, middle, 0) <= s ? &low : &high) = middle;
    }
    return low;
}

/* It takes the rows' own values, is monotone between them, and holds the ends beyond them. */
static double interpolate(const column *c, double s) {
    const table *t = c->table;
    const int row = row_below(t, s);
    const double s0 = entry_at(t, row, 0), s1 = entry_at(t, row + 1, 0);
    const double f0 = entry_at(t, row, c->index), f1 = entry_at(t, row + 1, c->index);
    if (s <= s0 || s >= s1)
        return s <= s0 ? f0 : f1;
    const double f = t->in_logarithms ? f0 * pow(f1 / f0, log(s / s0) / log(s1 / s0))
                                      : f0 + (f1 - f0) * ((s - s0) / (s1 - s0));
    return fmin(fmax(f, fmin(f0, f1)), fmax(f0, f1));
}

static double look_up(const void *context, double s) {
    const column *c = context;
    const table *t = c->table;
    const int last_row = t->numbers.rows - 1;
    const double first = entry_at(t, 0, 0), last = entry_at(t, last_row, 0);
    if (isnan(s))
        return s;
    if (s >= first - 4 * DBL_EPSILON * fabs(first) && s <= last + 4 * DBL_EPSILON * fabs(last))
        return interpolate(c, s);
    const bool is_low = s < first;
    const number_text end = number_write(is_low ? first : last);
    return node_refuse(c->node,
                       "is needed for %s = %s, but the table %s at %s (line %d of %.100s); to hold "
                       "that row, write %s(%s(..., %s))",
                       t->numbers.names[0], number_write(s).digits, is_low ? "begins" : "ends",
                       end.digits, t->numbers.lines[is_low ? 0 : last_row], t->place, c->name,
                       is_low ? "max" : "min", end.digits);
}

/* Each row is a kink, unless the column is level on both sides of it. */
static enclosure enclose_column(const void *context, enclosure s) {
    const column *c = context;
    const table *t = c->table;
    const double ends[] = {interpolate(c, s.range.low), interpolate(c, s.range.high)};
    value_range range = {.low = fmin(ends[0], ends[1]), .high = fmax(ends[0], ends[1])};
    bool has_kink = false;
    for (int row = row_below(t, s.range.low);
         row < t->numbers.rows && entry_at(t, row, 0) <= s.range.high; row++) {
        const double f = entry_at(t, row, c->index);
        if (entry_at(t, row, 0) <= s.range.low)
            continue;
        range = (value_range){.low = fmin(range.low, f), .high = fmax(range.high, f)};
        has_kink |= (row > 0 && entry_at(t, row - 1, c->index) != f) ||
                    (row + 1 < t->numbers.rows && entry_at(t, row + 1, c->index) != f);
    }
    if (!s.in_time || (range.low == range.high && !has_kink && !s.breaks))
        return (enclosure){.range = range, .in_space = s.in_space};
    s.range = range;
    s.breaks |= !has_kink ? 0 : s.in_space ? BREAK_FRONT : BREAK_SWITCH;
    s.change = fmax(s.change, t->in_logarithms ? log(range.high / range.low) : 0);
    return s;
}

static rap_status load_file(const char *path, char **text, rap_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL(error, RAP_BAD_INPUT, "cannot be read: %s%s", strerror(errno),
                    *path == '/' ? "" : "; a path starts from the folder in which you start");
    char *bytes = malloc(MAX_TABLE_BYTES + 1);
    const size_t size = bytes ? fread(bytes, 1, MAX_TABLE_BYTES + 1, file) : 0;
    rap_status status = RAP_OK;
    if (!bytes)
        status = FAIL(error, RAP_FAILED, "out of memory");
    else if (ferror(file))
        status = FAIL(error, RAP_BAD_INPUT, "cannot be read: %s", strerror(errno));
    else if (size > MAX_TABLE_BYTES)
        status = FAIL(error, RAP_BAD_INPUT, "a table may have at most %d bytes", MAX_TABLE_BYTES);
    else
        status = text_decode(bytes, size, text, error);
    free(bytes);
    (void)fclose(file);
    return status;
}

static rap_status load_data(const char *data, char **text, rap_error *error) {
    *text = strndup(data, strcspn(data, "\n"));
    if (!*text)
        return FAIL(error, RAP_FAILED, "out of memory");
    for (char *bar = *text; (bar = strchr(bar, '|'));)
        *bar = '\n';
    return RAP_OK;
}

/* NULL if the resolved text has no such table. */
static const char *data_in(const char *resolved, const char *section) {
    char heading[NAME_SIZE + 16] = "";
    text_append(heading, sizeof heading, "\n[%s]\ndata = ", section);
    const char *found = resolved ? strstr(resolved, heading) : NULL;
    return found ? found + strlen(heading) : NULL;
}

/* Makes the entry, which is the table's file or data, the data in their standard spelling. */
static void read_entry(table *t, entry *e, const char *resolved, faults *found) {
    const bool is_file = e->key->type == KEY_PATH;
    const char *data = is_file ? data_in(resolved, t->section) : e->value;
    char *text = NULL;
    rap_error why;
    rap_status status = data ? load_data(data, &text, &why) : load_file(e->value, &text, &why);
    if (status == RAP_OK)
        status = table_read(text, &t->numbers, &why);
    free(text);
    t->place = fault_if_null(found, strdup(is_file && !data ? e->value : "its data"));
    found->out_of_memory |= status == RAP_FAILED;
    if (status != RAP_OK) {
        text_make_printable(why.message);
        fault(found, e->line, "%s: %.150s: %s", t->section, is_file ? e->value : "data",
              why.message);
        return;
    }
    free(e->value);
    e->value = fault_if_null(found, table_write(&t->numbers));
    e->key = key_find(t->section, "data");
    (void)snprintf(e->name, sizeof e->name, "data");
    t->is_sound = e->value && t->place;
}

static void read_table(table *t, document *d, const char *resolved, faults *found) {
    document_default(d, t->section, "log", key_find(t->section, "log")->fallback, found);
    entry *file = document_find(d, t->section, "file"),
          *data = document_find(d, t->section, "data");
    entry *e = file ? file : data;
    if (!e || (file && data)) {
        fault(found, t->line, "[%s] needs file or data, and only one of them", t->section);
        return;
    }
    t->line = e->line;
    if (e->value)
        read_entry(t, e, resolved, found);
}

table *tables_read(document *d, const char *resolved, faults *found) {
    table *list = NULL;
    for (int k = 0; k < d->count; k++) {
        const entry *e = &d->entries[k];
        table **end = &list;
        while (*end && strcmp((*end)->section, e->section) != 0)
            end = &(*end)->next;
        if (*end || strcmp(e->key->section, TABLE_SECTION) != 0)
            continue;
        table *t = *end = fault_if_null(found, calloc(1, sizeof *t));
        if (!t)
            break;
        memcpy(t->section, e->section, sizeof t->section);
        t->line = e->line;
        read_table(t, d, resolved, found);
    }
    return list;
}

/* A table that could not be read gets one broken column, "NAME.", which stands for any. */
static void declare_column(table *t, int index, graph *g, node *data, node *logarithms) {
    column *c = &t->columns[index];
    const char *name = t->is_sound ? t->numbers.names[index] : "";
    *c = (column){.table = t, .index = index, .node = graph_add(g, t->section, "", t->line)};
    if (!c->node)
        return;
    text_append(c->name, sizeof c->name, "%s.%s", key_pattern_match(TABLE_SECTION, t->section),
                name);
    text_append(c->node->name, sizeof c->node->name, ".%s(...)", name);
    c->function =
        (function){.name = c->name, .of_data = look_up, .enclose_data = enclose_column, .data = c};
    c->node->function = &c->function;
    c->node->inputs[0] = data;
    c->node->inputs[1] = logarithms;
    c->node->stage = t->is_sound ? NODE_NEW : NODE_BROKEN;
}

static int column_count(const table *t) {
    return t->is_sound ? t->numbers.columns : 1;
}

void tables_declare(table *list, const document *d, graph *g) {
    for (table *t = list; t; t = t->next) {
        const entry *log = document_find(d, t->section, "log");
        node *logarithms = log ? graph_add_entry(g, log) : NULL;
        node *data = t->is_sound ? graph_add_entry(g, document_find(d, t->section, "data")) : NULL;
        t->in_logarithms = logarithms && logarithms->value != 0;
        for (int k = 0; k < column_count(t); k++)
            declare_column(t, k, g, data, logarithms);
    }
}

static void check_positive(const table *t, int index) {
    for (int row = 0; row < t->numbers.rows; row++)
        if (entry_at(t, row, index) <= 0) {
            fault(t->columns[index].node->graph->faults, t->line,
                  "%s: %.150s: line %d: %s is %s, and log = true needs positive numbers; drop the "
                  "row, or read this column from a table without log",
                  t->section, t->place, t->numbers.lines[row], t->numbers.names[index],
                  number_write(entry_at(t, row, index)).digits);
            return;
        }
}

void tables_check(const table *list) {
    for (const table *t = list; t; t = t->next)
        for (int k = 0; t->is_sound && t->in_logarithms && k < t->numbers.columns; k++)
            if (k == 0 || t->columns[k].node->is_used)
                check_positive(t, k);
}

void tables_free(table *list) {
    while (list) {
        table *t = list;
        list = t->next;
        table_free(&t->numbers);
        free(t->place);
        free(t);
    }
}
