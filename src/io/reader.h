/* Reading the fields of an HDF5 file. All is collective. */
#ifndef RAP_IO_READER_H
#define RAP_IO_READER_H

#include "io/alias.h"
#include "io/contents.h"
#include "io/files.h"

typedef struct {
    const grid *grid;
    path name;
    file_alias alias;
    int64_t file;     /* its HDF5 identifier */
    bool may_overlap; /* the ranks' patches do not tile the mesh, so checksums mean nothing */
} reader;

/* For a file that rank 0 has inspected. */
rap_status reader_open(const grid *g, const char *file, reader *r, rap_error *error);
void reader_close(reader *r);
/* Fills this rank's patch with doubles, whatever the file holds. The checksum is the whole field's.
 */
rap_status reader_field(const reader *r, const char *name, double *values, uint64_t *checksum,
                        rap_error *error);
/* The same values as the type given, which takes no conversion if it is the file's own. */
rap_status reader_field_as(const reader *r, const char *name, output_precision precision,
                           void *values, rap_error *error);

#endif
