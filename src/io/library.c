#include "io/library.h"

#include <hdf5.h>

void io_print_library(FILE *stream) {
    unsigned major = 0;
    unsigned minor = 0;
    unsigned release = 0;
    H5get_libversion(&major, &minor, &release);
    (void)fprintf(stream, "HDF5: %u.%u.%u\n", major, minor, release);
}
