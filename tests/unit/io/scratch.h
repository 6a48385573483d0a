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
    char text[4096];
} scratch_text;

static inline scratch_text scratch_new(void) {
    scratch_text folder = {"/tmp/rapidity-test-XXXXXX"};
    assert_non_null(mkdtemp(folder.text));
    return folder;
}

static inline FILE *scratch_open(const char *folder, const char *name, const char *mode) {
    char file[8192];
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

#define assert_holds(folder, name, expected)                                                       \
    do {                                                                                           \
        const scratch_text found = scratch_read(folder, name);                                     \
        assert_string_equal(found.text, expected);                                                 \
    } while (0)

static inline void scratch_write(const char *folder, const char *name, const char *text) {
    FILE *stream = scratch_open(folder, name, "w");
    (void)fputs(text, stream);
    assert_int_equal(fclose(stream), 0);
}

/* `expected` has the names in order, each with a space after it. Hidden files are left out. */
static inline void assert_listing(const char *folder, const char *expected) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    scratch_text names = {.text = ""};
    for (int k = 0, used = 0; k < count; k++) {
        if (entries[k]->d_name[0] != '.')
            used +=
                snprintf(names.text + used, sizeof names.text - used, "%s ", entries[k]->d_name);
        free(entries[k]);
    }
    free(entries);
    assert_string_equal(names.text, expected);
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
