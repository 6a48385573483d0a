#include "io/initial_file.h"

#include "io/coordinates.h"
#include "io/inspect.h"
#include "io/root.h"

#include <stdlib.h>

static bool has_vz(hid_t file) {
    return H5Lexists(file, "vz", H5P_DEFAULT) > 0;
}

bool initial_file_has_vz(const char *file) {
    inspection look;
    if (inspection_begin(file, &look, NULL) != RAP_OK)
        return false;
    const bool has = has_vz(look.file);
    inspection_end(&look);
    return has;
}

/* The file may have other tracers than the setup, and so another number of checksums. */
static void read_checksums(hid_t file, initial_file *f) {
    const attribute stored = {.name = "field_checksums",
                              .values = f->checksums,
                              .type = VALUE_CHECKSUM,
                              .count = h5_attribute_length(file, "field_checksums")};
    if (stored.count <= SNAPSHOT_FIELDS + MAX_TRACERS && h5_read_numbers(file, &stored))
        f->checksum_count = stored.count;
}

/* Says how the file's centres along an axis, if it has them, miss the mesh's. Other codes put a
 * centre midway between its faces, so a tenth of a cell is allowed. */
static bool misses_centres(hid_t file, const mesh *m, axis a, rap_error *how) {
    double *found = calloc((size_t)m->cells[a], sizeof *found);
    const bool has =
        found && coordinate_read(file, a, COORDINATE_CENTRES, m->cells[a], found) == m->cells[a];
    bool misses = false;
    for (int k = 0; has && !misses && k < m->cells[a]; k++) {
        const double centre = mesh_centre(m, a, k);
        misses = !(fabs(found[k] - centre) <= (mesh_face(m, a, k + 1) - mesh_face(m, a, k)) / 10);
        if (misses)
            error_write(how, "its dataset \"%s\" puts cell %d at %g, and the setup at %g",
                        axis_name(a), k, found[k], centre);
    }
    free(found);
    return misses;
}

static bool misses_geometry(hid_t file, const setup *s, rap_error *how) {
    char *found = h5_read_text(file, "geometry");
    const char *own = setup_choice(s, "mesh", "geometry");
    const bool misses = found && strcmp(found, own) != 0;
    if (misses)
        error_write(how, "its attribute \"geometry\" is %.40s, and the setup's is %s", found, own);
    free(found);
    return misses;
}

/* Between the meshes of format version 1 it is no error, since the first release allowed it. */
static rap_status compare_meshes(hid_t file, initial_file *f, rap_error *error) {
    const setup *s = f->setup;
    rap_error how;
    bool differs = misses_geometry(file, s, &how);
    for (axis a = AXIS_X; a < AXES && !differs; a++)
        differs = mesh_extends(&s->mesh, a) && misses_centres(file, &s->mesh, a, &how);
    if (!differs)
        return RAP_OK;
    const bool is_refused = f->version > FORMAT_PLANE || format_version_for(s) > FORMAT_PLANE;
    error_write(is_refused ? error : &f->warning,
                "%s is of another mesh: %s. Give the setup the file's [mesh], set initial.remap = "
                "true, or delete that from "
                "the file if its values are meant to go cell by cell onto this mesh",
                s->initial_file, how.message);
    return is_refused ? RAP_BAD_INPUT : RAP_OK;
}

static rap_status inspect(const mesh *m, initial_file *f, rap_error *error) {
    const setup *s = f->setup;
    inspection look;
    TRY(inspection_begin(s->initial_file, &look, error));
    rap_error faults = {""};
    f->version = h5_format_version(look.file);
    f->has_vz = has_vz(look.file);
    if (f->has_vz && s->velocities < 3)
        error_write(&faults, "\n%s has gained \"vz\" since the setup was loaded; load that again",
                    look.name);
    FOR_EACH_FIELD (index, SNAPSHOT_FIELDS + s->tracers, f->has_vz ? 3 : file_axes(m)) {
        const field_name name = snapshot_field(s, index);
        rap_error fault;
        if (index != FIELD_LORENTZ && inspect_field(&look, m, name.text, &fault) != RAP_OK)
            error_write(&faults, "%s\n%s", faults.message, fault.message);
    }
    read_checksums(look.file, f);
    const rap_status status = faults.message[0]
                                  ? FAIL(error, RAP_BAD_INPUT, "%s", faults.message + 1)
                              : s->initial_remap ? RAP_OK
                                                 : compare_meshes(look.file, f, error);
    inspection_end(&look);
    return status;
}

rap_status initial_file_open(const grid *g, const setup *s, initial_file *f, rap_error *error) {
    *f = (initial_file){.setup = s};
    TRY(ON_ROOT(g->comm, inspect(&g->mesh, f, error), error));
    MPI_Bcast(&f->has_vz, 1, MPI_C_BOOL, 0, g->comm);
    MPI_Bcast(&f->version, 1, MPI_INT64_T, 0, g->comm);
    MPI_Bcast(&f->checksum_count, 1, MPI_INT, 0, g->comm);
    MPI_Bcast(f->checksums, f->checksum_count, MPI_UINT64_T, 0, g->comm);
    return reader_open(g, s->initial_file, &f->file, error);
}

/* The setup may list the tracers in another order, so any of theirs will do for one. */
static bool is_as_written(const initial_file *f, int index, uint64_t checksum) {
    const int velocities = format_velocities(f->version);
    const int first_tracer = fields_before(SNAPSHOT_FIELDS, velocities);
    if (index < SNAPSHOT_FIELDS)
        return f->checksums[fields_before(index, velocities)] == checksum;
    for (int k = first_tracer; k < f->checksum_count; k++)
        if (f->checksums[k] == checksum)
            return true;
    return f->checksum_count <= first_tracer;
}

rap_status initial_file_read(initial_file *f, int index, double *values, rap_error *error) {
    if (index == FIELD_VZ && !f->has_vz) {
        memset(values, 0, patch_size(&f->file.grid->patch) * sizeof *values);
        return RAP_OK;
    }
    const field_name name = snapshot_field(f->setup, index);
    uint64_t checksum = 0;
    TRY(reader_field(&f->file, name.text, values, &checksum, error));
    if (f->checksum_count == 0 || f->file.may_overlap || is_as_written(f, index, checksum))
        return RAP_OK;
    rap_error *warning = &f->warning;
    if (!f->fails_checksums)
        error_write(
            warning,
            "%s%s%s is not as a run wrote it. Unless you edited it, it is damaged; if you did, "
            "delete its attribute field_checksums. These fail their checksums:",
            warning->message, warning->message[0] ? "\n" : "", f->setup->initial_file);
    f->fails_checksums = true;
    error_write(warning, "%s %s", warning->message, name.text);
    return RAP_OK;
}
