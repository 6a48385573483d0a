/* A folder for one test, and small files in it. */
#ifndef RAP_TESTS_SCRATCH_H
#define RAP_TESTS_SCRATCH_H

#include "check.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    char text[2048];
} scratch_text;

static inline scratch_text scratch_new(void) {
    scratch_text folder = {"/tmp/rapidity-test-XXXXXX"};
    assert_non_null(mkdtemp(folder.text));
    return folder;
}

static inline FILE *scratch_open(const char *folder, const char *name, const char *mode) {
    char file[4096];
    (void)snprintf(file, sizeof file, "%s/%s", folder, name);
    FILE *stream = fopen(file, mode);
    assert_non_null(stream);
    return stream;
}

/* The start of the file. */
static inline scratch_text scratch_read(const char *folder, const char *name) {
    scratch_text content = {""};
    FILE *stream = scratch_open(folder, name, "r");
    content.text[fread(content.text, 1, sizeof content.text - 1, stream)] = '\0';
    (void)fclose(stream);
    return content;
}

/* Changes one bit of a byte, or changes it back. */
static inline void scratch_flip(const char *file, off_t place) {
    const int descriptor = open(file, O_RDWR);
    unsigned char byte = 0;
    assert_int_equal(pread(descriptor, &byte, 1, place), 1);
    byte ^= 1U << (place % 8);
    assert_int_equal(pwrite(descriptor, &byte, 1, place), 1);
    close(descriptor);
}

static inline void scratch_remove(const char *folder) {
    DIR *entries = opendir(folder);
    for (const struct dirent *entry = NULL; entries && (entry = readdir(entries));)
        (void)unlinkat(dirfd(entries), entry->d_name, 0);
    if (entries)
        closedir(entries);
    assert_int_equal(rmdir(folder), 0);
}

#endif
