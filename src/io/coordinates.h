/* The datasets that place a snapshot's cells. For this layer alone. */
#ifndef RAP_IO_COORDINATES_H
#define RAP_IO_COORDINATES_H

#include "io/h5.h"

/* The centres along each axis, then the faces. */
enum { COORDINATES = 2 * AXES };

/* This rank's stretch of one of them. The caller frees `values`, which is NULL without memory. */
typedef struct {
    field_name name;
    h5_block block;
    double *values;
} coordinate;

coordinate coordinate_new(const grid *g, int index);

#endif
