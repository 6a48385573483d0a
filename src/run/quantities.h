/* From the numbers of a file's fields to the solver's quantities, and back. */
#ifndef RAP_RUN_QUANTITIES_H
#define RAP_RUN_QUANTITIES_H

#include "io/contents.h"
#include "solver/solver.h"

static inline quantity snapshot_quantity(int index) {
    static const quantity fixed[SNAPSHOT_FIELDS] = {QUANTITY_RHO, QUANTITY_VX, QUANTITY_VY,
                                                    QUANTITY_VZ,  QUANTITY_P,  QUANTITY_LORENTZ};
    return index < SNAPSHOT_FIELDS ? fixed[index]
                                   : (quantity)(QUANTITY_TRACER + index - SNAPSHOT_FIELDS);
}

static inline quantity checkpoint_quantity(int index) {
    static const quantity fixed[CHECKPOINT_FIELDS] = {QUANTITY_D, QUANTITY_MX, QUANTITY_MY,
                                                      QUANTITY_MZ, QUANTITY_E};
    return index < CHECKPOINT_FIELDS ? fixed[index]
                                     : (quantity)(QUANTITY_TRACER + index - CHECKPOINT_FIELDS);
}

static inline int field_of_quantity(quantity (*of_field)(int index), quantity what) {
    int index = 0;
    while (of_field(index) != what)
        index++;
    return index;
}

#endif
