#include "io/space.h"

#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* Where the file system lacks it, glibc's posix_fallocate writes to every block in turn, which on
 * a cluster takes longer than the output itself. */
static int allocate(int descriptor, off_t bytes) {
    int cause = 0;
    do {
#ifdef __linux__
        cause = fallocate(descriptor, 0, 0, bytes) == 0 ? 0 : errno;
#else
        cause = posix_fallocate(descriptor, 0, bytes);
#endif
    } while (cause == EINTR);
    return cause;
}

/* A file system that reports no size is taken to have room. */
static bool has_room(int descriptor, off_t bytes) {
    struct statvfs disk;
    return fstatvfs(descriptor, &disk) != 0 || disk.f_blocks == 0 ||
           (double)disk.f_bavail * (double)disk.f_frsize >= (double)bytes;
}

rap_status space_reserve(const char *file, off_t bytes, bool *reserved, rap_error *error) {
    const path temporary = path_temporary(file);
    const int descriptor = open(temporary.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return file_failure("write", file, error);
    int cause = allocate(descriptor, bytes);
    *reserved = cause == 0;
    if (cause == EOPNOTSUPP || cause == ENOSYS || cause == EINVAL)
        cause = has_room(descriptor, bytes) ? 0 : ENOSPC;
    close(descriptor);
    errno = cause;
    return cause ? file_failure("write", file, error) : RAP_OK;
}
