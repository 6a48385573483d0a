/* Finding the bytes of a setup. */
#include "setup/setup.h"

#include "setup/bounds.h"
#include "setup/shipped.h"
#include "setup/suggest.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static const shipped_setup *find_shipped(const char *name) {
    for (const shipped_setup *s = shipped_setups; s->name; s++) {
        const size_t length = strlen(s->name);
        if (strncasecmp(name, s->name, length) == 0 &&
            (!name[length] || strcmp(name + length, ".ini") == 0))
            return s;
    }
    return NULL;
}

static rap_status copy_shipped(const shipped_setup *s, setup_source *source, rap_error *error) {
    const size_t size = strlen(s->name) + sizeof ".ini";
    *source =
        (setup_source){.label = malloc(size), .bytes = strdup(s->text), .size = strlen(s->text)};
    if (!source->label || !source->bytes)
        return FAIL(error, RAP_FAILED, "out of memory");
    (void)snprintf(source->label, size, "%s.ini", s->name);
    return RAP_OK;
}

static rap_status refuse_missing(const char *path, rap_error *error) {
    suggestion near = {.word = path};
    for (const shipped_setup *s = shipped_setups; s->name; s++)
        suggestion_offer(&near, s->name);
    char with_extension[FILENAME_MAX];
    struct stat status;
    (void)snprintf(with_extension, sizeof with_extension, "%s.ini", path);
    if (stat(with_extension, &status) == 0)
        return FAIL(error, RAP_BAD_INPUT, "%s: no such file; did you mean \"%s\"?", path,
                    with_extension);
    return FAIL(error, RAP_BAD_INPUT, "%s: no such file or shipped setup%s", path,
                near.hint[0] && !strchr(path, '/') ? near.hint
                                                   : "; `rapidity setups` lists the shipped ones");
}

/* Reads one byte past the limit, so that setup_parse can tell that the file is over it. */
static rap_status read_file(const char *path, setup_source *source, rap_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOENT)
        return refuse_missing(path, error);
    if (!file)
        return FAIL(error, RAP_BAD_INPUT, "%s: cannot be read: %s", path, strerror(errno));
    *source = (setup_source){.label = strdup(path), .bytes = malloc(MAX_FILE_BYTES + 1)};
    rap_status status = RAP_OK;
    if (source->label && source->bytes)
        source->size = fread(source->bytes, 1, MAX_FILE_BYTES + 1, file);
    else
        status = FAIL(error, RAP_FAILED, "out of memory");
    if (ferror(file))
        status = FAIL(error, RAP_BAD_INPUT, "%s: cannot be read: %s", path, strerror(errno));
    (void)fclose(file);
    return status;
}

rap_status setup_source_load(const char *path_or_name, setup_source *source, rap_error *error) {
    *source = (setup_source){0};
    struct stat file;
    const bool exists = stat(path_or_name, &file) == 0;
    const bool is_folder = exists && S_ISDIR(file.st_mode);
    const shipped_setup *shipped = exists && !is_folder ? NULL : find_shipped(path_or_name);
    if (is_folder && !shipped)
        return FAIL(error, RAP_BAD_INPUT, "%s: this is a directory, not a setup file",
                    path_or_name);
    const rap_status status =
        shipped ? copy_shipped(shipped, source, error) : read_file(path_or_name, source, error);
    if (status != RAP_OK)
        setup_source_free(source);
    return status;
}

void setup_source_free(setup_source *source) {
    free(source->label);
    free(source->bytes);
    *source = (setup_source){0};
}
