#include "io/read_back.h"

#include "io/checksum.h"
#include "io/coordinates.h"
#include "io/inspect.h"
#include "io/reader.h"
#include "io/root.h"

#include <stdlib.h>

static rap_status require_same(bool same, const char *part, rap_error *error) {
    return same ? RAP_OK : FAIL(error, RAP_FAILED, "\"%s\" does not read back as written", part);
}

static bool has_attribute(hid_t file, const attribute *a) {
    if (a->type == VALUE_TEXT) {
        char *text = h5_read_text(file, a->name);
        const bool same = text && strcmp(text, a->values) == 0;
        free(text);
        return same;
    }
    const size_t bytes = (size_t)attribute_length(a) * sizeof(uint64_t);
    attribute stored = *a;
    stored.values = malloc(bytes);
    const bool same = stored.values && h5_read_numbers(file, &stored) &&
                      memcmp(stored.values, a->values, bytes) == 0;
    free(stored.values);
    return same;
}

static rap_status compare_attributes(hid_t file, const attribute *list, rap_error *error) {
    for (const attribute *a = list; a->name; a++)
        TRY(require_same(has_attribute(file, a), a->name, error));
    return RAP_OK;
}

static rap_status require_dataset(hid_t file, field_name name, rap_error *error) {
    const hid_t dataset = H5Dopen2(file, name.text, H5P_DEFAULT);
    h5_release(dataset);
    return require_same(dataset >= 0, name.text, error);
}

/* HDF5 verifies its own checksums on each part of the structure that is opened. */
static rap_status compare_structure(hid_t file, const written_file *w, rap_error *error) {
    const file_contents *c = w->contents;
    TRY(compare_attributes(file, w->common, error));
    TRY(compare_attributes(file, c->attributes, error));
    for (const coordinate_id *id = c->coordinates; id < c->coordinates + c->coordinate_count; id++)
        TRY(require_dataset(file, coordinate_name(id->axis, id->kind), error));
    FOR_EACH_FIELD (index, c->fields, w->setup->velocities)
        TRY(require_dataset(file, c->name(w->setup, index), error));
    return RAP_OK;
}

static rap_status inspect_structure(const written_file *w, rap_error *error) {
    inspection look;
    TRY(require_same(inspection_begin(w->file, &look, NULL) == RAP_OK, "/", error));
    const rap_status status = compare_structure(look.file, w, error);
    inspection_end(&look);
    return status;
}

static rap_status compare_coordinate(const reader *r, coordinate_id id, rap_error *error) {
    MPI_Comm comm = r->grid->comm;
    const coordinate c = coordinate_new(r->grid, id);
    const size_t count = c.count;
    double *stored = calloc(count + 1, sizeof *stored);
    const bool allocated = c.values && stored;
    rap_status status =
        reduce_status(comm, allocated ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory"), error);
    if (allocated && status == RAP_OK) {
        const hid_t dataset = H5Dopen2(r->file, c.name.text, H5P_DEFAULT);
        const bool same = h5_transfer(H5_READ, dataset, &c.block, H5T_NATIVE_DOUBLE, stored,
                                      &(h5_cause){.text = ""}) &&
                          memcmp(stored, c.values, count * sizeof *stored) == 0;
        h5_release(dataset);
        status = reduce_status(comm, require_same(same, c.name.text, error), error);
    }
    free(stored);
    free(c.values);
    return status;
}

static rap_status compare_datasets(const reader *r, const written_file *w, rap_error *error) {
    const file_contents *c = w->contents;
    for (int k = 0; k < c->coordinate_count; k++)
        TRY(compare_coordinate(r, c->coordinates[k], error));
    const uint64_t *expected = w->checksums;
    FOR_EACH_FIELD (index, c->fields, w->setup->velocities) {
        const field_name name = c->name(w->setup, index);
        /* A read that is dropped must not leave the right values standing. */
        memset(w->buffer, 0xff, patch_size(&r->grid->patch) * sizeof *w->buffer);
        const bool same = reader_field_as(r, name.text, c->precision, w->buffer, NULL) == RAP_OK &&
                          checksum_field(r->grid, w->buffer, c->precision) == *expected++;
        TRY(require_same(same, name.text, error));
    }
    return RAP_OK;
}

rap_status read_back(const grid *g, const written_file *w, rap_error *error) {
    TRY(ON_ROOT(g->comm, inspect_structure(w, error), error));
    reader r;
    TRY(reader_open(g, w->file, &r, error));
    const rap_status status = compare_datasets(&r, w, error);
    reader_close(&r);
    return status;
}
