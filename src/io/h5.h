/* What reading and writing HDF5 have in common. For this layer alone. */
#ifndef RAP_IO_H5_H
#define RAP_IO_H5_H

#include "io/contents.h"

#include <hdf5.h>

/* HDF5 prints its errors unless told not to. Between these two it is silent, and afterwards the
 * caller's own setting is back. */
typedef struct {
    H5E_auto2_t report;
    void *data;
} h5_voice;

h5_voice h5_silence(void);
void h5_restore(h5_voice voice);

/* The deepest cause of HDF5's last error. Any later call to HDF5 forgets it. */
typedef struct {
    char text[256];
} h5_cause;

h5_cause h5_last_cause(void);

/* Gives up an identifier of any kind but a file, if it is valid. */
void h5_release(hid_t id);

/* Properties of file access: for this rank, and (collective) for all ranks of `comm`. */
hid_t h5_access_alone(void);
rap_status h5_access_together(MPI_Comm comm, hid_t *access, rap_error *error);

/* The part of a dataset that this rank holds. */
typedef struct {
    int dimensions;
    hsize_t shape[AXES], first[AXES], count[AXES];
} h5_block;

h5_block h5_patch_block(const grid *g);
hid_t h5_number_type(value_type type);
hid_t h5_field_type(output_precision precision);

/* Collective. On failure sets `cause`. Blocks that overlap need H5_READ_APART, in which each rank
 * reads its own: in a collective read, Open MPI 4.1 leaves out parts of them without a word. */
typedef enum { H5_READ, H5_READ_APART, H5_WRITE } h5_direction;
bool h5_transfer(h5_direction direction, hid_t dataset, const h5_block *block, hid_t type,
                 void *values, h5_cause *cause);

/* Of a dataset; negative if it is missing. */
int h5_dimensions(hid_t file, const char *name);

/* How many values a root attribute holds; 0 if it is missing. */
int h5_attribute_length(hid_t file, const char *name);
/* Numbers go where the attribute points. False if it is missing or has another length. */
bool h5_read_numbers(hid_t file, const attribute *a);
/* 0 for a file that gives none, as one of the user's making does. */
int64_t h5_format_version(hid_t file);
/* The caller frees it. NULL if it is missing, or is no string of fixed length. */
char *h5_read_text(hid_t file, const char *name);

#endif
