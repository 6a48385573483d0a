#include "setup/table_text.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A line in pieces, each without its blanks and quotes. One piece too many ends the split. */
typedef struct {
    int count;
    struct {
        const char *start;
        int length;
    } at[MAX_COLUMNS + 1];
} fields;

typedef struct {
    char **lines;
    int line_count;
    char separator;        /* ' ' for any run of blanks */
    int header, first_row; /* their indices among the lines */
    /* The first lines with a decimal point, a comma, and a comma that cannot mark thousands. */
    int point_line, comma_line, decimal_comma_line;
} reader;

/* A # ends the line. Empty fields at its end do not count. */
static fields split(const char *line, char separator) {
    const char stops[] = {'#', separator, separator == ' ' ? '\t' : '\0', '\0'};
    fields f = {.count = 0};
    for (int k = 0; k <= MAX_COLUMNS && *line && *line != '#'; k++) {
        line += strspn(line, separator == '\t' ? " " : " \t");
        const char *start = line, *closed = text_skip_quoted(line);
        line = closed ? closed : line;
        line += strcspn(line, stops);
        const char *end = line;
        while (end > start && is_blank(end[-1]))
            end--;
        const bool is_quoted = closed == end && end > start;
        f.at[k].start = start + is_quoted;
        f.at[k].length = (int)(end - start) - 2 * is_quoted;
        f.count = f.at[k].length > 0 ? k + 1 : f.count;
        line += *line && *line != '#';
    }
    return f;
}

/* NaN unless the field is one number, with a point or a comma as its decimal sign. */
static double number_in(const fields *f, int k) {
    char copy[64];
    if (snprintf(copy, sizeof copy, "%.*s", f->at[k].length, f->at[k].start) >= (int)sizeof copy)
        return NAN;
    char *text = text_trim(copy), *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    const bool is_negative = *text == '-';
    text += is_negative || *text == '+';
    double value = NAN;
    return text[number_read(text, &value)] ? NAN : is_negative ? 0 - value : value;
}

static int count_numbers(const fields *f) {
    int count = 0;
    for (int k = 0; k < f->count; k++)
        count += !isnan(number_in(f, k));
    return count;
}

static bool is_comment(const char *line) {
    return *line == '#' || *line == '%' || *line == '!';
}

static bool is_empty(const char *line) {
    return line[strspn(line, " \t,;\"")] == '\0';
}

/* The first line of two or more numbers and nothing else sets the separator. -1 if there is none.
 */
static int find_first_row(reader *r, int *columns) {
    for (int k = 0; k < r->line_count; k++)
        for (const char *separator = ";, "; *separator; separator++) {
            const fields f = split(r->lines[k], *separator);
            if (f.count >= 2 && count_numbers(&f) == f.count) {
                r->separator = *separator;
                *columns = f.count;
                return k;
            }
        }
    return -1;
}

/* Blanks out the units of "rho [g/cc]" or "rho (g/cc)". */
static void drop_units(char *line) {
    for (char *c = line; *c; c++) {
        const bool opens = *c == '[' || (*c == '(' && c > line && is_blank(c[-1]));
        const char *close = opens ? strchr(c, *c == '[' ? ']' : ')') : NULL;
        if (close)
            memset(c, ' ', (size_t)(close - c) + 1);
    }
}

/* As a line of units in brackets is, or a rule of dashes. */
static bool is_nameless(const char *line) {
    for (int depth = 0; *line; line++) {
        depth += (*line == '[' || *line == '(') - (*line == ']' || *line == ')');
        if (depth <= 0 && !strchr("[]()-=_+|#%!,;\" \t", *line))
            return false;
    }
    return true;
}

/* As a row has whose first value is missing. */
static bool opens_with_nan(const fields *f) {
    return f->at[0].length == 3 && strncmp(f->at[0].start, "nan", 3) == 0;
}

/* Whether the line has a name for each column. Its separator need not be that of the rows. */
static bool is_header(const reader *r, char *line, int columns, fields *names) {
    drop_units(line);
    line += strspn(line, "#%! \t");
    const char separators[] = {r->separator, '\t', ',', ' '};
    for (size_t k = 0; k < sizeof separators; k++) {
        *names = split(line, separators[k]);
        if (names->count == columns && count_numbers(names) == 0 && !opens_with_nan(names))
            return true;
    }
    return false;
}

/* It is the last line of text above the rows, or else the last comment there that fits. */
static rap_status find_header(reader *r, int columns, fields *names, rap_error *error) {
    int last = r->first_row - 1;
    while (last >= 0 && (is_comment(r->lines[last]) || is_nameless(r->lines[last])))
        last--;
    r->header = last;
    if (last >= 0 && is_header(r, r->lines[last], columns, names))
        return RAP_OK;
    /* A damaged first row is passed over here, and reported with the others. */
    for (int needs_name = 1; needs_name >= 0; needs_name--)
        for (r->header = r->first_row - 1; r->header >= 0; r->header--)
            if (!(needs_name && is_nameless(r->lines[r->header])) &&
                is_header(r, r->lines[r->header], columns, names))
                return RAP_OK;
    return FAIL(error, RAP_BAD_INPUT,
                "line %d has %d numbers, but no line above it has %d names for the columns",
                r->first_row + 1, columns, columns);
}

/* As formulas can spell it: each run of other characters becomes _, and "column3" stands in for a
 * name that is then empty or opens with a digit. */
static void make_name(const fields *names, int k, char name[MAX_NAME + 1]) {
    int length = 0;
    bool has_gap = false;
    for (int i = 0; i < names->at[k].length && length + has_gap < MAX_NAME; i++) {
        const char c = names->at[k].start[i];
        const bool is_kept = is_letter(c) || is_digit(c);
        if (is_kept && has_gap)
            name[length++] = '_';
        if (is_kept)
            name[length++] = c;
        has_gap = !is_kept && length > 0;
    }
    name[length] = '\0';
    if (!is_letter(name[0]))
        (void)snprintf(name, MAX_NAME + 1, "column%d", k + 1);
}

static rap_status read_header(reader *r, number_table *t, rap_error *error) {
    r->first_row = find_first_row(r, &t->columns);
    if (r->first_row < 0)
        return FAIL(error, RAP_BAD_INPUT,
                    "no line holds two or more numbers and nothing else, between commas, "
                    "semicolons or blanks; remove any column of text");
    if (t->columns > MAX_COLUMNS)
        return FAIL(error, RAP_BAD_INPUT, "line %d: a table may have at most %d columns",
                    r->first_row + 1, MAX_COLUMNS);
    fields names;
    TRY(find_header(r, t->columns, &names, error));
    for (int k = 0; k < t->columns; k++) {
        make_name(&names, k, t->names[k]);
        for (int other = 0; other < k; other++)
            if (strcmp(t->names[other], t->names[k]) == 0)
                return FAIL(error, RAP_BAD_INPUT,
                            "line %d: columns %d and %d are both called \"%s\"; case does not "
                            "count, so rename one",
                            r->header + 1, other + 1, k + 1, t->names[k]);
    }
    return RAP_OK;
}

static void note_decimal_sign(reader *r, const char *number, int length, int line) {
    const char *comma = memchr(number, ',', (size_t)length);
    if (!r->point_line && memchr(number, '.', (size_t)length))
        r->point_line = line;
    if (!comma)
        return;
    const char *digits = number + strspn(number, " +-");
    const bool may_mark_thousands = r->separator != ';' && number + length - comma == 4 &&
                                    strspn(comma + 1, "0123456789") == 3 && *digits != '0' &&
                                    comma > digits && comma - digits <= 3;
    r->comma_line = r->comma_line ? r->comma_line : line;
    if (!may_mark_thousands)
        r->decimal_comma_line = line;
}

static rap_status read_row(reader *r, int line, number_table *t, rap_error *error) {
    const fields f = split(r->lines[line - 1], r->separator);
    if (f.count != t->columns)
        return FAIL(
            error, RAP_BAD_INPUT, "line %d has %d value%s, but the header on line %d has %d%s",
            line, f.count, f.count == 1 ? "" : "s", r->header + 1, t->columns,
            f.count < t->columns && strchr(r->lines[line - 1], '#') ? "; its # starts a comment"
                                                                    : "");
    if ((t->rows + 1) * t->columns > MAX_TABLE_NUMBERS)
        return FAIL(error, RAP_BAD_INPUT,
                    "line %d: a table may have at most %d numbers; drop rows or columns", line,
                    MAX_TABLE_NUMBERS);
    for (int k = 0; k < t->columns; k++) {
        const double value = t->values[t->rows * t->columns + k] = number_in(&f, k);
        if (isnan(value))
            return FAIL(error, RAP_BAD_INPUT, "line %d: %s is \"%.*s\", which is no finite number",
                        line, t->names[k], f.at[k].length < MAX_NAME ? f.at[k].length : MAX_NAME,
                        f.at[k].start);
        note_decimal_sign(r, f.at[k].start, f.at[k].length, line);
    }
    t->lines[t->rows++] = line;
    return RAP_OK;
}

static rap_status check_decimal_signs(const reader *r, rap_error *error) {
    if (r->comma_line && r->point_line)
        return FAIL(error, RAP_BAD_INPUT,
                    "line %d has a comma in a number and line %d a point; use one decimal sign, "
                    "and no separator of thousands",
                    r->comma_line, r->point_line);
    if (r->comma_line && !r->decimal_comma_line)
        return FAIL(error, RAP_BAD_INPUT,
                    "line %d: the comma in a number such as 1,234 could mark decimals or "
                    "thousands; write 1.234 or 1234",
                    r->comma_line);
    return RAP_OK;
}

static void turn_over(number_table *t) {
    for (int low = 0, high = t->rows - 1; low < high; low++, high--) {
        const int line = t->lines[low];
        t->lines[low] = t->lines[high];
        t->lines[high] = line;
        for (int k = 0; k < t->columns; k++) {
            const double value = t->values[low * t->columns + k];
            t->values[low * t->columns + k] = t->values[high * t->columns + k];
            t->values[high * t->columns + k] = value;
        }
    }
}

static rap_status make_rising(number_table *t, rap_error *error) {
    const ptrdiff_t stride = t->columns;
    int rises = 0;
    for (int k = 1; k < t->rows; k++)
        rises += t->values[k * stride] > t->values[(k - 1) * stride] ? 1 : -1;
    for (int k = 1; k < t->rows; k++) {
        const double before = t->values[(k - 1) * stride], now = t->values[k * stride];
        if (rises >= 0 ? now <= before : now >= before)
            return FAIL(error, RAP_BAD_INPUT,
                        "line %d: %s = %s follows %s on line %d; the first column must only rise "
                        "or only fall, with no value twice",
                        t->lines[k], t->names[0], number_write(now).digits,
                        number_write(before).digits, t->lines[k - 1]);
    }
    if (rises < 0)
        turn_over(t);
    return RAP_OK;
}

/* A row that opens with a spreadsheet's #N/A or #DIV/0! must not pass for a comment. */
static bool opens_with_error(const reader *r, const char *line, int columns) {
    if (line[0] != '#' || !(is_letter(line[1]) || line[1] == '#'))
        return false;
    const fields f = split(line + strspn(line, "#"), r->separator);
    return f.count == columns && count_numbers(&f) == columns - 1 && isnan(number_in(&f, 0));
}

static rap_status read_lines(reader *r, number_table *t, rap_error *error) {
    TRY(read_header(r, t, error));
    for (int k = r->header + 1; k < r->line_count; k++) {
        if (opens_with_error(r, r->lines[k], t->columns))
            return FAIL(error, RAP_BAD_INPUT,
                        "line %d opens with a spreadsheet's error; if it is a comment, put a blank "
                        "after the #",
                        k + 1);
        if (!is_comment(r->lines[k]) && !is_empty(r->lines[k]) &&
            !(k < r->first_row && is_nameless(r->lines[k])))
            TRY(read_row(r, k + 1, t, error));
    }
    TRY(check_decimal_signs(r, error));
    if (t->rows < 2)
        return FAIL(error, RAP_BAD_INPUT, "there is one row, and interpolation needs two");
    return make_rising(t, error);
}

rap_status table_read(char *text, number_table *t, rap_error *error) {
    reader r = {.line_count = 1};
    for (const char *c = text; *c; c++)
        r.line_count += *c == '\n';
    r.lines = calloc((size_t)r.line_count, sizeof *r.lines);
    *t = (number_table){.values = calloc(MAX_TABLE_NUMBERS, sizeof *t->values),
                        .lines = calloc((size_t)r.line_count, sizeof *t->lines)};
    for (int k = 0; r.lines && k < r.line_count; k++) {
        r.lines[k] = text;
        text += strcspn(text, "\n");
        *text++ = '\0';
        text_make_plain(r.lines[k]);
    }
    const rap_status status = r.lines && t->values && t->lines
                                  ? read_lines(&r, t, error)
                                  : FAIL(error, RAP_FAILED, "out of memory");
    free((void *)r.lines);
    return status;
}

void table_free(number_table *t) {
    free(t->values);
    free(t->lines);
}

char *table_write(const number_table *t) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    for (int k = 0; k < t->columns; k++)
        (void)fprintf(out, "%s%s", k ? " " : "", t->names[k]);
    for (int k = 0; k < t->rows * t->columns; k++)
        (void)fprintf(out, "%s%s", k % t->columns ? " " : " | ", number_write(t->values[k]).digits);
    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}
