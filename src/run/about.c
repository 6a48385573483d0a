/* What this build offers. */
#include "rapidity/rapidity.h"
#include "setup/reference.h"
#include "setup/shipped.h"
#include "solver/solver.h"

const char *rap_version(void) {
    return RAP_VERSION;
}

const char *rap_shipped_setup(int index, const char **summary) {
    for (int k = 0; shipped_setups[k].name; k++) {
        if (k != index)
            continue;
        if (summary)
            *summary = shipped_setups[k].summary;
        return shipped_setups[k].name;
    }
    return NULL;
}

const char *rap_shipped_text(int index) {
    return rap_shipped_setup(index, NULL) ? shipped_setups[index].text : NULL;
}

char *rap_key_reference(bool markdown) {
    return key_reference(markdown ? REFERENCE_MARKDOWN : REFERENCE_PLAIN);
}

const char *rap_simd_available(int index) {
    return index < 0 ? NULL : solver_simd_available(index);
}
