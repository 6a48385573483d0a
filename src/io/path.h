/* Names of files, as values. Nothing here touches a disk. */
#ifndef RAP_IO_PATH_H
#define RAP_IO_PATH_H

#include <limits.h>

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

#endif
