#include "io/checksum.h"

#include "base/hash.h"

static uint64_t word_at(const void *values, size_t index, output_precision precision) {
    uint32_t narrow = 0;
    uint64_t wide = 0;
    if (precision == PRECISION_SINGLE)
        memcpy(&narrow, (const char *)values + index * sizeof narrow, sizeof narrow);
    else
        memcpy(&wide, (const char *)values + index * sizeof wide, sizeof wide);
    return wide + narrow;
}

uint64_t checksum_field(const grid *g, const void *values, output_precision precision) {
    const index_box whole = mesh_box(&g->mesh);
    const index_box rows = box_rows(g->patch);
    uint64_t sum = 0;
    size_t index = 0;
    FOR_EACH_CELL (row, rows) {
        const uint64_t first = (uint64_t)box_offset(whole, row);
        for (int i = 0; i < g->patch.cells[AXIS_X]; i++)
            sum += hash(word_at(values, index++, precision), first + i);
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, g->comm);
    return sum;
}

uint64_t checksum_attributes(const attribute *attributes) {
    uint64_t sum = 0;
    uint64_t place = 0;
    for (const attribute *a = attributes; a->name; a++) {
        if (a->type == VALUE_TEXT)
            for (const unsigned char *byte = a->values; *byte; byte++)
                sum += hash(*byte, place++);
        else
            for (int k = 0; k < attribute_length(a); k++)
                sum += hash(word_at(a->values, k, PRECISION_DOUBLE), place++);
    }
    return sum;
}
