/* Writing an HDF5 file of fields, so that it is either whole or absent. */
#ifndef RAP_IO_WRITER_H
#define RAP_IO_WRITER_H

#include "io/contents.h"

enum { MOST_COORDINATES = COORDINATE_CORNERS * AXES };

typedef struct {
    const char *format; /* "snapshot", "checkpoint" or "mesh" */
    const attribute *attributes;
    int fields; /* the number after the last one's */
    field_name (*name)(const setup *s, int index);
    field_lender lender;
    output_precision precision;
    coordinate_id coordinates[MOST_COORDINATES];
    int coordinate_count;
} file_contents;

/* Collective. Adds the attributes format, format_version, version and any field_checksums. The
 * file gets its name only when all of it has read back as written. */
rap_status writer_write(const grid *g, const setup *s, const char *file,
                        const file_contents *contents, rap_error *error);

#endif
