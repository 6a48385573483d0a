#include "run/precision.h"

#include "grid/reduce.h"

#include <float.h>
#include <math.h>

/* A zero, such as the vacuum of an exact solution, fits. */
static bool is_beyond_single(double size) {
    return size > 0 && (size < FLT_MIN || size > FLT_MAX);
}

static bool fits_single(const grid *g, field_lender lender, int index) {
    const double *values = lender.lend(lender.context, index);
    const size_t count = patch_size(&g->patch);
    double outside = 0;
    for (size_t k = 0; k < count; k++)
        outside += is_beyond_single(values[k]);
    reduce_max(g->comm, &outside, 1);
    return outside == 0;
}

/* A tracer's tail may fade to zero, so only its greatest size counts. */
static bool tracers_fit_single(const grid *g, const setup *s, field_lender lender) {
    const size_t count = patch_size(&g->patch);
    for (int tracer = 0; tracer < s->tracers; tracer++) {
        const double *values = lender.lend(lender.context, SNAPSHOT_FIELDS + tracer);
        double greatest = 0;
        for (size_t k = 0; k < count; k++)
            greatest = fmax(greatest, fabs(values[k]));
        reduce_max(g->comm, &greatest, 1);
        if (is_beyond_single(greatest))
            return false;
    }
    return true;
}

output_precision precision_that_holds(const grid *g, const setup *s, const char *file,
                                      field_lender lender, rap_error *warning) {
    warning->message[0] = '\0';
    if (s->output.precision == PRECISION_DOUBLE)
        return PRECISION_DOUBLE;
    const bool flow_fits = fits_single(g, lender, FIELD_RHO) && fits_single(g, lender, FIELD_P);
    if (flow_fits && tracers_fit_single(g, s, lender))
        return PRECISION_SINGLE;
    error_write(warning, "%s is beyond the range of single precision, so %s holds doubles",
                flow_fits ? "a tracer" : "rho or p", file);
    return PRECISION_DOUBLE;
}
