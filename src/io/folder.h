/* The files of a run's folder. On the calling rank alone. */
#ifndef RAP_IO_FOLDER_H
#define RAP_IO_FOLDER_H

#include "io/files.h"

#include <stdint.h>

/* The first two are numbered. */
typedef enum {
    FILE_CHECKPOINT,
    FILE_SNAPSHOT,
    FILE_LAST_GOOD,
    FILE_SERIES,
    FILE_SERIES_MESH,
    FILE_HISTORY,
    FILE_SUMMARY,
    FILE_KINDS
} file_kind;

/* With a NULL folder, the name alone. */
path folder_path(const char *folder, file_kind kind, int64_t number);

typedef struct {
    file_kind kind;
    int64_t number;
    enum { FILE_WHOLE, FILE_UNFINISHED, FILE_DAMAGED } condition;
    char name[PATH_SPARE];
} run_file;

/* False unless a run could have written a file of this name. */
bool run_file_parse(const char *name, run_file *file);

/* The highest number below `below` among the whole files of a kind, or -1. */
rap_status folder_newest(const char *folder, file_kind kind, int64_t below, int64_t *number,
                         rap_error *error);
rap_status folder_holds_run(const char *folder, bool *holds, rap_error *error);

/* Removes every file that a run wrote, and no other. */
rap_status folder_clear(const char *folder, rap_error *error);
rap_status folder_keep_checkpoints(const char *folder, int keep, rap_error *error);

/* Takes the folder back to a checkpoint at `step`, which `snapshots` snapshots came before. With a
 * NULL `superseded`, later snapshots are removed and later checkpoints marked as damaged. Otherwise
 * both move, with copies of the text files, to a new folder inside, whose path goes to
 * `superseded`. */
rap_status folder_rewind(const char *folder, int64_t step, int64_t snapshots, path *superseded,
                         rap_error *error);

#endif
