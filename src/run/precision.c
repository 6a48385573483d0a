#include "run/precision.h"

#include "grid/reduce.h"
#include "run/simulation.h"

#include <float.h>

/* A zero is the vacuum of an exact solution, which a float holds. */
static bool fits_single(const grid *g, field_lender lender, quantity positive) {
    const int index = field_of_quantity(snapshot_quantity, positive);
    const double *values = lender.lend(lender.context, index);
    const size_t count = patch_size(&g->patch);
    double outside = 0;
    for (size_t k = 0; k < count; k++)
        outside += values[k] > 0 && (values[k] < FLT_MIN || values[k] > FLT_MAX);
    reduce_max(g->comm, &outside, 1);
    return outside == 0;
}

output_precision precision_that_holds(const grid *g, const setup *s, const char *file,
                                      field_lender lender, rap_error *warning) {
    warning->message[0] = '\0';
    if (s->output.precision == PRECISION_DOUBLE ||
        (fits_single(g, lender, QUANTITY_RHO) && fits_single(g, lender, QUANTITY_P)))
        return s->output.precision;
    error_write(warning, "rho or p is beyond the range of single precision, so %s holds doubles",
                file);
    return PRECISION_DOUBLE;
}
