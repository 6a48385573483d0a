#include "io/checkpoint.h"

#include "io/checksum.h"
#include "io/inspect.h"
#include "io/root.h"
#include "io/writer.h"

#include <inttypes.h>
#include <stdlib.h>

static uint64_t checksum_setup(char *text) {
    return checksum_attributes((attribute[]){{"setup", text, VALUE_TEXT, 0}, {0}});
}

rap_status checkpoint_write(const grid *g, const setup *s, const char *file, const attribute *state,
                            field_lender lender, rap_error *error) {
    uint64_t setup_checksum = checksum_setup(s->text);
    uint64_t state_checksum = checksum_attributes(state);
    attribute attributes[CHECKPOINT_MAX_ATTRIBUTES + 4] = {
        {"setup", s->text, VALUE_TEXT, 0},
        {"setup_checksum", &setup_checksum, VALUE_CHECKSUM, 0},
        {"state_checksum", &state_checksum, VALUE_CHECKSUM, 0}};
    for (int k = 0; k < CHECKPOINT_MAX_ATTRIBUTES && state[k].name; k++)
        attributes[3 + k] = state[k];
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

static rap_status check_format(const inspection *look, bool *too_new, rap_error *error) {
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
    int64_t version = 0;
    if (!h5_read_numbers(look->file, &(attribute){"format_version", &version, VALUE_INTEGER, 0}))
        return damaged(look->name, "format_version", error);
    *too_new = version > FORMAT_VERSION;
    if (*too_new)
        return FAIL(error, RAP_BAD_INPUT,
                    "%s has format version %" PRId64 ", newer than the %d that Rapidity %s reads; "
                    "resume it with a newer Rapidity",
                    look->name, version, FORMAT_VERSION, RAP_VERSION);
    return RAP_OK;
}

static bool has_checksum(const inspection *look, const char *name, uint64_t expected) {
    uint64_t stored = 0;
    return h5_read_numbers(look->file, &(attribute){name, &stored, VALUE_CHECKSUM, 0}) &&
           stored == expected;
}

rap_status checkpoint_read_setup(const char *file, char **text, bool *too_new, rap_error *error) {
    *text = NULL;
    *too_new = false;
    inspection look;
    TRY(inspection_begin(file, &look, error));
    rap_status status = check_format(&look, too_new, error);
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

static rap_status read_header(const inspection *look, const attribute *state, checkpoint *c,
                              rap_error *error) {
    for (const attribute *a = state; a->name; a++)
        if (!read_attribute(look->file, a))
            return damaged(look->name, a->name, error);
    if (!has_checksum(look, "state_checksum", checksum_attributes(state)))
        return damaged(look->name, "state_checksum", error);
    const attribute checksums = {"field_checksums", c->checksums, VALUE_CHECKSUM,
                                 CHECKPOINT_FIELDS + c->setup->tracers};
    if (!h5_read_numbers(look->file, &checksums))
        return damaged(look->name, checksums.name, error);
    for (int index = 0; index < checksums.count; index++) {
        const field_name name = checkpoint_field(c->setup, index);
        if (inspect_field(look, &c->setup->mesh, name.text, NULL) != RAP_OK)
            return damaged(look->name, name.text, error);
    }
    return RAP_OK;
}

static rap_status inspect(const char *file, const attribute *state, checkpoint *c,
                          rap_error *error) {
    inspection look;
    TRY(inspection_begin(file, &look, error));
    const rap_status status = read_header(&look, state, c, error);
    inspection_end(&look);
    return status;
}

rap_status checkpoint_open(const grid *g, const setup *s, const char *file, const attribute *state,
                           checkpoint *c, rap_error *error) {
    *c = (checkpoint){.setup = s};
    TRY(ON_ROOT(g->comm, inspect(file, state, c, error), error));
    MPI_Bcast(c->checksums, sizeof c->checksums, MPI_BYTE, 0, g->comm);
    for (const attribute *a = state; a->name; a++) {
        const int bytes = a->type == VALUE_TEXT ? a->count : 8 * (a->count ? a->count : 1);
        MPI_Bcast(a->values, bytes, MPI_BYTE, 0, g->comm);
    }
    return reader_open(g, file, &c->file, error);
}

rap_status checkpoint_read(const checkpoint *c, int index, double *values, rap_error *error) {
    const field_name name = checkpoint_field(c->setup, index);
    uint64_t checksum = 0;
    TRY(reader_field(&c->file, name.text, values, &checksum, error));
    if (checksum != c->checksums[index])
        return damaged(c->file.name.text, name.text, error);
    return RAP_OK;
}
