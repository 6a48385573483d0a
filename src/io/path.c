#include "io/path.h"

#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

path path_of(const char *format, ...) {
    path result;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

path path_in(const char *folder, const char *name) {
    const size_t length = strlen(folder);
    return path_of("%s%s%s", folder, length && folder[length - 1] == '/' ? "" : "/", name);
}

path path_parent(const char *file) {
    path copy = path_of("%s", file);
    return path_of("%s", dirname(copy.text));
}

path path_temporary(const char *file) {
    return path_of("%s.tmp%ld", file, (long)getpid());
}
