/* Reads the lines of a setup file.
 *
 * inih sees one line at a time, and the value is taken from the line itself. That way line numbers,
 * long lines and indented keys need none of its settings, which differ between builds and would be
 * shared with a program that calls this library. */
#include "setup/document.h"

#include "setup/spelling.h"
#include "setup/text.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

/* inih's shortest line buffer holds 200 characters. */
enum { HEAD_SIZE = 160 };

typedef struct {
    char section[HEAD_SIZE], name[HEAD_SIZE];
} line_parts;

typedef struct {
    document *document;
    faults *faults;
    int line;
    char section[HEAD_SIZE];
    enum { BEFORE_SECTIONS, IN_SECTION, IN_REFUSED_SECTION } place;
} reader;

static int keep_parts(void *context, const char *section, const char *name, const char *value) {
    line_parts *parts = context;
    (void)value;
    (void)snprintf(parts->section, sizeof parts->section, "%s", section);
    (void)snprintf(parts->name, sizeof parts->name, "%s", name);
    text_make_plain(parts->section);
    text_make_plain(parts->name);
    return 1;
}

static bool is_comment_or_empty(const char *text) {
    return *text == '\0' || *text == '#' || *text == ';';
}

static void read_heading(reader *r, char *line) {
    /* inih reports a section only with a key in it. */
    char head[HEAD_SIZE + 8];
    (void)snprintf(head, sizeof head, "%.*s\n_=\n", HEAD_SIZE, line);
    line_parts parts;
    char *close = strchr(line, ']');
    r->place = IN_REFUSED_SECTION;
    if (!close || ini_parse_string(head, keep_parts, &parts) != 0)
        fault(r->faults, r->line, "the heading \"%.60s\" has no closing ]", line);
    else if (!is_comment_or_empty(text_trim(close + 1)))
        fault(r->faults, r->line, "only a comment may follow a heading on its line");
    else if (section_is_valid(parts.section, r->line, r->faults)) {
        memcpy(r->section, parts.section, sizeof r->section);
        r->place = IN_SECTION;
    }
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
    line_parts parts = {"", ""};
    if (has_separator) {
        char head[HEAD_SIZE + 8];
        *separator = '\0';
        (void)snprintf(head, sizeof head, "%.*s=\n", HEAD_SIZE, text_trim(line));
        (void)ini_parse_string(head, keep_parts, &parts);
    }
    if (!parts.name[0])
        fault(r->faults, r->line, "expected \"key = value\" or \"[section]\", not \"%.60s\"", line);
    else if (r->place == BEFORE_SECTIONS)
        fault(r->faults, r->line, "\"%.60s\" comes before any [section] heading", parts.name);
    else if (r->place == IN_SECTION)
        add_key(r, parts.name, separator + 1);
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
