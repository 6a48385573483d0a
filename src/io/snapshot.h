/* Snapshots: the primitive variables at one time. */
#ifndef RAP_IO_SNAPSHOT_H
#define RAP_IO_SNAPSHOT_H

#include "io/reader.h"

typedef struct {
    double time;
    int64_t step;
    output_precision precision;
} snapshot_header;

/* Collective. The lender numbers its fields as snapshot_field does. */
rap_status snapshot_write(const grid *g, const setup *s, const char *file, snapshot_header header,
                          field_lender lender, rap_error *error);

/* On this rank alone. Unless `setup_text` is NULL it gets the stored setup, to free. */
rap_status snapshot_read_header(const char *file, snapshot_header *header, char **setup_text,
                                rap_error *error);

#endif
