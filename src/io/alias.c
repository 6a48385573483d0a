#include "io/alias.h"

#include "io/files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

rap_status alias_begin(const char *file, file_alias *alias, rap_error *error) {
    enum { LONGEST = 200 };
    *alias = (file_alias){.name = path_of("%s", file), .folder = -1};
    if (strlen(file) <= LONGEST)
        return RAP_OK;
    const char *slash = strrchr(file, '/');
    if (!slash || strlen(slash + 1) > LONGEST)
        return FAIL(error, RAP_BAD_INPUT, "%s: MPI-IO takes a file name of at most %d bytes", file,
                    LONGEST);
    const path folder = path_parent(file);
    alias->folder = open(folder.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (alias->folder < 0)
        return file_failure("open", folder.text, error);
    alias->name = path_of("/proc/self/fd/%d%s", alias->folder, slash);
    return RAP_OK;
}

void alias_end(file_alias *alias) {
    if (alias->folder >= 0)
        close(alias->folder);
    alias->folder = -1;
}
