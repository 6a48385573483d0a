/* Claiming disk space before it is written. */
#ifndef RAP_IO_SPACE_H
#define RAP_IO_SPACE_H

#include "base/error.h"

#include <stdbool.h>
#include <sys/types.h>

/* Makes the temporary of `file`, if need be, and claims `bytes` for it. A file system that takes
 * no claims is only asked whether it has the room, and `reserved` is false. */
rap_status space_reserve(const char *file, off_t bytes, bool *reserved, rap_error *error);

#endif
