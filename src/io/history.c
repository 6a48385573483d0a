#include "io/folder.h"
#include "io/record.h"
#include "io/text_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void print_header(text_file *out, const item *columns) {
    for (const item *i = columns; i->name; i++)
        text_file_print(out, "%s%c", i->name, i[1].name ? ',' : '\n');
}

rap_status history_append(const char *folder, const item *row, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    struct stat info;
    const bool is_new = stat(file.text, &info) != 0 || info.st_size == 0;
    text_file out;
    TRY(text_file_begin(&out, error));
    if (is_new)
        print_header(&out, row);
    for (const item *i = row; i->name; i++) {
        if (i->type == ITEM_COUNT)
            text_file_print(&out, "%" PRId64, i->count);
        else
            text_file_print(&out, "%.17g", i->number);
        text_file_print(&out, "%c", i[1].name ? ',' : '\n');
    }
    return is_new ? text_file_replace(&out, file.text, error)
                  : text_file_append(&out, file.text, error);
}

/* The field of a line with that index, from 0; NULL past the last. */
static const char *field_of(const char *line, int index) {
    for (; line && index > 0; index--) {
        line += strcspn(line, ",\n");
        line = *line == ',' ? line + 1 : NULL;
    }
    return line;
}

/* Where a header has that name; -1 if nowhere. */
static int place_of(const char *header, const char *name) {
    for (int place = 0; header; header = field_of(header, 1), place++)
        if (strcspn(header, ",\n") == strlen(name) && strncmp(header, name, strlen(name)) == 0)
            return place;
    return -1;
}

/* -1 for a line that is no row of so many columns. */
static int64_t step_of(const char *line, int columns) {
    char *end = NULL;
    const int64_t step = strtoll(line, &end, 10);
    for (const char *comma = strchr(line, ','); comma; comma = strchr(comma + 1, ','))
        columns--;
    return end != line && *end == ',' && columns == 1 ? step : -1;
}

/* A history, divided after the row of some step. */
typedef struct {
    int columns;      /* that its header names */
    off_t kept;       /* the bytes of the header and the rows up to there; 0 without rows */
    int64_t last_row; /* the step of the last of them */
    bool only_later;  /* every whole line beyond them is a later row */
    bool has_others;  /* the header names a column that is not wanted */
    bool is_in_order; /* it names the wanted ones, in their order, and no more */
} division;

static void read_header(const char *header, const item *columns, division *found) {
    if (place_of(header, columns->name) != 0)
        return;
    while (field_of(header, found->columns))
        found->columns++;
    int wanted = 0, named = 0, in_place = 0;
    for (; columns[wanted].name; wanted++) {
        const int place = place_of(header, columns[wanted].name);
        named += place >= 0;
        in_place += place == wanted;
    }
    found->has_others = named < found->columns;
    found->is_in_order = in_place == wanted && !found->has_others;
}

/* After a node dies, the end of a file can be any bytes, so the first odd line ends what is kept.
 */
static rap_status divide(const char *file, const item *columns, int64_t step, division *found,
                         rap_error *error) {
    *found = (division){.last_row = -1, .only_later = true};
    FILE *stream = fopen(file, "re");
    if (!stream)
        return errno == ENOENT ? RAP_OK : file_failure("read", file, error);
    char *line = NULL;
    size_t capacity = 0;
    off_t end = getline(&line, &capacity, stream);
    if (end > 0)
        read_header(line, columns, found);
    bool keeping = true;
    for (ssize_t length = 0; (length = getline(&line, &capacity, stream)) > 0;) {
        if (line[length - 1] != '\n')
            break;
        const int64_t row = step_of(line, found->columns);
        end += length;
        keeping &= row >= 0 && row <= step;
        if (keeping) {
            found->kept = end;
            found->last_row = row;
        } else {
            found->only_later &= row > step;
        }
    }
    const rap_status status = ferror(stream) ? file_failure("read", file, error) : RAP_OK;
    free(line);
    (void)fclose(stream);
    return status;
}

rap_status history_is_intact(const char *folder, const item *columns, int64_t step, bool *intact,
                             rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    division found;
    TRY(divide(file.text, columns, step, &found, error));
    *intact = !found.has_others && (found.last_row == step || found.only_later);
    return RAP_OK;
}

/* Writes the lines of `text` again, with each value under its name. */
static rap_status write_rearranged(const char *file, const char *text, division found,
                                   const item *columns, rap_error *error) {
    text_file out;
    TRY(text_file_begin(&out, error));
    print_header(&out, columns);
    int count = 0, places[MOST_COLUMNS];
    for (; count < MOST_COLUMNS && columns[count].name; count++)
        places[count] = place_of(text, columns[count].name);
    const char *end = text + found.kept;
    const char *line = memchr(text, '\n', (size_t)found.kept);
    for (const char *next; line && (next = memchr(line + 1, '\n', (size_t)(end - line - 1)));
         line = next) {
        for (int k = 0; k < count; k++) {
            const char *value = places[k] < 0 ? NULL : field_of(line + 1, places[k]);
            value = value ? value : "nan";
            text_file_print(&out, "%.*s%c", (int)strcspn(value, ",\n"), value,
                            k + 1 < count ? ',' : '\n');
        }
    }
    return text_file_replace(&out, file, error);
}

static rap_status rearrange(const char *file, division found, const item *columns,
                            rap_error *error) {
    char *text = calloc((size_t)found.kept + 1, 1);
    FILE *stream = text ? fopen(file, "re") : NULL;
    const rap_status status = stream && fread(text, (size_t)found.kept, 1, stream) == 1
                                  ? write_rearranged(file, text, found, columns, error)
                                  : file_failure("read", file, error);
    if (stream)
        (void)fclose(stream);
    free(text);
    return status;
}

rap_status history_rewind(const char *folder, const item *columns, int64_t step, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    division found;
    TRY(divide(file.text, columns, step, &found, error));
    if (found.kept > 0 && !found.is_in_order)
        return rearrange(file.text, found, columns, error);
    return truncate(file.text, found.kept) == 0 || errno == ENOENT
               ? RAP_OK
               : file_failure("write", file.text, error);
}

rap_status history_sync(const char *folder, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    return file_exists(file.text) ? file_sync(file.text, error) : RAP_OK;
}
