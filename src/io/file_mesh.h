/* The mesh that initial.file says it is on, for initial.remap. */
#ifndef RAP_IO_FILE_MESH_H
#define RAP_IO_FILE_MESH_H

#include "io/contents.h"

typedef struct {
    mesh mesh;             /* its maps have no ghosts */
    double *weights[AXES]; /* a cell's volume is their product */
    double time;           /* NaN if the file has none */
} file_mesh;

/* Collective. Free it, also after a failure. */
rap_status file_mesh_read(MPI_Comm comm, const setup *s, file_mesh *found, rap_error *error);
void file_mesh_free(file_mesh *found);

#endif
