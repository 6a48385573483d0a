/* Named states: the nodes that lead from what a state gives to all of its quantities. */
#ifndef RAP_SETUP_STATES_H
#define RAP_SETUP_STATES_H

#include "physics/simple_wave.h"
#include "setup/graph.h"
#include "setup/setup.h"

typedef enum { STATE_GIVEN, STATE_SHOCK, STATE_WAVE } state_kind;
typedef enum { RHO, UX, UY, UZ, P, VX, VY, VZ, SOUND_SPEED, STATE_QUANTITIES } state_quantity;

typedef struct {
    const setup *setup; /* for the type of gas and the number of tracers */
    state_kind kind;
    node *whole; /* named after the section; it checks the state, and gives the index */
    node *quantities[STATE_QUANTITIES], *tracers[MAX_TRACERS];
    primitive flow[ROW_POINTS]; /* of a shock or wave, before it is checked */
    simple_wave wave;
} named_state;

typedef struct {
    int count;
    named_state states[MAX_STATES + 1];
} state_list;

/* Adds the nodes of each [state.NAME], and of a state written in [initial]. The setup must have
 * its tracers, and the graph the nodes of [eos]. */
void states_declare(state_list *list, const setup *s, const document *d, graph *g);

#endif
