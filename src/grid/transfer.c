#include "grid/transfer.h"

enum { TAG = 1 };

/* The cells of `own` that `other` has too, counted from the first of `own`. */
static index_box shared_cells(patch own, patch other) {
    index_box shared;
    for (axis a = AXIS_X; a < AXES; a++) {
        const int start = other.first[a] - own.first[a], end = start + other.cells[a];
        shared.first[a] = start > 0 ? start : 0;
        const int cells = (end < own.cells[a] ? end : own.cells[a]) - shared.first[a];
        shared.cells[a] = cells > 0 ? cells : 0;
    }
    return shared;
}

/* All planes of a box, from its first cell. */
static MPI_Datatype type_of(const field *f, index_box cells) {
    const MPI_Aint bytes = sizeof(double);
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_create_hvector(f->planes, cells.cells[AXIS_X], f->plane_stride * bytes, MPI_DOUBLE,
                            &type);
    for (axis a = AXIS_X + 1; a < AXES; a++) {
        MPI_Datatype inner = type;
        MPI_Type_create_hvector(cells.cells[a], 1, field_step(f, a) * bytes, inner, &type);
        MPI_Type_free(&inner);
    }
    MPI_Type_commit(&type);
    return type;
}

/* Starts a message for each patch of `others` that overlaps this one, and gives their number. */
static int start_messages(MPI_Comm comm, bool sends, partitioned_field f, const partition *others,
                          MPI_Request *requests) {
    const index_box places = box_sized(others->ranks);
    int count = 0;
    FOR_EACH_CELL (place, places) {
        const index_box shared = shared_cells(f.own, partition_patch(others, place));
        if (box_size(shared) == 0)
            continue;
        double *first = field_at(f.cells, 0, box_walk_start(shared));
        const int rank = (int)box_offset(places, place);
        MPI_Datatype type = type_of(f.cells, shared);
        if (sends)
            MPI_Isend(first, 1, type, rank, TAG, comm, &requests[count++]);
        else
            MPI_Irecv(first, 1, type, rank, TAG, comm, &requests[count++]);
        MPI_Type_free(&type);
    }
    return count;
}

void field_transfer(MPI_Comm comm, partitioned_field from, partitioned_field to,
                    MPI_Request *requests) {
    int count = start_messages(comm, false, to, from.all, requests);
    count += start_messages(comm, true, from, to.all, requests + count);
    for (int k = 0; k < count; k++)
        MPI_Wait(&requests[k], MPI_STATUS_IGNORE);
}
