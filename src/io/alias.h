/* A name for a file that MPI-IO will take. On the calling rank alone. */
#ifndef RAP_IO_ALIAS_H
#define RAP_IO_ALIAS_H

#include "base/error.h"
#include "io/path.h"

/* Open MPI 4.1 overflows a buffer on paths of some 240 bytes, and ROMIO takes all before a colon
 * for the name of a file system. Such a path is reached by way of an open descriptor: its folder's
 * if that is enough, so that the file need not exist yet. End it even after a failure. */
typedef struct {
    path name;
    int descriptor;
} file_alias;

rap_status alias_begin(const char *file, file_alias *alias, rap_error *error);
void alias_end(file_alias *alias);

#endif
