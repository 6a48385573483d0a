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
    const hid_t alone = h5_access(MPI_COMM_NULL);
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

static rap_status check_shape(hid_t space, const char *file, const mesh *m, const char *name,
                              rap_error *error) {
    const hsize_t nx = m->cells[AXIS_X];
    const hsize_t ny = m->cells[AXIS_Y];
    hsize_t shape[H5S_MAX_RANK];
    const int dimensions = H5Sget_simple_extent_dims(space, shape, NULL);
    if (dimensions == 2 && shape[0] == ny && shape[1] == nx)
        return RAP_OK;
    if (dimensions == 1 && (nx == 1 || ny == 1) && shape[0] == nx * ny)
        return RAP_OK;
    char found[H5S_MAX_RANK * 24] = "";
    for (int d = 0, used = 0; d < dimensions; d++)
        used += snprintf(found + used, sizeof found - used, "%s%llu", d ? ", " : "",
                         (unsigned long long)shape[d]);
    const bool transposed = dimensions == 2 && shape[0] == nx && shape[1] == ny;
    return FAIL(error, RAP_BAD_INPUT,
                "%s: \"%s\" has shape (%s), but the mesh needs (ny, nx) = (%d, %d)%s", file, name,
                found, m->cells[AXIS_Y], m->cells[AXIS_X],
                transposed ? "; the array is transposed" : "");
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
