#ifndef RAP_BASE_CLOCK_H
#define RAP_BASE_CLOCK_H

#include <time.h>

/* Wall-clock seconds from an arbitrary origin; never runs backwards. */
static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
