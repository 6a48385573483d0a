/* The XDMF file that shows the snapshots as one series. On the calling rank alone. */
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
} series;

rap_status series_add(series *list, int64_t number, snapshot_header header, rap_error *error);

/* Replaces the file in the setup's folder. An empty series has none. */
rap_status series_write(const series *list, const setup *s, rap_error *error);

#endif
