/* Claiming disk space before it is written. */
#ifndef RAP_IO_SPACE_H
#define RAP_IO_SPACE_H

#include "base/error.h"

#include <mpi.h>
#include <sys/types.h>

/* Collective. Makes the file `temporary`, if need be, and claims its first `bytes`; messages call
 * it `name`. Where the file system takes no claims the ranks write zeros instead, which one that
 * compresses or copies on write does not count as a promise. */
rap_status space_claim(MPI_Comm comm, const char *temporary, const char *name, off_t bytes,
                       rap_error *error);

#endif
