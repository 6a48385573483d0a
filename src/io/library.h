#ifndef RAP_IO_LIBRARY_H
#define RAP_IO_LIBRARY_H

#include <stdio.h>

/* Prints the name and version of the HDF5 that is loaded. */
void io_print_library(FILE *stream);

#endif
