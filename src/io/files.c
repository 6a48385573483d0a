#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_exists(const char *file) {
    return access(file, F_OK) == 0;
}

bool is_folder(const char *file) {
    struct stat info;
    return stat(file, &info) == 0 && S_ISDIR(info.st_mode);
}

bool same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool is_unsupported(int cause) {
    enum { LINUX_ENOTSUPP = 524 }; /* meant to stay in the kernel, but Cray's DVS returns it */
    return cause == EOPNOTSUPP || cause == ENOSYS || cause == EINVAL || cause == LINUX_ENOTSUPP;
}

rap_status file_failure(const char *verb, const char *file, rap_error *error) {
    return FAIL(error, RAP_FAILED, "cannot %s %s: %s", verb, file, strerror(errno));
}

rap_status make_folder(const char *folder, rap_error *error) {
    const size_t length = strlen(folder);
    if (length + PATH_SPARE > PATH_MAX)
        return FAIL(error, RAP_BAD_INPUT, "output.dir is %zu bytes long; the most is %d", length,
                    PATH_MAX - PATH_SPARE);
    for (size_t end = 1; end <= length; end++) {
        if (end < length && folder[end] != '/')
            continue;
        const path part = path_of("%.*s", (int)end, folder);
        if (mkdir(part.text, 0777) == 0)
            continue;
        const int cause = errno;
        if (is_folder(part.text))
            continue;
        errno = cause == EEXIST ? ENOTDIR : cause;
        return file_failure("make the folder", folder, error);
    }
    return RAP_OK;
}

rap_status file_remove(const char *file, rap_error *error) {
    return unlink(file) == 0 || errno == ENOENT ? RAP_OK : file_failure("remove", file, error);
}

rap_status file_sync(const char *file, rap_error *error) {
    const int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_failure("open", file, error);
    /* Some file systems have no sync for folders. */
    const bool synced = fsync(descriptor) == 0 || is_unsupported(errno);
    const rap_status status = synced ? RAP_OK : file_failure("write", file, error);
    close(descriptor);
    return status;
}

rap_status file_commit(const char *file, rap_error *error) {
    const path temporary = path_temporary(file);
    const path folder = path_parent(file);
    TRY(file_sync(temporary.text, error));
    if (rename(temporary.text, file) != 0)
        return file_failure("write", file, error);
    return file_sync(folder.text, error);
}
