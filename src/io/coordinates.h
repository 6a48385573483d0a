/* The datasets that place a mesh's cells. For this layer alone. */
#ifndef RAP_IO_COORDINATES_H
#define RAP_IO_COORDINATES_H

#include "io/h5.h"

/* This rank's part of one of them. The caller frees `values`, which is NULL without memory. */
typedef struct {
    field_name name;
    h5_block block;
    size_t count;
    double *values;
} coordinate;

/* Its name and block, with no values yet. */
coordinate coordinate_describe(const grid *g, coordinate_id id);
coordinate coordinate_new(const grid *g, coordinate_id id);

/* On this rank alone. The length of a file's list: 0 if it is missing, and -1 if it is not flat or
 * cannot be read. `values` may be NULL, and is filled only if there are `expected` of them. */
int64_t coordinate_read(hid_t file, axis a, coordinate_kind kind, int expected, double *values);

#endif
