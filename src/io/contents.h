/* How the contents of an HDF5 file are described, without HDF5's own types. */
#ifndef RAP_IO_CONTENTS_H
#define RAP_IO_CONTENTS_H

#include "grid/grid.h"

/* Raised when an older reader would misread a file. */
enum {
    FORMAT_PLANE = 1,
    FORMAT_MAPPED,
    FORMAT_THIRD_VELOCITY,
    FORMAT_VERSION = FORMAT_THIRD_VELOCITY
};

/* The lowest version whose readers read a file of this setup rightly. */
int format_version_for(const setup *s);

/* The components of velocity or momentum that the files of a version hold. */
static inline int format_velocities(int64_t version) {
    return version >= FORMAT_THIRD_VELOCITY ? 3 : 2;
}

typedef enum { VALUE_DOUBLE, VALUE_INTEGER, VALUE_CHECKSUM, VALUE_TEXT } value_type;

/* A root attribute: `count` doubles, int64_t or uint64_t, or a string. A count of 0 is a scalar,
 * and for a string that is read, the count is the size of its buffer. A NULL name ends a list. */
typedef struct {
    const char *name;
    void *values;
    value_type type;
    int count;
} attribute;

/* How many numbers it holds. */
static inline int attribute_length(const attribute *a) {
    return a->count ? a->count : 1;
}

/* Files, and what is printed, name x and y always, and z if the mesh extends along it. */
static inline int file_axes(const mesh *m) {
    return mesh_extends(m, AXIS_Z) ? 3 : 2;
}

/* Files keep the slowest index first, so their dimensions are the axes in reverse: (nz, ny, nx). */
static inline axis dimension_axis(const mesh *m, int dimension) {
    return (axis)(file_axes(m) - 1 - dimension);
}

/* A snapshot's fields are numbered so, and then come the tracers. A checkpoint has D, m and E in
 * the places of rho, v and p, and no W. */
enum {
    FIELD_RHO,
    FIELD_VX,
    FIELD_VY,
    FIELD_VZ,
    FIELD_P,
    FIELD_LORENTZ,
    SNAPSHOT_FIELDS,
    CHECKPOINT_FIELDS = FIELD_LORENTZ
};

/* With two velocities, a file skips FIELD_VZ. */
static inline int field_after(int index, int velocities) {
    return index + (index + 1 == FIELD_VZ && velocities < 3 ? 2 : 1);
}

#define FOR_EACH_FIELD(index, end, velocities)                                                     \
    for (int(index) = 0; (index) < (end); (index) = field_after(index, velocities))

/* How many fields a file has before that one, which is the place of its checksum. */
static inline int fields_before(int index, int velocities) {
    return index - (index > FIELD_VZ && velocities < 3);
}

typedef struct {
    char text[128];
} field_name;

/* rho, vx, vy, vz, p, lorentz, tracers/NAME ... */
field_name snapshot_field(const setup *s, int index);
/* D, mx, my, mz, E, tracers/NAME ... */
field_name checkpoint_field(const setup *s, int index);

/* The corners are those of a sphere's cells, in the plane of a section through its poles. */
typedef enum {
    COORDINATE_CENTRES,
    COORDINATE_FACES,
    COORDINATE_WEIGHTS,
    COORDINATE_CORNERS
} coordinate_kind;

typedef struct {
    coordinate_kind kind;
    axis axis; /* but for the corners */
} coordinate_id;

/* x, xf, x_weights, and so for y and z; corners. */
field_name coordinate_name(axis a, coordinate_kind kind);

/* tracer_NAME, for the formats that have no groups. */
field_name tracer_label(const setup *s, int tracer);

static inline size_t patch_size(const patch *p) {
    return (size_t)box_size(*p);
}

static inline int precision_bytes(output_precision precision) {
    return precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}

/* Lends a field of this rank's patch, row after row. The borrower may overwrite it, and keep it
 * until it borrows the next. */
typedef struct {
    double *(*lend)(void *context, int index);
    void *context;
} field_lender;

#endif
