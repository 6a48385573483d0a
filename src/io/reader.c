#include "io/reader.h"

#include "grid/reduce.h"
#include "io/checksum.h"
#include "io/h5.h"

static rap_status open_together(reader *r, rap_error *error) {
    hid_t together = H5I_INVALID_HID;
    TRY(h5_access_together(r->grid->comm, &together, error));
    const h5_voice voice = h5_silence();
    H5Pset_all_coll_metadata_ops(together, true);
    r->file = H5Fopen(r->alias.name.text, H5F_ACC_RDONLY, together);
    const h5_cause cause = h5_last_cause();
    h5_release(together);
    h5_restore(voice);
    return r->file >= 0 ? RAP_OK
                        : FAIL(error, RAP_FAILED, "cannot open %s: %s", r->name.text, cause.text);
}

rap_status reader_open(const grid *g, const char *file, reader *r, rap_error *error) {
    *r = (reader){.grid = g, .name = path_of("%s", file)};
    rap_status status = reduce_status(g->comm, alias_begin(file, &r->alias, error), error);
    if (status == RAP_OK)
        status = reduce_status(g->comm, open_together(r, error), error);
    if (status != RAP_OK)
        alias_end(&r->alias);
    return status;
}

void reader_close(reader *r) {
    const h5_voice voice = h5_silence();
    H5Fclose(r->file);
    h5_restore(voice);
    alias_end(&r->alias);
}

/* A flat array stands for a mesh that extends along one axis. */
static h5_block block_in(const reader *r, const char *name) {
    const grid *g = r->grid;
    if (h5_dimensions(r->file, name) != 1)
        return h5_patch_block(g);
    return (h5_block){.dimensions = 1,
                      .first = {box_offset(mesh_box(&g->mesh), box_walk_start(g->patch))},
                      .count = {box_size(g->patch)}};
}

rap_status reader_field_as(const reader *r, const char *name, output_precision precision,
                           void *values, rap_error *error) {
    const h5_voice voice = h5_silence();
    const hid_t dataset = H5Dopen2(r->file, name, H5P_DEFAULT);
    const h5_block block = block_in(r, name);
    h5_cause cause;
    const rap_status status = h5_transfer(r->may_overlap ? H5_READ_APART : H5_READ, dataset, &block,
                                          h5_field_type(precision), values, &cause)
                                  ? RAP_OK
                                  : FAIL(error, RAP_BAD_INPUT, "%s: cannot read \"%s\" (%s)",
                                         r->name.text, name, cause.text);
    h5_release(dataset);
    h5_restore(voice);
    return reduce_status(r->grid->comm, status, error);
}

static bool holds_floats(const reader *r, const char *name) {
    const h5_voice voice = h5_silence();
    const hid_t dataset = H5Dopen2(r->file, name, H5P_DEFAULT);
    const hid_t type = H5Dget_type(dataset);
    const bool floats = H5Tequal(type, H5T_NATIVE_FLOAT) > 0;
    h5_release(type);
    h5_release(dataset);
    h5_restore(voice);
    return floats;
}

rap_status reader_field(const reader *r, const char *name, double *values, uint64_t *checksum,
                        rap_error *error) {
    const output_precision stored = holds_floats(r, name) ? PRECISION_SINGLE : PRECISION_DOUBLE;
    TRY(reader_field_as(r, name, stored, values, error));
    *checksum = checksum_field(r->grid, values, stored);
    if (stored == PRECISION_DOUBLE)
        return RAP_OK;
    /* Widened here, from the back and in place, since a read that converts is not collective. */
    for (size_t k = patch_size(&r->grid->patch); k-- > 0;) {
        float narrow = 0;
        memcpy(&narrow, (char *)values + k * sizeof narrow, sizeof narrow);
        const double wide = narrow;
        memcpy(values + k, &wide, sizeof wide);
    }
    return RAP_OK;
}
