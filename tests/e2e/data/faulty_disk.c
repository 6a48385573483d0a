/* Preloaded, this gives the disk the faults that are named in FAULTY_DISK:
 *   no-claims    it cannot reserve space, like NFS 3 and Lustre before 2.14
 *   no-locks     it has no locks, like Lustre mounted with noflock
 *   local-locks  its locks are granted but seen by no other node, like Lustre with localflock
 *   dvs          it refuses fallocate and flock with the error 524, like Cray's DVS
 *   forgetful    it drops what is written to a checkpoint, and reports success
 *   broken       it fails every write to a checkpoint
 *   slow         a read takes long to return, so that others write between it and a rewrite
 * FAULTY_FILE makes the last three strike other files: those whose paths hold it. */
#include <errno.h>
#include <linux/fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/utsname.h>
#include <unistd.h>

enum { DVS_REFUSAL = 524 };

static bool has_fault(const char *name) {
    const char *faults = getenv("FAULTY_DISK");
    return faults && strstr(faults, name);
}

static bool is_target(int descriptor) {
    char link[64];
    char file[4096] = "";
    (void)snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    const char *target = getenv("FAULTY_FILE");
    return readlink(link, file, sizeof file - 1) > 0 &&
           strstr(file, target ? target : "/checkpoint_");
}

int fallocate64(int descriptor, int mode, off_t offset, off_t length);
int fallocate64(int descriptor, int mode, off_t offset, off_t length) {
    errno = has_fault("dvs") ? DVS_REFUSAL : EOPNOTSUPP;
    if (has_fault("no-claims") || has_fault("dvs"))
        return -1;
    return (int)syscall(SYS_fallocate, descriptor, mode, offset, length);
}

int flock(int descriptor, int operation);
int flock(int descriptor, int operation) {
    errno = has_fault("dvs") ? DVS_REFUSAL : ENOSYS;
    if (has_fault("no-locks") || has_fault("dvs"))
        return -1;
    return (int)syscall(SYS_flock, descriptor, operation);
}

int fcntl(int descriptor, int command, void *argument);
int fcntl(int descriptor, int command, void *argument) {
    const bool asks = command == F_GETLK || command == F_OFD_GETLK;
    const bool locks = command == F_SETLK || command == F_SETLKW || command == F_OFD_SETLK;
    if ((asks || locks) && has_fault("no-locks")) {
        errno = ENOSYS;
        return -1;
    }
    if ((asks || locks) && has_fault("local-locks")) {
        if (asks)
            ((struct flock *)argument)->l_type = F_UNLCK;
        return 0;
    }
    return (int)syscall(SYS_fcntl, descriptor, command, argument);
}

int fcntl64(int descriptor, int command, void *argument);
int fcntl64(int descriptor, int command, void *argument) {
    return fcntl(descriptor, command, argument);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */
ssize_t pwritev(int descriptor, const struct iovec *parts, int count, off_t offset) {
    errno = EIO;
    if (has_fault("broken") && is_target(descriptor))
        return -1;
    return syscall(SYS_pwritev, descriptor, parts, count, offset, 0);
}

ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset) {
    errno = EIO;
    if (has_fault("broken") && is_target(descriptor))
        return -1;
    if (has_fault("forgetful") && is_target(descriptor))
        return (ssize_t)size;
    return syscall(SYS_pwrite64, descriptor, bytes, size, offset);
}

ssize_t pread(int descriptor, void *bytes, size_t size, off_t offset) {
    const ssize_t result = syscall(SYS_pread64, descriptor, bytes, size, offset);
    if (has_fault("slow") && is_target(descriptor) &&
        (syscall(SYS_fcntl, descriptor, F_GETFL) & O_ACCMODE) == O_RDWR)
        usleep(5000);
    return result;
}

/* With local locks, the variable NODE says which node this process is on. */
int gethostname(char *name, size_t size) {
    struct utsname real;
    const char *node = getenv("NODE");
    return uname(&real) == 0 && snprintf(name, size, "%s", node ? node : real.nodename) > 0 ? 0
                                                                                            : -1;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
