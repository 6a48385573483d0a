#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_write(rap_error *error, const char *format, ...) {
    if (!error)
        return;
    rap_error written;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(written.message, sizeof written.message, format, arguments);
    va_end(arguments);
    *error = written;
}
