#include "io/initial_file.h"

#include "io/inspect.h"
#include "io/root.h"

/* The file may have other tracers than the setup, and so another number of checksums. */
static void read_checksums(hid_t file, initial_file *f) {
    const attribute stored = {.name = "field_checksums",
                              .values = f->checksums,
                              .type = VALUE_CHECKSUM,
                              .count = h5_attribute_length(file, "field_checksums")};
    if (stored.count <= SNAPSHOT_FIELDS + MAX_TRACERS && h5_read_numbers(file, &stored))
        f->checksum_count = stored.count;
}

static rap_status inspect(initial_file *f, rap_error *error) {
    enum { LORENTZ = SNAPSHOT_FIELDS - 1 };
    const setup *s = f->setup;
    inspection look;
    TRY(inspection_begin(s->initial_file, &look, error));
    rap_error faults = {""};
    for (int index = 0; index < SNAPSHOT_FIELDS + s->tracers; index++) {
        const field_name name = snapshot_field(s, index);
        rap_error fault;
        if (index != LORENTZ && inspect_field(&look, &s->mesh, name.text, &fault) != RAP_OK)
            error_write(&faults, "%s\n%s", faults.message, fault.message);
    }
    read_checksums(look.file, f);
    inspection_end(&look);
    return faults.message[0] ? FAIL(error, RAP_BAD_INPUT, "%s", faults.message + 1) : RAP_OK;
}

rap_status initial_file_open(const grid *g, const setup *s, initial_file *f, rap_error *error) {
    *f = (initial_file){.setup = s};
    TRY(ON_ROOT(g->comm, inspect(f, error), error));
    MPI_Bcast(&f->checksum_count, 1, MPI_INT, 0, g->comm);
    MPI_Bcast(f->checksums, f->checksum_count, MPI_UINT64_T, 0, g->comm);
    return reader_open(g, s->initial_file, &f->file, error);
}

/* The setup may list the tracers in another order, so any of theirs will do for one. */
static bool is_as_written(const initial_file *f, int index, uint64_t checksum) {
    if (index < SNAPSHOT_FIELDS)
        return f->checksums[index] == checksum;
    for (int k = SNAPSHOT_FIELDS; k < f->checksum_count; k++)
        if (f->checksums[k] == checksum)
            return true;
    return f->checksum_count <= SNAPSHOT_FIELDS;
}

rap_status initial_file_read(initial_file *f, int index, double *values, rap_error *error) {
    const field_name name = snapshot_field(f->setup, index);
    uint64_t checksum = 0;
    TRY(reader_field(&f->file, name.text, values, &checksum, error));
    if (f->checksum_count == 0 || is_as_written(f, index, checksum))
        return RAP_OK;
    rap_error *warning = &f->warning;
    if (!warning->message[0])
        error_write(warning,
                    "%s is not as a run wrote it. Unless you edited it, it is damaged; if you did, "
                    "delete its attribute field_checksums. These fail their checksums:",
                    f->setup->initial_file);
    error_write(warning, "%s %s", warning->message, name.text);
    return RAP_OK;
}
