/* Looking an HDF5 file over. For this layer alone. */
#ifndef RAP_IO_INSPECT_H
#define RAP_IO_INSPECT_H

#include "io/h5.h"

/* Rank 0 looks a file over alone before all ranks open it, since an error inside a collective
 * call may reach only some of them. */
typedef struct {
    const char *name;
    hid_t file;
    h5_voice voice;
} inspection;

/* A file that cannot be opened is RAP_BAD_INPUT, with the reason. */
rap_status inspection_begin(const char *file, inspection *look, rap_error *error);
void inspection_end(inspection *look);
/* Refuses a field that is missing, holds no numbers, or has another shape than the mesh. */
rap_status inspect_field(const inspection *look, const mesh *m, const char *name, rap_error *error);

#endif
