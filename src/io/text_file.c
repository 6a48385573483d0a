#include "io/text_file.h"

#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

rap_status text_file_begin(text_file *out, rap_error *error) {
    *out = (text_file){.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    out->stream = out->plain ? open_memstream(&out->bytes, &out->size) : NULL;
    if (!out->stream) {
        if (out->plain)
            freelocale(out->plain);
        return FAIL(error, RAP_FAILED, "out of memory");
    }
    out->callers = uselocale(out->plain);
    return RAP_OK;
}

void text_file_print(text_file *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(out->stream, format, arguments);
    va_end(arguments);
}

/* On failure errno holds the cause. */
static bool write_all(int descriptor, const char *bytes, size_t size, off_t place) {
    while (size > 0) {
        const ssize_t written = pwrite(descriptor, bytes, size, place);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
            place += written;
        }
    }
    return true;
}

/* Writes over the `ending` with which the file ends. A write that fails is undone, so that no part
 * of a line stays. Keeps errno. */
static bool write_over(int descriptor, const text_file *out, const char *ending) {
    const off_t end = lseek(descriptor, 0, SEEK_END);
    const off_t start = end - (off_t)strlen(ending);
    if (write_all(descriptor, out->bytes, out->size, start))
        return true;
    const int cause = errno;
    if (ftruncate(descriptor, end) == 0 && write_all(descriptor, ending, strlen(ending), start))
        errno = cause;
    return false;
}

/* Frees the text. On failure errno holds the cause. */
static bool text_file_write(text_file *out, const char *file, int mode, const char *ending) {
    const bool whole = !ferror(out->stream);
    bool done = fclose(out->stream) == 0 && whole;
    uselocale(out->callers);
    freelocale(out->plain);
    int cause = ENOMEM;
    if (done) {
        const int descriptor = open(file, O_WRONLY | O_CREAT | O_CLOEXEC | mode, 0666);
        done = descriptor >= 0 && write_over(descriptor, out, ending);
        done = (descriptor < 0 || close(descriptor) == 0) && done;
        cause = errno;
    }
    free(out->bytes);
    errno = cause;
    return done;
}

rap_status text_file_replace(text_file *out, const char *file, rap_error *error) {
    const path temporary = path_temporary(file);
    const rap_status status = text_file_write(out, temporary.text, O_TRUNC, "")
                                  ? file_commit(file, error)
                                  : file_failure("write", file, error);
    if (status != RAP_OK)
        unlink(temporary.text);
    return status;
}

rap_status text_file_insert(text_file *out, const char *file, const char *ending,
                            rap_error *error) {
    text_file_print(out, "%s", ending);
    return text_file_write(out, file, 0, ending) ? RAP_OK : file_failure("write", file, error);
}

rap_status text_file_append(text_file *out, const char *file, rap_error *error) {
    return text_file_insert(out, file, "", error);
}

rap_status file_copy(const char *from, const char *to, rap_error *error) {
    FILE *source = fopen(from, "rbe");
    if (!source)
        return file_failure("read", from, error);
    text_file copy;
    rap_status status = text_file_begin(&copy, error);
    if (status == RAP_OK) {
        for (int byte = getc(source); byte != EOF; byte = getc(source))
            (void)putc(byte, copy.stream);
        status = text_file_replace(&copy, to, error);
    }
    if (ferror(source))
        status = file_failure("read", from, error);
    (void)fclose(source);
    return status;
}
