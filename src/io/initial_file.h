/* The setup's initial.file. All is collective, unless it says otherwise. */
#ifndef RAP_IO_INITIAL_FILE_H
#define RAP_IO_INITIAL_FILE_H

#include "io/reader.h"

typedef struct {
    reader file;
    const setup *setup;
    bool has_vz;
    int64_t version;
    int checksum_count; /* 0 unless the file began as a snapshot */
    uint64_t checksums[SNAPSHOT_FIELDS + MAX_TRACERS];
    bool fails_checksums;
    /* On rank 0: empty, or says that the file is of another mesh, or names the fields read so far
     * that fail their checksums. A user's edit of a snapshot cannot be told from damage. */
    rap_error warning;
} initial_file;

/* On this rank alone. False also if the file cannot be read, which opening it reports. */
bool initial_file_has_vz(const char *file);

/* The grid's mesh is the file's. Refuses every missing or misshapen field at once. Close its `file`
 * afterwards. */
rap_status initial_file_open(const grid *g, const setup *s, initial_file *f, rap_error *error);
/* The fields are numbered as snapshot_field does. A file without vz has zeros for it. */
rap_status initial_file_read(initial_file *f, int index, double *values, rap_error *error);

#endif
