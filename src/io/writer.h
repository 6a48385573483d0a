/* Writing an HDF5 file of fields, so that it is either whole or absent. */
#ifndef RAP_IO_WRITER_H
#define RAP_IO_WRITER_H

#include "io/contents.h"

typedef struct {
    const char *format; /* "snapshot", "checkpoint" or "mesh" */
    const attribute *attributes;
    int fields;
    field_name (*name)(const setup *s, int index);
    field_lender lender;
    output_precision precision;
    coordinate_range coordinates;
} file_contents;

/* Collective. Adds the attributes format, format_version, version and any field_checksums. The
 * file gets its name only when all of it has read back as written. */
rap_status writer_write(const grid *g, const setup *s, const char *file,
                        const file_contents *contents, rap_error *error);

#endif
