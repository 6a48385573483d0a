/* The XDMF file that shows the snapshots as one series. On the calling rank alone, unless
 * marked collective. */
#ifndef RAP_IO_SERIES_H
#define RAP_IO_SERIES_H

#include "io/snapshot.h"

typedef struct {
    int64_t number;
    snapshot_header header;
} series_entry;

/* Starts zeroed. The caller frees `entries`. */
typedef struct {
    series_entry *entries;
    size_t count;
    size_t in_file; /* how many of them the file held when it was last written */
    int64_t file_size;
} series;

rap_status series_add(series *list, int64_t number, snapshot_header header, rap_error *error);

/* Brings the file in the setup's folder up to date. Only new entries are written, unless the file
 * has been changed meanwhile. An empty series has none. */
rap_status series_write(series *list, const setup *s, rap_error *error);

/* Collective. A wedge's series needs a file of its cells' corners; for other meshes this does
 * nothing. */
rap_status series_write_mesh(const grid *g, const setup *s, rap_error *error);

#endif
