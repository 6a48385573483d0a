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

/* How many of the columns a header names, from the first on; 0 if it holds anything else. */
static int columns_named(const char *header, const item *columns) {
    for (int count = 1; columns->name; columns++, count++) {
        const size_t length = strlen(columns->name);
        if (strncmp(header, columns->name, length) != 0)
            break;
        header += length;
        if (*header == '\n')
            return count;
        if (*header++ != ',')
            break;
    }
    return 0;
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
} division;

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
    found->columns = end > 0 ? columns_named(line, columns) : 0;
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
    *intact = found.last_row == step || found.only_later;
    return RAP_OK;
}

/* Writes the lines of `text` again, with all the columns. */
static rap_status write_widened(const char *file, const char *text, division found,
                                const item *columns, rap_error *error) {
    text_file out;
    TRY(text_file_begin(&out, error));
    print_header(&out, columns);
    const char *end = text + found.kept;
    const char *line = memchr(text, '\n', (size_t)found.kept);
    for (const char *next; line && (next = memchr(line + 1, '\n', (size_t)(end - line - 1)));
         line = next) {
        text_file_print(&out, "%.*s", (int)(next - line - 1), line + 1);
        for (const item *added = columns + found.columns; added->name; added++)
            text_file_print(&out, ",nan");
        text_file_print(&out, "\n");
    }
    return text_file_replace(&out, file, error);
}

static rap_status widen(const char *file, division found, const item *columns, rap_error *error) {
    char *text = malloc((size_t)found.kept);
    FILE *stream = text ? fopen(file, "re") : NULL;
    const rap_status status = stream && fread(text, (size_t)found.kept, 1, stream) == 1
                                  ? write_widened(file, text, found, columns, error)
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
    if (found.kept > 0 && columns[found.columns].name)
        return widen(file.text, found, columns, error);
    return truncate(file.text, found.kept) == 0 || errno == ENOENT
               ? RAP_OK
               : file_failure("write", file.text, error);
}

rap_status history_sync(const char *folder, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    return file_exists(file.text) ? file_sync(file.text, error) : RAP_OK;
}
