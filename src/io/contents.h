/* How the contents of an HDF5 file are described, without HDF5's own types. */
#ifndef RAP_IO_CONTENTS_H
#define RAP_IO_CONTENTS_H

#include "grid/grid.h"

/* Raised when an older reader would misread a file. */
enum { FORMAT_VERSION = 2 };

/* The lowest version whose readers read a file of this mesh rightly. */
int format_version_for(const mesh *m);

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

/* Files keep the slowest index first, so their dimensions are the axes in reverse: (ny, nx). */
static inline axis dimension_axis(int dimension) {
    return (axis)(AXES - 1 - dimension);
}

/* The fields of a file are its fixed ones, then the tracers. */
enum { SNAPSHOT_FIELDS = 5, CHECKPOINT_FIELDS = 4 };

typedef struct {
    char text[128];
} field_name;

/* rho, vx, vy, p, lorentz, tracers/NAME ... */
field_name snapshot_field(const setup *s, int index);
/* D, mx, my, E, tracers/NAME ... */
field_name checkpoint_field(const setup *s, int index);

/* The corners are those of a sphere's cells, in the plane of a section through its poles. */
typedef enum {
    COORDINATE_CENTRES,
    COORDINATE_FACES,
    COORDINATE_WEIGHTS,
    COORDINATE_CORNERS
} coordinate_kind;

/* The datasets are numbered kind by kind: one for each axis, but only one for the corners. */
typedef struct {
    int first, end;
} coordinate_range;

static inline coordinate_range coordinates_of(coordinate_kind first, coordinate_kind last) {
    return (coordinate_range){.first = AXES * (int)first,
                              .end = AXES * (int)last + (last == COORDINATE_CORNERS ? 1 : AXES)};
}

/* x, xf, x_weights, and so for y; corners. */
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
