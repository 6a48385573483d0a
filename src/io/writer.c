#include "io/writer.h"

#include "base/clock.h"
#include "io/alias.h"
#include "io/checksum.h"
#include "io/coordinates.h"
#include "io/files.h"
#include "io/read_back.h"
#include "io/root.h"
#include "io/space.h"

#include <stdlib.h>
#include <unistd.h>

/* Bounds all that HDF5 adds to the data, with every tracer in use. */
enum { METADATA_BYTES = 32 * 1024 };

typedef struct {
    const grid *grid;
    const setup *setup;
    const file_contents *contents;
    const char *name;
    path temporary;
    file_alias alias;
    hid_t file;
    uint64_t checksums[SNAPSHOT_FIELDS + MAX_TRACERS];
    double *last_lent;
    rap_error *error;
} writer;

/* A barrier. A rank that meets a disk error may leave a call of MPI-IO in which the others then
 * wait for ever, and nothing can be returned to them. Rather than hang the job, it hands the error
 * to the communicator's handler, which by default ends the job. */
static void meet(MPI_Comm comm, bool done, const rap_error *error) {
    enum { PATIENCE_SECONDS = 10 };
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(comm, &request);
    const double deadline = clock_seconds() + PATIENCE_SECONDS;
    int met = 0;
    while (!done && !met && clock_seconds() < deadline)
        MPI_Test(&request, &met, MPI_STATUS_IGNORE);
    if (!done && !met) {
        int code = MPI_ERR_IO;
        char text[MPI_MAX_ERROR_STRING];
        (void)snprintf(text, sizeof text, "%.*s", (int)sizeof text - 1,
                       error ? error->message : "");
        MPI_Add_error_code(MPI_ERR_IO, &code);
        MPI_Add_error_string(code, text);
        MPI_Comm_call_errhandler(comm, code);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

/* Collective. No rank goes on to another HDF5 call once any has failed. */
static rap_status agree(const writer *w, bool done, h5_cause cause) {
    const rap_status status =
        done ? RAP_OK : FAIL(w->error, RAP_FAILED, "cannot write %s: %s", w->name, cause.text);
    meet(w->grid->comm, done, w->error);
    return reduce_status(w->grid->comm, status, w->error);
}

static off_t size_bound(const writer *w) {
    const file_contents *c = w->contents;
    const mesh *m = &w->grid->mesh;
    const off_t width = precision_bytes(c->precision);
    const int fields = fields_before(c->fields, w->setup->velocities);
    off_t bytes = fields * mesh_size(m) * width + (off_t)strlen(w->setup->text) + METADATA_BYTES;
    for (int k = 0; k < c->coordinate_count; k++) {
        const h5_block block = coordinate_describe(w->grid, c->coordinates[k]).block;
        off_t size = sizeof(double);
        for (int d = 0; d < block.dimensions; d++)
            size *= (off_t)block.shape[d];
        bytes += size;
    }
    return bytes;
}

/* Without times of creation, equal data make equal files. */
static hid_t timeless(hid_t property_class) {
    const hid_t properties = H5Pcreate(property_class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

static rap_status create_file(writer *w) {
    hid_t access = H5I_INVALID_HID;
    TRY(h5_access_together(w->grid->comm, &access, w->error));
    const hid_t creation = timeless(H5P_FILE_CREATE);
    /* The 1.8 format checksums its metadata and takes attributes of any size. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    H5Pset_meta_block_size(access, 0);
    H5Pset_small_data_block_size(access, 0);
    w->file = H5Fcreate(w->alias.name.text, H5F_ACC_TRUNC, creation, access);
    const h5_cause cause = h5_last_cause();
    h5_release(access);
    h5_release(creation);
    return agree(w, w->file >= 0, cause);
}

static hid_t text_type(const char *text) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, strlen(text) + 1);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

static rap_status write_attributes(const writer *w, const attribute *attributes) {
    bool done = true;
    h5_cause cause = {.text = ""};
    for (const attribute *a = attributes; a->name; a++) {
        const bool text = a->type == VALUE_TEXT;
        const hsize_t count = text ? 0 : a->count;
        const hid_t type = text ? text_type(a->values) : H5Tcopy(h5_number_type(a->type));
        const hid_t space = count ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
        const hid_t stored = H5Acreate2(w->file, a->name, type, space, H5P_DEFAULT, H5P_DEFAULT);
        if (stored < 0 || H5Awrite(stored, type, a->values) < 0) {
            cause = h5_last_cause();
            done = false;
        }
        h5_release(stored);
        h5_release(space);
        h5_release(type);
    }
    return agree(w, done, cause);
}

static rap_status write_dataset(const writer *w, const char *name, const h5_block *block,
                                hid_t type, void *values) {
    const hid_t space = H5Screate_simple(block->dimensions, block->shape, NULL);
    const hid_t creation = timeless(H5P_DATASET_CREATE);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    const hid_t dataset =
        H5Dcreate2(w->file, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    h5_cause cause = h5_last_cause();
    rap_status status = agree(w, dataset >= 0, cause);
    if (status == RAP_OK) {
        const bool done = h5_transfer(H5_WRITE, dataset, block, type, values, &cause);
        status = agree(w, done, cause);
    }
    h5_release(dataset);
    h5_release(creation);
    h5_release(space);
    return status;
}

static rap_status write_coordinate(const writer *w, coordinate_id id) {
    const coordinate c = coordinate_new(w->grid, id);
    rap_status status = agree(w, c.values != NULL, (h5_cause){.text = "out of memory"});
    if (status == RAP_OK)
        status = write_dataset(w, c.name.text, &c.block, H5T_NATIVE_DOUBLE, c.values);
    free(c.values);
    return status;
}

static void narrow_in_place(double *values, size_t count) {
    for (size_t k = 0; k < count; k++) {
        double wide = 0;
        memcpy(&wide, values + k, sizeof wide);
        const float narrow = (float)wide;
        memcpy((char *)values + k * sizeof narrow, &narrow, sizeof narrow);
    }
}

static rap_status write_field(writer *w, int index) {
    const file_contents *c = w->contents;
    const field_name name = c->name(w->setup, index);
    double *values = c->lender.lend(c->lender.context, index);
    w->last_lent = values;
    if (c->precision == PRECISION_SINGLE)
        narrow_in_place(values, patch_size(&w->grid->patch));
    w->checksums[fields_before(index, w->setup->velocities)] =
        checksum_field(w->grid, values, c->precision);
    const h5_block block = h5_patch_block(w->grid);
    return write_dataset(w, name.text, &block, h5_field_type(c->precision), values);
}

static rap_status create_tracer_group(const writer *w) {
    const hid_t creation = timeless(H5P_GROUP_CREATE);
    const hid_t group = H5Gcreate2(w->file, "tracers", H5P_DEFAULT, creation, H5P_DEFAULT);
    const h5_cause cause = h5_last_cause();
    h5_release(group);
    h5_release(creation);
    return agree(w, group >= 0, cause);
}

static rap_status write_contents(writer *w, const attribute *common) {
    const file_contents *c = w->contents;
    for (int k = 0; k < c->coordinate_count; k++)
        TRY(write_coordinate(w, c->coordinates[k]));
    if (c->fields > 0 && w->setup->tracers > 0)
        TRY(create_tracer_group(w));
    FOR_EACH_FIELD (index, c->fields, w->setup->velocities)
        TRY(write_field(w, index));
    TRY(write_attributes(w, common));
    TRY(write_attributes(w, c->attributes));
    /* Closing does not sync; flushing does, on every node. */
    const bool flushed = H5Fflush(w->file, H5F_SCOPE_GLOBAL) >= 0;
    return agree(w, flushed, h5_last_cause());
}

/* MPI-IO and file systems can report success and lose data, so nothing is taken on trust. */
static rap_status verify(const writer *w, const attribute *common) {
    const written_file written = {.file = w->temporary.text,
                                  .setup = w->setup,
                                  .contents = w->contents,
                                  .common = common,
                                  .checksums = w->checksums,
                                  .buffer = w->last_lent};
    rap_error fault;
    if (read_back(w->grid, &written, &fault) == RAP_OK)
        return RAP_OK;
    return FAIL(w->error, RAP_FAILED,
                "cannot write %s: %s; the disk may be full, or it or MPI-IO is faulty", w->name,
                fault.message);
}

static rap_status claim(const writer *w, off_t bytes) {
    return space_claim(w->grid->comm, w->temporary.text, w->name, bytes, w->error);
}

/* On a full disk MPI-IO can report success and leave zeros, and HDF5 does not survive the errors
 * that it is told of. So space is claimed first: enough to close an empty file, and all of it once
 * HDF5 has made the file. The first claim is removed, since hints about striping count only for a
 * file that MPI-IO itself creates. */
static rap_status create_with_space(writer *w) {
    TRY(claim(w, METADATA_BYTES));
    TRY(ON_ROOT(w->grid->comm, file_remove(w->temporary.text, w->error), w->error));
    TRY(create_file(w));
    const rap_status status = claim(w, size_bound(w));
    if (status != RAP_OK)
        H5Fclose(w->file);
    return status;
}

static rap_status write_temporary(writer *w) {
    const file_contents *c = w->contents;
    int64_t format_version = format_version_for(w->setup);
    const attribute common[] = {
        {.name = "format", .values = (void *)c->format, .type = VALUE_TEXT},
        {.name = "format_version", .values = &format_version, .type = VALUE_INTEGER},
        {.name = "version", .values = RAP_VERSION, .type = VALUE_TEXT},
        {.name = c->fields > 0 ? "field_checksums" : NULL,
         .values = w->checksums,
         .type = VALUE_CHECKSUM,
         .count = fields_before(c->fields, w->setup->velocities)},
        {0}};
    TRY(create_with_space(w));
    /* After a failure here the file stays open, since closing it would hang or crash. */
    TRY(write_contents(w, common));
    const bool closed = H5Fclose(w->file) >= 0;
    TRY(agree(w, closed, h5_last_cause()));
    return verify(w, common);
}

rap_status writer_write(const grid *g, const setup *s, const char *file,
                        const file_contents *contents, rap_error *error) {
    writer w = {.grid = g,
                .setup = s,
                .contents = contents,
                .name = file,
                .temporary = path_temporary(file),
                .error = error};
    MPI_Bcast(&w.temporary, sizeof w.temporary, MPI_BYTE, 0, g->comm);
    const h5_voice voice = h5_silence();
    rap_status status =
        reduce_status(g->comm, alias_begin(w.temporary.text, &w.alias, error), error);
    if (status == RAP_OK)
        status = write_temporary(&w);
    alias_end(&w.alias);
    h5_restore(voice);
    if (status == RAP_OK)
        status = ON_ROOT(g->comm, file_commit(file, error), error);
    if (status != RAP_OK && g->rank == 0)
        unlink(w.temporary.text);
    return status;
}
