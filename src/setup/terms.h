/* The formulas of [source] and [interior]. Nothing here is collective. */
#ifndef RAP_SETUP_TERMS_H
#define RAP_SETUP_TERMS_H

#include "base/terms.h"
#include "setup/setup.h"

/* A term that is written as 0 or as `free` is absent. */
bool setup_has_term(const setup *s, term which);
bool setup_has_account(const setup *s, account which);
bool setup_term_varies_in_time(const setup *s, term which);
bool setup_heating_uses_flow(const setup *s);

/* Whether the choice of the injection or the interior has that state among its branches. */
bool setup_term_offers(const setup *s, term which, int state);

/* How a term behaves over a region. For the two that choose a state, the range holds the index of
 * every state that may act there. For the others it is of no use. */
enclosure setup_term_enclose(const setup *s, term which, const spacetime_box *within, double speed);
/* False only if the term is certain to do nothing there. */
bool setup_term_may_act(const setup *s, term which, const spacetime_box *within);

/* These give a result for each point, or refuse the first that is unphysical and name it. */
rap_status setup_gravity_row(const setup *s, axis a, const point_row *points, double *values,
                             rap_error *error);
rap_status setup_heating_row(const setup *s, const point_row *points, double *values,
                             rap_error *error);
/* For the injection or the interior. A state is set only where the rate is positive. That of a held
 * cell is 1. */
rap_status setup_term_states_row(const setup *s, term which, const point_row *points, double *rates,
                                 point_state *states, rap_error *error);

/* The box that holds the centres of these cells, between two times. */
spacetime_box spacetime_of_cells(const mesh *m, index_box cells, double from, double to);

#endif
