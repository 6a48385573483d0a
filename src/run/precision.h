/* The precision in which a snapshot is written. */
#ifndef RAP_RUN_PRECISION_H
#define RAP_RUN_PRECISION_H

#include "io/contents.h"

/* Collective. That of the setup, unless floats would turn some density or pressure, or a
 * whole tracer, into zero or infinity: then it is double, and the warning, otherwise empty, says
 * so. */
output_precision precision_that_holds(const grid *g, const setup *s, const char *file,
                                      field_lender lender, rap_error *warning);

#endif
