#ifndef RAP_TESTS_SCHEME_FACES_H
#define RAP_TESTS_SCHEME_FACES_H

#include "scheme/riemann.h"
#include "states.h"

static inline face_state face_state_from(eos gas, primitive w) {
    return face_state_of(primitive_to_conserved(gas, w), primitive_to_flow(w),
                         eos_thermal(gas, w.p / w.rho));
}

#endif
