#include "io/file_mesh.h"

#include "io/coordinates.h"
#include "io/inspect.h"
#include "io/root.h"

#include <stdlib.h>

/* Each axis has one block of memory: the weights, then the map, then a buffer to read into. */
static size_t doubles_along(int cells) {
    return 4 * (size_t)cells + 2;
}

static rap_status allocate(file_mesh *found, axis a, rap_error *error) {
    const int cells = found->mesh.cells[a];
    found->weights[a] = calloc(doubles_along(cells), sizeof(double));
    if (!found->weights[a])
        return FAIL(error, RAP_FAILED, "out of memory");
    found->mesh.map[a] = found->weights[a] + cells;
    return RAP_OK;
}

/* For a file without faces: midway between the centres, and no radius below 0. */
static void guess_faces(const mesh *m, const mesh *own, axis a, double *map) {
    const ptrdiff_t last = 2 * (ptrdiff_t)m->cells[a];
    for (ptrdiff_t k = 2; k < last; k += 2)
        map[k] = (map[k - 1] + map[k + 1]) / 2;
    /* A single cell spans the setup's mesh, unless it is a ring's, whose weights count its angle.
     */
    const bool is_ring = a == AXIS_Z && m->geometry != GEOMETRY_CARTESIAN;
    map[0] = last > 2 ? 2 * map[1] - map[2] : is_ring ? 0 : own->min[a];
    map[last] = last > 2 ? 2 * map[last - 1] - map[last - 2] : is_ring ? 1 : own->max[a];
    if (last == 2)
        map[1] = (map[0] + map[2]) / 2;
    if (mesh_is_curved(m, a))
        map[0] = fmax(map[0], 0);
}

/* For a file without the scheme's weights. */
static double true_weight(const mesh *m, axis a, int index) {
    const double low = mesh_face(m, a, index), high = mesh_face(m, a, index + 1);
    if (a == AXIS_Y && m->geometry == GEOMETRY_SPHERICAL)
        return mesh_extends(m, a) ? cos(low) - cos(high) : 2;
    if (!mesh_is_curved(m, a))
        return high - low;
    return m->geometry == GEOMETRY_SPHERICAL ? 2 * M_PI / 3 * (pow(high, 3) - pow(low, 3))
                                             : M_PI * (high * high - low * low);
}

static rap_status read_axis(const inspection *look, const mesh *own, axis a, file_mesh *found,
                            rap_error *error) {
    mesh *m = &found->mesh;
    /* In a file of fewer dimensions, "z" may be anything. */
    const bool is_named =
        a != AXIS_Z || (m->geometry == GEOMETRY_CARTESIAN && mesh_extends(own, a));
    const hid_t file = is_named ? look->file : H5I_INVALID_HID;
    const int64_t centres = coordinate_read(file, a, COORDINATE_CENTRES, 0, NULL);
    if (centres < 0 || centres > INT32_MAX / 4)
        return FAIL(error, RAP_BAD_INPUT, "%s: \"%s\" must be a flat list of the cells' centres",
                    look->name, axis_name(a));
    const int cells = m->cells[a] = centres > 0 ? (int)centres : 1;
    TRY(allocate(found, a, error));
    double *map = found->weights[a] + cells, *list = map + 2 * (ptrdiff_t)cells + 1;
    bool is_sound = coordinate_read(file, a, COORDINATE_CENTRES, cells, list) == centres;
    for (ptrdiff_t k = 0; k < cells; k++)
        map[2 * k + 1] = list[k];
    const int64_t faces = coordinate_read(file, a, COORDINATE_FACES, cells + 1, list);
    for (ptrdiff_t k = 0; k <= cells; k++)
        map[2 * k] = list[k];
    if (faces == 0)
        guess_faces(m, own, a, map);
    is_sound &= faces == 0 || (faces == cells + 1 && centres > 0);
    for (int k = 0; k < 2 * cells; k++)
        is_sound &= map[k] < map[k + 1] && isfinite(map[k + 1] - map[k]);
    if (!is_sound)
        return FAIL(error, RAP_BAD_INPUT,
                    "%s: the centres \"%s\" must rise, each between two of the faces \"%sf\" if "
                    "the file has those",
                    look->name, axis_name(a), axis_name(a));
    m->min[a] = map[0];
    m->max[a] = mesh_face(m, a, cells);
    if (coordinate_read(file, a, COORDINATE_WEIGHTS, cells, found->weights[a]) != cells)
        for (int k = 0; k < cells; k++)
            found->weights[a][k] = true_weight(m, a, k);
    return RAP_OK;
}

/* The curved geometries turn into each other, and into a Cartesian volume. */
static bool can_remap(geometry from, const mesh *to) {
    return from == to->geometry ||
           (from != GEOMETRY_CARTESIAN &&
            (to->geometry != GEOMETRY_CARTESIAN || mesh_extends(to, AXIS_Z)));
}

static rap_status read_geometry(const inspection *look, const setup *s, geometry *found,
                                rap_error *error) {
    char *name = h5_read_text(look->file, "geometry");
    if (!name && mesh_extends(&s->mesh, AXIS_Z) && H5Aexists(look->file, "geometry") > 0)
        return FAIL(error, RAP_BAD_INPUT,
                    "%s: the attribute \"geometry\" must be a string of fixed length; with h5py, "
                    "write it as numpy.bytes_(\"axisymmetric\")",
                    look->name);
    const int index = name ? setup_word_index("mesh", "geometry", name) : (int)s->mesh.geometry;
    const bool fits = index >= 0 && can_remap((geometry)index, &s->mesh);
    *found = fits ? (geometry)index : s->mesh.geometry;
    const rap_status status =
        fits ? RAP_OK
             : FAIL(error, RAP_BAD_INPUT,
                    "%s is %.40s and the setup is %s; initial.remap can change the geometry only "
                    "between axisymmetric and spherical, or from those to a mesh with nz > 1",
                    look->name, name ? name : "", setup_choice(s, "mesh", "geometry"));
    free(name);
    return status;
}

static rap_status refuse_volume(const inspection *look, const mesh *own, rap_error *error) {
    if (mesh_extends(own, AXIS_Z) || h5_dimensions(look->file, "rho") < AXES)
        return RAP_OK;
    return FAIL(error, RAP_BAD_INPUT,
                "%s has three dimensions and the setup has mesh.nz = 1; initial.remap takes no "
                "slice, so give the setup an nz",
                look->name);
}

static rap_status inspect(const setup *s, file_mesh *found, rap_error *error) {
    inspection look;
    TRY(inspection_begin(s->initial_file, &look, error));
    rap_status status = refuse_volume(&look, &s->mesh, error);
    if (status == RAP_OK)
        status = read_geometry(&look, s, &found->mesh.geometry, error);
    for (axis a = AXIS_X; a < AXES && status == RAP_OK; a++)
        status = read_axis(&look, &s->mesh, a, found, error);
    if (status == RAP_OK && mesh_size(&found->mesh) == 1)
        status = FAIL(error, RAP_BAD_INPUT,
                      "%s: initial.remap needs the centres of the file's cells, as the datasets "
                      "\"x\", \"y\" and \"z\" of a snapshot",
                      look.name);
    if (!h5_read_numbers(
            look.file, &(attribute){.name = "time", .values = &found->time, .type = VALUE_DOUBLE}))
        found->time = NAN;
    inspection_end(&look);
    return status;
}

rap_status file_mesh_read(MPI_Comm comm, const setup *s, file_mesh *found, rap_error *error) {
    *found = (file_mesh){.time = NAN};
    TRY(ON_ROOT(comm, inspect(s, found, error), error));
    MPI_Bcast(found, sizeof *found, MPI_BYTE, 0, comm);
    rap_status status = RAP_OK;
    for (axis a = AXIS_X; a < AXES && !is_root_of(comm); a++)
        if (allocate(found, a, error) != RAP_OK)
            status = RAP_FAILED;
    TRY(reduce_status(comm, status, error));
    for (axis a = AXIS_X; a < AXES; a++)
        MPI_Bcast(found->weights[a], (int)doubles_along(found->mesh.cells[a]), MPI_DOUBLE, 0, comm);
    return RAP_OK;
}

void file_mesh_free(file_mesh *found) {
    for (axis a = AXIS_X; a < AXES; a++)
        free(found->weights[a]);
}
