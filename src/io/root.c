#include "io/root.h"

#include <stdlib.h>

rap_status root_share(MPI_Comm comm, char **bytes, size_t *size, rap_error *error) {
    uint64_t shared = *size;
    MPI_Bcast(&shared, 1, MPI_UINT64_T, 0, comm);
    *size = shared;
    if (!is_root_of(comm))
        *bytes = calloc(*size + 1, 1);
    const bool allocated = *bytes != NULL;
    TRY(reduce_status(comm, allocated ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory"), error));
    MPI_Bcast(*bytes, (int)*size, MPI_BYTE, 0, comm);
    return RAP_OK;
}
