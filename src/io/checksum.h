/* A checksum that ranks can form in parts: the sum, modulo 2^64, of a hash of each word and its
 * place. The hash is one to one in the word, so a change to any single word shows. Unlike HDF5's
 * Fletcher filter it needs no chunks, and it tells a block of zeros from data. */
#ifndef RAP_IO_CHECKSUM_H
#define RAP_IO_CHECKSUM_H

#include "io/contents.h"

/* Collective. Of a field, from each rank's patch of doubles or floats. */
uint64_t checksum_field(const grid *g, const void *values, output_precision precision);

/* Of the values of a list of attributes. */
uint64_t checksum_attributes(const attribute *attributes);

#endif
