/* Making and passing on errors. */
#ifndef RAP_BASE_ERROR_H
#define RAP_BASE_ERROR_H

#include "rapidity/error.h"

/* Writes the message, cut to fit. The arguments may point into the old message. error may be NULL.
 */
void error_write(rap_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Writes the message and yields the status: return FAIL(error, RAP_BAD_INPUT, "...", ...). */
#define FAIL(error, status, ...) (error_write((error), __VA_ARGS__), (status))

/* Returns from the caller unless the call succeeds. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const rap_status try_status = (call);                                                      \
        if (try_status != RAP_OK)                                                                  \
            return try_status;                                                                     \
    } while (0)

#endif
