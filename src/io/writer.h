/* Writing an HDF5 file of fields, so that it is either whole or absent. */
#ifndef RAP_IO_WRITER_H
#define RAP_IO_WRITER_H

#include "io/contents.h"

typedef struct {
    const char *format; /* "snapshot" or "checkpoint" */
    const attribute *attributes;
    int fields;
    field_name (*name)(const setup *s, int index);
    field_lender lender;
    output_precision precision;
    bool coordinates;
    bool precious; /* read back before it gets its name, even on a disk that promised the space */
} file_contents;

/* Collective. Adds the attributes format, format_version, version and field_checksums. */
rap_status writer_write(const grid *g, const setup *s, const char *file,
                        const file_contents *contents, rap_error *error);

#endif
