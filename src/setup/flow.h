/* The names by which a formula knows the gas in a cell: rho, p, lorentz and so on. */
#ifndef RAP_SETUP_FLOW_H
#define RAP_SETUP_FLOW_H

#include "setup/graph.h"

/* After the setup's own names. The setup must have its tracers. */
void flow_declare_words(graph *g, const setup *s);
/* Fills the rows of those that are in use, from `count` cells beginning at `first`. */
void flow_load(graph *g, const flow_row *flow, int first, int count);

#endif
