#include "io/h5.h"

#include "io/hints.h"

#include <limits.h>
#include <stdlib.h>

h5_voice h5_silence(void) {
    h5_voice voice = {0};
    H5Eget_auto2(H5E_DEFAULT, &voice.report, &voice.data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return voice;
}

void h5_restore(h5_voice voice) {
    H5Eset_auto2(H5E_DEFAULT, voice.report, voice.data);
}

static herr_t keep_deepest(unsigned depth, const H5E_error2_t *entry, void *context) {
    h5_cause *cause = context;
    if (depth == 0 && entry->desc)
        (void)snprintf(cause->text, sizeof cause->text, "%.*s", (int)strcspn(entry->desc, "\n"),
                       entry->desc);
    return 0;
}

h5_cause h5_last_cause(void) {
    h5_cause cause = {.text = "HDF5 gives no cause"};
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_deepest, &cause);
    return cause;
}

void h5_release(hid_t id) {
    if (id >= 0)
        H5Idec_ref(id);
}

hid_t h5_access_alone(void) {
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 10, 7) && (H5_VERS_MINOR != 12 || H5_VERS_RELEASE > 0)
    /* Files get their names only when whole, and many cluster file systems have no locks. */
    H5Pset_file_locking(access, false, true);
#endif
    return access;
}

/* Metadata are left to independent writes, for the reason given at is_small. */
rap_status h5_access_together(MPI_Comm comm, hid_t *access, rap_error *error) {
    MPI_Info hints = MPI_INFO_NULL;
    TRY(hints_new(comm, &hints, error));
    *access = h5_access_alone();
    H5Pset_fapl_mpio(*access, comm, hints);
    MPI_Info_free(&hints);
    return RAP_OK;
}

h5_block h5_patch_block(const grid *g) {
    h5_block block = {.dimensions = file_axes(&g->mesh)};
    for (int d = 0; d < block.dimensions; d++) {
        const axis a = dimension_axis(&g->mesh, d);
        block.shape[d] = g->mesh.cells[a];
        block.first[d] = g->patch.first[a];
        block.count[d] = g->patch.cells[a];
    }
    return block;
}

hid_t h5_number_type(value_type type) {
    if (type == VALUE_DOUBLE)
        return H5T_NATIVE_DOUBLE;
    return type == VALUE_INTEGER ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64;
}

hid_t h5_field_type(output_precision precision) {
    return precision == PRECISION_SINGLE ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
}

/* HDF5 falls back on independent writes without a word, for one whenever it converts a type. */
static bool was_collective(hid_t transfer) {
    H5D_mpio_actual_io_mode_t mode = H5D_MPIO_NO_COLLECTIVE;
    return H5Pget_mpio_actual_io_mode(transfer, &mode) >= 0 && mode != H5D_MPIO_NO_COLLECTIVE;
}

/* In a collective write, Open MPI 4.1 and 5.0 before 5.0.6 join pieces that lie within some 4 KiB
 * of each other by reading and rewriting all between them ("data sieving"), without a lock. That
 * undoes what another rank writes there meanwhile. The pieces of a large dataset lie further apart,
 * and a small one gains nothing from being collected, so each rank writes its own part of it. */
static bool is_small(hid_t dataset_space, hid_t type) {
    enum { SMALL_BYTES = 64 * 1024 };
    return (size_t)H5Sget_simple_extent_npoints(dataset_space) * H5Tget_size(type) <= SMALL_BYTES;
}

bool h5_transfer(h5_direction direction, hid_t dataset, const h5_block *block, hid_t type,
                 void *values, h5_cause *cause) {
    const hid_t in_file = H5Dget_space(dataset);
    const hid_t in_memory = H5Screate_simple(block->dimensions, block->count, NULL);
    const hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    H5Pset_dxpl_mpio(transfer,
                     direction == H5_READ_APART ? H5FD_MPIO_INDEPENDENT : H5FD_MPIO_COLLECTIVE);
    if (direction == H5_WRITE && is_small(in_file, type))
        H5Pset_dxpl_mpio_collective_opt(transfer, H5FD_MPIO_INDIVIDUAL_IO);
    if (block->count[0] == 0) {
        H5Sselect_none(in_file);
        H5Sselect_none(in_memory);
    } else {
        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, block->first, NULL, block->count, NULL);
    }
    bool done =
        (direction == H5_WRITE ? H5Dwrite(dataset, type, in_memory, in_file, transfer, values)
                               : H5Dread(dataset, type, in_memory, in_file, transfer, values)) >= 0;
    if (!done) {
        *cause = h5_last_cause();
    } else if (direction == H5_WRITE && !was_collective(transfer)) {
        *cause = (h5_cause){.text = "HDF5 did not write collectively"};
        done = false;
    }
    h5_release(transfer);
    h5_release(in_memory);
    h5_release(in_file);
    return done;
}

int h5_dimensions(hid_t file, const char *name) {
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT), space = H5Dget_space(dataset);
    const int dimensions = H5Sget_simple_extent_ndims(space);
    h5_release(space);
    h5_release(dataset);
    return dimensions;
}

int h5_attribute_length(hid_t file, const char *name) {
    const hid_t stored = H5Aopen(file, name, H5P_DEFAULT);
    const hid_t space = H5Aget_space(stored);
    const hssize_t length = H5Sget_simple_extent_npoints(space);
    h5_release(space);
    h5_release(stored);
    return length > 0 && length <= INT_MAX ? (int)length : 0;
}

bool h5_read_numbers(hid_t file, const attribute *a) {
    const hid_t stored = H5Aopen(file, a->name, H5P_DEFAULT);
    const bool done = h5_attribute_length(file, a->name) == attribute_length(a) &&
                      H5Aread(stored, h5_number_type(a->type), a->values) >= 0;
    h5_release(stored);
    return done;
}

int64_t h5_format_version(hid_t file) {
    int64_t version = 0;
    const attribute stored = {.name = "format_version", .values = &version, .type = VALUE_INTEGER};
    return h5_read_numbers(file, &stored) ? version : 0;
}

char *h5_read_text(hid_t file, const char *name) {
    const hid_t stored = H5Aopen(file, name, H5P_DEFAULT);
    const hid_t type = H5Aget_type(stored);
    char *text = NULL;
    if (H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 &&
        h5_attribute_length(file, name) == 1)
        text = calloc(H5Tget_size(type) + 1, 1);
    if (text && H5Aread(stored, type, text) < 0) {
        free(text);
        text = NULL;
    }
    h5_release(type);
    h5_release(stored);
    return text;
}
