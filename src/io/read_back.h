/* Comparing a file with what was meant to be in it. For this layer alone. */
#ifndef RAP_IO_READ_BACK_H
#define RAP_IO_READ_BACK_H

#include "io/writer.h"

/* What the writer knows of a file that it has just closed. */
typedef struct {
    const char *file;
    const setup *setup;
    const file_contents *contents;
    const attribute *common; /* those that the writer added */
    const uint64_t *checksums;
    double *buffer; /* for a field of this rank's patch */
} written_file;

/* Collective. Reads every attribute, coordinate and field. The message names the first that
 * differs, but not the file. */
rap_status read_back(const grid *g, const written_file *w, rap_error *error);

#endif
