#include "io/space.h"

#include "io/files.h"
#include "io/root.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Not posix_fallocate, whose fallback in glibc has one rank write to every block in turn. */
static bool allocate(int descriptor, off_t bytes) {
#ifdef __linux__
    while (fallocate(descriptor, 0, 0, bytes) != 0)
        if (errno != EINTR)
            return false;
    return true;
#else
    errno = EOPNOTSUPP;
    return false;
#endif
}

static rap_status ask(const char *temporary, const char *name, off_t bytes, bool *promised,
                      rap_error *error) {
    const int descriptor = open(temporary, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return file_failure("write", name, error);
    *promised = allocate(descriptor, bytes);
    const bool refused = !*promised && !is_unsupported(errno);
    const rap_status status = refused ? file_failure("write", name, error) : RAP_OK;
    close(descriptor);
    return status;
}

static bool write_zeros(int descriptor, off_t from, off_t to) {
    static char zeros[1 << 18];
    while (from < to) {
        const size_t size = to - from < (off_t)sizeof zeros ? (size_t)(to - from) : sizeof zeros;
        const ssize_t written = pwrite(descriptor, zeros, size, from);
        if (written < 0 && errno != EINTR)
            return false;
        from += written > 0 ? written : 0;
    }
    /* A network file system reports a full disk only now. */
    return fsync(descriptor) == 0 || is_unsupported(errno);
}

static rap_status fill_share(MPI_Comm comm, const char *temporary, const char *name, off_t bytes,
                             rap_error *error) {
    enum { STRIPE = 1 << 20 };
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    const off_t share = (bytes / size / STRIPE + 1) * STRIPE;
    const off_t from = rank * share;
    if (from >= bytes)
        return RAP_OK;
    const int descriptor = open(temporary, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_failure("write", name, error);
    const bool done = write_zeros(descriptor, from, from + share < bytes ? from + share : bytes);
    const rap_status status = done ? RAP_OK : file_failure("write", name, error);
    close(descriptor);
    return status;
}

rap_status space_claim(MPI_Comm comm, const char *temporary, const char *name, off_t bytes,
                       rap_error *error) {
    bool promised = false;
    TRY(ON_ROOT(comm, ask(temporary, name, bytes, &promised, error), error));
    MPI_Bcast(&promised, 1, MPI_C_BOOL, 0, comm);
    if (promised)
        return RAP_OK;
    return reduce_status(comm, fill_share(comm, temporary, name, bytes, error), error);
}
