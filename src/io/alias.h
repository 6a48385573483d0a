/* A name for a file that MPI-IO will take. On the calling rank alone. */
#ifndef RAP_IO_ALIAS_H
#define RAP_IO_ALIAS_H

#include "base/error.h"
#include "io/path.h"

/* Open MPI 4.1 overflows a buffer on paths of some 240 bytes. A longer one gets a short alias by
 * way of its open folder. End it even after a failure. */
typedef struct {
    path name;
    int folder;
} file_alias;

rap_status alias_begin(const char *file, file_alias *alias, rap_error *error);
void alias_end(file_alias *alias);

#endif
