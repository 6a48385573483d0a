#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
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

rap_status path_shorten(const char *file, short_path *alias, rap_error *error) {
    enum { LONGEST = 200 };
    *alias = (short_path){path_of("%s", file), -1};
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

void short_path_end(short_path *alias) {
    if (alias->folder >= 0)
        close(alias->folder);
    alias->folder = -1;
}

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
    /* EINVAL: this file system has no such thing as a sync, as some have none for folders. */
    const bool synced = fsync(descriptor) == 0 || errno == EINVAL;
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

rap_status draft_begin(draft *d, rap_error *error) {
    *d = (draft){.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    d->stream = d->plain ? open_memstream(&d->bytes, &d->size) : NULL;
    if (!d->stream) {
        if (d->plain)
            freelocale(d->plain);
        return FAIL(error, RAP_FAILED, "out of memory");
    }
    d->callers = uselocale(d->plain);
    return RAP_OK;
}

void draft_print(draft *d, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(d->stream, format, arguments);
    va_end(arguments);
}

/* A write that fails is cut off again, so that no part of a line stays. Keeps errno. */
static bool append_all(int descriptor, const char *bytes, size_t size) {
    const off_t start = lseek(descriptor, 0, SEEK_END);
    while (size > 0) {
        const ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno != EINTR) {
            const int cause = errno;
            if (ftruncate(descriptor, start) == 0)
                errno = cause;
            return false;
        }
    }
    return true;
}

/* Ends the draft. On failure errno holds the cause. */
static bool draft_write(draft *d, const char *file, int mode) {
    const bool whole = !ferror(d->stream);
    bool done = fclose(d->stream) == 0 && whole;
    uselocale(d->callers);
    freelocale(d->plain);
    int cause = ENOMEM;
    if (done) {
        const int descriptor = open(file, O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0666);
        done = descriptor >= 0 && append_all(descriptor, d->bytes, d->size);
        done = (descriptor < 0 || close(descriptor) == 0) && done;
        cause = errno;
    }
    free(d->bytes);
    errno = cause;
    return done;
}

rap_status draft_replace(draft *d, const char *file, rap_error *error) {
    const path temporary = path_temporary(file);
    const rap_status status = draft_write(d, temporary.text, O_TRUNC)
                                  ? file_commit(file, error)
                                  : file_failure("write", file, error);
    if (status != RAP_OK)
        unlink(temporary.text);
    return status;
}

rap_status draft_append(draft *d, const char *file, rap_error *error) {
    return draft_write(d, file, O_APPEND) ? RAP_OK : file_failure("write", file, error);
}

rap_status file_copy(const char *from, const char *to, rap_error *error) {
    FILE *source = fopen(from, "rbe");
    if (!source)
        return file_failure("read", from, error);
    draft copy;
    rap_status status = draft_begin(&copy, error);
    if (status == RAP_OK) {
        for (int byte = getc(source); byte != EOF; byte = getc(source))
            (void)putc(byte, copy.stream);
        status = draft_replace(&copy, to, error);
    }
    if (ferror(source))
        status = file_failure("read", from, error);
    (void)fclose(source);
    return status;
}
