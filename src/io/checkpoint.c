#include "io/checkpoint.h"

#include "io/checksum.h"
#include "io/inspect.h"
#include "io/root.h"
#include "io/writer.h"

#include <inttypes.h>
#include <stdlib.h>

static uint64_t checksum_setup(char *text) {
    return checksum_attributes(
        (attribute[]){{.name = "setup", .values = text, .type = VALUE_TEXT}, {0}});
}

static attribute checksum_attribute(const char *name, uint64_t *value) {
    return (attribute){.name = name, .values = value, .type = VALUE_CHECKSUM};
}

rap_status checkpoint_write(const grid *g, const setup *s, const char *file,
                            const attribute_group *state, field_lender lender, rap_error *error) {
    uint64_t setup_checksum = checksum_setup(s->text);
    attribute attributes[CHECKPOINT_MAX_ATTRIBUTES + 3] = {
        {.name = "setup", .values = s->text, .type = VALUE_TEXT},
        checksum_attribute("setup_checksum", &setup_checksum)};
    attribute *next = attributes + 2;
    uint64_t checksums[CHECKPOINT_MAX_ATTRIBUTES];
    for (int k = 0; state[k].checksum; k++) {
        checksums[k] = checksum_attributes(state[k].attributes);
        *next++ = checksum_attribute(state[k].checksum, &checksums[k]);
        for (const attribute *a = state[k].attributes; a->name; a++)
            *next++ = *a;
    }
    const file_contents contents = {.format = "checkpoint",
                                    .attributes = attributes,
                                    .fields = CHECKPOINT_FIELDS + s->tracers,
                                    .name = checkpoint_field,
                                    .lender = lender,
                                    .precision = PRECISION_DOUBLE};
    return writer_write(g, s, file, &contents, error);
}

static rap_status damaged(const char *file, const char *part, rap_error *error) {
    return FAIL(error, RAP_BAD_INPUT, "%s is damaged: \"%s\" is unreadable or fails its checksum",
                file, part);
}

static rap_status check_format(const inspection *look, int64_t *version, rap_error *error) {
    char *format = h5_read_text(look->file, "format");
    const bool is_checkpoint = format && strcmp(format, "checkpoint") == 0;
    const bool is_snapshot = format && strcmp(format, "snapshot") == 0;
    free(format);
    if (is_snapshot)
        return FAIL(error, RAP_BAD_INPUT,
                    "%s is a snapshot, not a checkpoint; resume from a checkpoint_STEP.h5, or "
                    "start a new run from it with initial.file",
                    look->name);
    if (!is_checkpoint && H5Aexists(look->file, "format") < 0)
        return damaged(look->name, "format", error);
    if (!is_checkpoint)
        return FAIL(error, RAP_BAD_INPUT, "%s is an HDF5 file, but not a Rapidity checkpoint",
                    look->name);
    *version = h5_format_version(look->file);
    if (*version == 0)
        return damaged(look->name, "format_version", error);
    if (*version > FORMAT_VERSION)
        return FAIL(error, RAP_BAD_INPUT,
                    "%s has format version %" PRId64 ", newer than the %d that Rapidity %s reads; "
                    "resume it with a newer Rapidity",
                    look->name, *version, FORMAT_VERSION, RAP_VERSION);
    return RAP_OK;
}

static bool has_checksum(const inspection *look, const char *name, uint64_t expected) {
    uint64_t stored = 0;
    const attribute checksum = checksum_attribute(name, &stored);
    return h5_read_numbers(look->file, &checksum) && stored == expected;
}

rap_status checkpoint_read_setup(const char *file, char **text, int64_t *version,
                                 rap_error *error) {
    *text = NULL;
    *version = 0;
    inspection look;
    TRY(inspection_begin(file, &look, error));
    rap_status status = check_format(&look, version, error);
    if (status == RAP_OK) {
        *text = h5_read_text(look.file, "setup");
        if (!*text || !has_checksum(&look, "setup_checksum", checksum_setup(*text))) {
            free(*text);
            *text = NULL;
            status = damaged(file, "setup", error);
        }
    }
    inspection_end(&look);
    return status;
}

static bool read_attribute(hid_t file, const attribute *a) {
    if (a->type != VALUE_TEXT)
        return h5_read_numbers(file, a);
    char *text = h5_read_text(file, a->name);
    const bool fits = text && snprintf(a->values, a->count, "%s", text) < a->count;
    free(text);
    return fits;
}

static rap_status read_group(const inspection *look, const attribute_group *group,
                             rap_error *error) {
    if (group->absent) {
        *group->absent = H5Aexists(look->file, group->checksum) == 0 &&
                         H5Aexists(look->file, group->attributes->name) == 0;
        if (*group->absent)
            return RAP_OK;
    }
    for (const attribute *a = group->attributes; a->name; a++)
        if (!read_attribute(look->file, a))
            return damaged(look->name, a->name, error);
    if (!has_checksum(look, group->checksum, checksum_attributes(group->attributes)))
        return damaged(look->name, group->checksum, error);
    return RAP_OK;
}

static void share_group(MPI_Comm comm, const attribute_group *group) {
    if (group->absent)
        MPI_Bcast(group->absent, 1, MPI_C_BOOL, 0, comm);
    for (const attribute *a = group->attributes; a->name; a++)
        MPI_Bcast(a->values, a->type == VALUE_TEXT ? a->count : 8 * attribute_length(a), MPI_BYTE,
                  0, comm);
}

static rap_status read_header(const inspection *look, const attribute_group *state, checkpoint *c,
                              rap_error *error) {
    for (const attribute_group *group = state; group->checksum; group++)
        TRY(read_group(look, group, error));
    const int fields = CHECKPOINT_FIELDS + c->setup->tracers;
    const attribute checksums = {.name = "field_checksums",
                                 .values = c->checksums,
                                 .type = VALUE_CHECKSUM,
                                 .count = fields_before(fields, c->setup->velocities)};
    if (!h5_read_numbers(look->file, &checksums))
        return damaged(look->name, checksums.name, error);
    FOR_EACH_FIELD (index, fields, c->setup->velocities) {
        const field_name name = checkpoint_field(c->setup, index);
        if (inspect_field(look, &c->setup->mesh, name.text, NULL) != RAP_OK)
            return damaged(look->name, name.text, error);
    }
    return RAP_OK;
}

static rap_status inspect(const char *file, const attribute_group *state, checkpoint *c,
                          rap_error *error) {
    inspection look;
    TRY(inspection_begin(file, &look, error));
    const rap_status status = read_header(&look, state, c, error);
    inspection_end(&look);
    return status;
}

rap_status checkpoint_open(const grid *g, const setup *s, const char *file,
                           const attribute_group *state, checkpoint *c, rap_error *error) {
    *c = (checkpoint){.setup = s};
    TRY(ON_ROOT(g->comm, inspect(file, state, c, error), error));
    MPI_Bcast(c->checksums, sizeof c->checksums, MPI_BYTE, 0, g->comm);
    for (const attribute_group *group = state; group->checksum; group++)
        share_group(g->comm, group);
    return reader_open(g, file, &c->file, error);
}

rap_status checkpoint_read(const checkpoint *c, int index, double *values, rap_error *error) {
    const field_name name = checkpoint_field(c->setup, index);
    uint64_t checksum = 0;
    TRY(reader_field(&c->file, name.text, values, &checksum, error));
    if (checksum != c->checksums[fields_before(index, c->setup->velocities)])
        return damaged(c->file.name.text, name.text, error);
    return RAP_OK;
}
