#include "io/folder.h"
#include "io/record.h"
#include "io/text_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

rap_status history_append(const char *folder, const item *row, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    struct stat info;
    const bool is_new = stat(file.text, &info) != 0 || info.st_size == 0;
    text_file d;
    TRY(text_file_begin(&d, error));
    for (const item *i = row; is_new && i->name; i++)
        text_file_print(&d, "%s%c", i->name, i[1].name ? ',' : '\n');
    for (const item *i = row; i->name; i++) {
        if (i->type == ITEM_COUNT)
            text_file_print(&d, "%" PRId64, i->count);
        else
            text_file_print(&d, "%.17g", i->number);
        text_file_print(&d, "%c", i[1].name ? ',' : '\n');
    }
    return is_new ? text_file_replace(&d, file.text, error)
                  : text_file_append(&d, file.text, error);
}

/* -1 for a line that is no row. */
static int64_t step_of(const char *line) {
    char *end = NULL;
    const int64_t step = strtoll(line, &end, 10);
    return end != line && *end == ',' ? step : -1;
}

/* A history, divided after the row of some step. */
typedef struct {
    off_t kept;       /* the bytes of the header and the rows up to there; 0 without rows */
    int64_t last_row; /* the step of the last of them */
    bool only_later;  /* every whole line beyond them is a later row */
} division;

/* After a node dies, the end of a file can be any bytes, so the first odd line ends what is kept.
 */
static rap_status divide(const char *file, int64_t step, division *found, rap_error *error) {
    *found = (division){.last_row = -1, .only_later = true};
    FILE *stream = fopen(file, "re");
    if (!stream)
        return errno == ENOENT ? RAP_OK : file_failure("read", file, error);
    char *line = NULL;
    size_t room = 0;
    off_t end = getline(&line, &room, stream);
    bool keeping = true;
    for (ssize_t length = 0; (length = getline(&line, &room, stream)) > 0;) {
        if (line[length - 1] != '\n')
            break;
        const int64_t row = step_of(line);
        end += length;
        keeping &= row >= 0 && row <= step;
        if (keeping)
            *found = (division){end, row, true};
        else
            found->only_later &= row > step;
    }
    const rap_status status = ferror(stream) ? file_failure("read", file, error) : RAP_OK;
    free(line);
    (void)fclose(stream);
    return status;
}

rap_status history_is_intact(const char *folder, int64_t step, bool *intact, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    division found;
    TRY(divide(file.text, step, &found, error));
    *intact = found.last_row == step || found.only_later;
    return RAP_OK;
}

rap_status history_rewind(const char *folder, int64_t step, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    division found;
    TRY(divide(file.text, step, &found, error));
    return truncate(file.text, found.kept) == 0 || errno == ENOENT
               ? RAP_OK
               : file_failure("write", file.text, error);
}

rap_status history_sync(const char *folder, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    return file_exists(file.text) ? file_sync(file.text, error) : RAP_OK;
}
