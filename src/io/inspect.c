#include "io/inspect.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

rap_status inspection_begin(const char *file, inspection *look, rap_error *error) {
    struct stat info;
    if (stat(file, &info) != 0 || access(file, R_OK) != 0)
        return FAIL(error, RAP_BAD_INPUT, "cannot read %s: %s", file, strerror(errno));
    if (!S_ISREG(info.st_mode))
        return FAIL(error, RAP_BAD_INPUT, "%s is %s, not an HDF5 file", file,
                    S_ISDIR(info.st_mode) ? "a folder" : "a device or pipe");
    *look = (inspection){.name = file, .voice = h5_silence()};
    const hid_t alone = h5_access_alone();
    look->file = H5Fopen(file, H5F_ACC_RDONLY, alone);
    const h5_cause cause = h5_last_cause();
    h5_release(alone);
    if (look->file >= 0)
        return RAP_OK;
    const bool signed_as_hdf5 = H5Fis_hdf5(file) > 0;
    h5_restore(look->voice);
    if (!signed_as_hdf5)
        return FAIL(error, RAP_BAD_INPUT, "%s is not an HDF5 file", file);
    return FAIL(error, RAP_BAD_INPUT, "%s is damaged (%s)", file, cause.text);
}

void inspection_end(inspection *look) {
    H5Fclose(look->file);
    h5_restore(look->voice);
}

typedef struct {
    int dimensions;
    hsize_t extent[H5S_MAX_RANK];
} shape;

typedef struct {
    char text[H5S_MAX_RANK * 24];
} shape_text;

static bool same_shape(const shape *a, const shape *b) {
    return a->dimensions == b->dimensions &&
           memcmp(a->extent, b->extent, (size_t)a->dimensions * sizeof *a->extent) == 0;
}

static shape_text spell_shape(const shape *s) {
    shape_text list = {.text = ""};
    for (int d = 0, used = 0; d < s->dimensions; d++)
        used += snprintf(list.text + used, sizeof list.text - used, "%s%llu", d ? ", " : "",
                         (unsigned long long)s->extent[d]);
    return list;
}

static shape_text spell_dimensions(const mesh *m) {
    shape_text list = {.text = ""};
    for (int d = 0, used = 0; d < file_axes(m); d++)
        used += snprintf(list.text + used, sizeof list.text - used, "%sn%s", d ? ", " : "",
                         axis_name(dimension_axis(m, d)));
    return list;
}

static rap_status check_shape(hid_t space, const char *file, const mesh *m, const char *name,
                              rap_error *error) {
    shape found;
    found.dimensions = H5Sget_simple_extent_dims(space, found.extent, NULL);
    const shape flat = {.dimensions = 1, .extent = {mesh_size(m)}};
    shape needed = {.dimensions = file_axes(m)};
    shape transposed = {.dimensions = file_axes(m)};
    int extended_axes = 0;
    for (axis a = AXIS_X; (int)a < file_axes(m); a++) {
        needed.extent[a] = m->cells[dimension_axis(m, (int)a)];
        transposed.extent[a] = m->cells[a];
        extended_axes += mesh_extends(m, a);
    }
    if (same_shape(&found, &needed) || (extended_axes <= 1 && same_shape(&found, &flat)))
        return RAP_OK;
    const shape_text has = spell_shape(&found);
    const shape_text names = spell_dimensions(m);
    const shape_text needs = spell_shape(&needed);
    return FAIL(error, RAP_BAD_INPUT, "%s: \"%s\" has shape (%s), but the mesh needs (%s) = (%s)%s",
                file, name, has.text, names.text, needs.text,
                same_shape(&found, &transposed) ? "; the array is transposed" : "");
}

rap_status inspect_field(const inspection *look, const mesh *m, const char *name,
                         rap_error *error) {
    const hid_t dataset = H5Dopen2(look->file, name, H5P_DEFAULT);
    if (dataset < 0)
        return FAIL(error, RAP_BAD_INPUT, "%s: the dataset \"%s\" is missing", look->name, name);
    const hid_t type = H5Dget_type(dataset);
    const hid_t space = H5Dget_space(dataset);
    const H5T_class_t kind = H5Tget_class(type);
    const rap_status status =
        kind == H5T_FLOAT || kind == H5T_INTEGER
            ? check_shape(space, look->name, m, name, error)
            : FAIL(error, RAP_BAD_INPUT, "%s: \"%s\" does not hold real numbers", look->name, name);
    h5_release(space);
    h5_release(type);
    h5_release(dataset);
    return status;
}
