/* Files and folders through POSIX, on the calling rank alone. */
#ifndef RAP_IO_FILES_H
#define RAP_IO_FILES_H

#include "base/error.h"
#include "io/path.h"

#include <stdbool.h>
#include <stdio.h>

bool file_exists(const char *file);
bool is_folder(const char *file);
bool same_file(const char *a, const char *b);

/* Whether this errno says that the file system lacks an operation. */
bool is_unsupported(int cause);

/* "cannot VERB FILE: the cause in errno", as RAP_FAILED. */
rap_status file_failure(const char *verb, const char *file, rap_error *error);

/* With any missing parents. */
rap_status make_folder(const char *folder, rap_error *error);
/* A file that is already gone is no error. */
rap_status file_remove(const char *file, rap_error *error);
rap_status file_sync(const char *file, rap_error *error);
/* Gives the temporary its real name, once it is on disk. */
rap_status file_commit(const char *file, rap_error *error);

#endif
