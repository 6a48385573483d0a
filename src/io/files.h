/* Files through POSIX, on the calling rank alone. */
#ifndef RAP_IO_FILES_H
#define RAP_IO_FILES_H

#include "base/error.h"

#include <limits.h>
#include <locale.h>
#include <stdbool.h>
#include <stdio.h>

/* A folder's name must leave this much of a path for the names inside it. */
enum { PATH_SPARE = 128 };

typedef struct {
    char text[PATH_MAX];
} path;

/* Cut to fit. */
path path_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
path path_in(const char *folder, const char *name);
path path_parent(const char *file);
/* The name under which a file is written until it is whole. It differs between processes, since
 * Open MPI names a semaphore after it, which a killed run leaves behind for the whole node. */
path path_temporary(const char *file);

/* Open MPI 4.1 overflows a buffer on paths of some 240 bytes. A longer one gets a short alias by
 * way of its open folder. End it even after a failure. */
typedef struct {
    path name;
    int folder;
} short_path;

rap_status path_shorten(const char *file, short_path *alias, rap_error *error);
void short_path_end(short_path *alias);

bool file_exists(const char *file);
bool is_folder(const char *file);
bool same_file(const char *a, const char *b);

/* "cannot VERB FILE: the cause in errno", as RAP_FAILED. */
rap_status file_failure(const char *verb, const char *file, rap_error *error);

/* With any missing parents. */
rap_status make_folder(const char *folder, rap_error *error);
/* A file that is already gone is no error. */
rap_status file_remove(const char *file, rap_error *error);
rap_status file_copy(const char *from, const char *to, rap_error *error);
rap_status file_sync(const char *file, rap_error *error);
/* Gives the temporary its real name, once it is on disk. */
rap_status file_commit(const char *file, rap_error *error);

/* Text being put together in memory. Numbers printed to the stream ignore the caller's locale. */
typedef struct {
    FILE *stream;
    char *bytes;
    size_t size;
    locale_t plain, callers;
} draft;

rap_status draft_begin(draft *d, rap_error *error);
void draft_print(draft *d, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Either one ends the draft. After a failure the file is as it was. */
rap_status draft_replace(draft *d, const char *file, rap_error *error);
rap_status draft_append(draft *d, const char *file, rap_error *error);

#endif
