/* Text that is put together in memory, and reaches its file whole or not at all. On the calling
 * rank alone. */
#ifndef RAP_IO_TEXT_FILE_H
#define RAP_IO_TEXT_FILE_H

#include "base/error.h"

#include <locale.h>
#include <stdio.h>

/* Numbers printed to it ignore the caller's locale. */
typedef struct {
    FILE *stream;
    char *bytes;
    size_t size;
    locale_t plain, callers;
} text_file;

rap_status text_file_begin(text_file *out, rap_error *error);
void text_file_print(text_file *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Each of these frees the text. After a failure the file is as it was. */
rap_status text_file_replace(text_file *out, const char *file, rap_error *error);
rap_status text_file_append(text_file *out, const char *file, rap_error *error);

/* Puts it before `ending`, with which the file must end. */
rap_status text_file_insert(text_file *out, const char *file, const char *ending, rap_error *error);

rap_status file_copy(const char *from, const char *to, rap_error *error);

#endif
