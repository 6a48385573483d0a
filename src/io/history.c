#include "io/folder.h"
#include "io/record.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

rap_status history_append(const char *folder, const item *row, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    struct stat info;
    const bool is_new = stat(file.text, &info) != 0 || info.st_size == 0;
    draft d;
    TRY(draft_begin(&d, error));
    for (const item *i = row; is_new && i->name; i++)
        draft_print(&d, "%s%c", i->name, i[1].name ? ',' : '\n');
    for (const item *i = row; i->name; i++) {
        if (i->type == ITEM_COUNT)
            draft_print(&d, "%" PRId64, i->count);
        else
            draft_print(&d, "%.17g", i->number);
        draft_print(&d, "%c", i[1].name ? ',' : '\n');
    }
    return is_new ? draft_replace(&d, file.text, error) : draft_append(&d, file.text, error);
}

/* After a node dies, the end of a file can be any bytes, so the first odd line ends the history. */
static bool is_kept(const char *line, int64_t step) {
    char *end = NULL;
    return strtoll(line, &end, 10) <= step && end != line && *end == ',';
}

rap_status history_rewind(const char *folder, int64_t step, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    FILE *stream = fopen(file.text, "re");
    if (!stream)
        return errno == ENOENT ? RAP_OK : file_failure("read", file.text, error);
    char *line = NULL;
    size_t room = 0;
    off_t kept = 0;
    for (ssize_t length = 0; (length = getline(&line, &room, stream)) > 0; kept += length)
        if (line[length - 1] != '\n' || (kept > 0 && !is_kept(line, step)))
            break;
    const rap_status status = ferror(stream) ? file_failure("read", file.text, error) : RAP_OK;
    free(line);
    (void)fclose(stream);
    TRY(status);
    return truncate(file.text, kept) == 0 ? RAP_OK : file_failure("write", file.text, error);
}

rap_status history_sync(const char *folder, rap_error *error) {
    const path file = folder_path(folder, FILE_HISTORY, 0);
    return file_exists(file.text) ? file_sync(file.text, error) : RAP_OK;
}
