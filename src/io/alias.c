#include "io/alias.h"

#include "io/files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static bool is_plain(const char *name) {
    enum { LONGEST = 200 };
    return strlen(name) <= LONGEST && !strchr(name, ':');
}

rap_status alias_begin(const char *file, file_alias *alias, rap_error *error) {
    *alias = (file_alias){.name = path_of("%s", file), .descriptor = -1};
    if (is_plain(file))
        return RAP_OK;
    const char *slash = strrchr(file, '/');
    const bool by_folder = slash && is_plain(slash + 1);
    const path opened = by_folder ? path_parent(file) : alias->name;
    alias->descriptor = open(opened.text, O_RDONLY | O_CLOEXEC);
    if (alias->descriptor < 0)
        return file_failure("open", opened.text, error);
    alias->name = path_of("/proc/self/fd/%d%s", alias->descriptor, by_folder ? slash : "");
    return RAP_OK;
}

void alias_end(file_alias *alias) {
    if (alias->descriptor >= 0)
        close(alias->descriptor);
    alias->descriptor = -1;
}
