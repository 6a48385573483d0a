/* Reads the lines of a setup file. */
#include "setup/document.h"

#include "base/text.h"
#include "setup/spelling.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    document *document;
    faults *faults;
    int line;
    const char *section;
    enum { BEFORE_SECTIONS, IN_SECTION, IN_REFUSED_SECTION } place;
} reader;

static bool is_comment_or_empty(const char *text) {
    return *text == '\0' || *text == '#' || *text == ';';
}

static void read_heading(reader *r, char *line) {
    char *close = strchr(line, ']');
    r->place = IN_REFUSED_SECTION;
    if (!close) {
        fault(r->faults, r->line, "the heading \"%.60s\" has no closing ]", line);
        return;
    }
    *close = '\0';
    text_make_plain(line + 1);
    r->section = line + 1;
    if (!is_comment_or_empty(text_trim(close + 1)))
        fault(r->faults, r->line, "only a comment may follow a heading on its line");
    else if (section_is_valid(r->section, r->line, r->faults))
        r->place = IN_SECTION;
}

/* Whether the comment is the rest of a line like `nx = 4; ny = 5`. */
static bool hides_key(const reader *r, const char *comment) {
    char name[NAME_SIZE];
    const size_t length = strcspn(comment, "=");
    if (*comment != ';' || is_blank(comment[-1]) || !comment[length] || length >= sizeof name)
        return false;
    (void)snprintf(name, length, "%s", comment + 1);
    text_make_plain(name);
    return key_find(r->section, name) && !strchr(name, ' ');
}

/* In a path, # and ; open a comment only after a blank. */
static char *find_comment(const char *value, char *from, const key *k) {
    char *mark = from + strcspn(from, "#;");
    while (*mark && k->type == KEY_PATH && mark > from && mark > value && !is_blank(mark[-1]))
        mark += 1 + strcspn(mark + 1, "#;");
    return mark;
}

/* Takes off the comment and the quotes. NULL after a fault. */
static char *bare_value(const reader *r, const key *k, const char *name, char *value) {
    value = text_trim(value);
    const char *unquoted = text_skip_quoted(value);
    if (!unquoted) {
        fault(r->faults, r->line, "%s.%s: the quote is not closed", r->section, name);
        return NULL;
    }
    char *after_quote = value + (unquoted - value);
    char *comment = find_comment(value, after_quote, k);
    if (hides_key(r, comment)) {
        fault(r->faults, r->line, "%s.%s: ; opens a comment, so give \"%.60s\" a line of its own",
              r->section, name, text_trim(comment + 1));
        return NULL;
    }
    *comment = '\0';
    if (after_quote > value && *text_trim(after_quote)) {
        fault(r->faults, r->line, "%s.%s: only a comment may follow the closing quote", r->section,
              name);
        return NULL;
    }
    value = text_trim(value);
    text_unquote(value);
    return value;
}

static void add_key(reader *r, const char *name, char *value) {
    const key *k = key_if_valid(r->section, name, r->line, r->faults);
    if (!k)
        return;
    const entry *earlier = document_find(r->document, r->section, name);
    if (earlier)
        fault(r->faults, r->line, "duplicate key \"%s\" in [%s]; it was given on line %d", name,
              r->section, earlier->line);
    else
        document_add(r->document, k, r->section, name, bare_value(r, k, name, value), r->line,
                     r->faults);
}

static void read_key(reader *r, char *line) {
    char *separator = line + strcspn(line, "=:#;");
    const bool has_separator = *separator == '=' || *separator == ':';
    if (has_separator) {
        *separator = '\0';
        text_make_plain(line);
    }
    if (!has_separator || !*line)
        fault(r->faults, r->line, "expected \"key = value\" or \"[section]\", not \"%.60s\"", line);
    else if (r->place == BEFORE_SECTIONS)
        fault(r->faults, r->line, "\"%.60s\" comes before any [section] heading", line);
    else if (r->place == IN_SECTION)
        add_key(r, line, separator + 1);
}

void document_read(document *d, char *text, faults *f) {
    reader r = {.document = d, .faults = f};
    while (*text && !d->is_cut_short) {
        char *line = text;
        text += strcspn(text, "\n");
        if (*text)
            *text++ = '\0';
        r.line++;
        line = text_trim(line);
        if (*line == '[')
            read_heading(&r, line);
        else if (!is_comment_or_empty(line))
            read_key(&r, line);
    }
}
