/* What a setup keeps in order to evaluate its initial state, boundaries and exact solution. */
#ifndef RAP_SETUP_PROBLEM_H
#define RAP_SETUP_PROBLEM_H

#include "physics/exact_riemann.h"
#include "setup/states.h"

/* What a choice yields, apart from the index of a state. */
enum { CHOICE_OUTFLOW = -1, CHOICE_REFLECT = -2, CHOICE_PERIODIC = -3, CHOICE_DIODE = -4 };

struct setup_formulas {
    char *label;
    document document;
    graph graph;
    state_list states;
    node *initial; /* NULL with an initial file */
    node *sides[SIDES];
    struct {
        axis along;
        double position;
        riemann_solution solution;
    } jump;
};

/* The steps of setup_parse. Each reports to the graph's faults. */
void conditions_declare_words(graph *g);
void conditions_declare_initial(setup *s);
/* After the mesh is stored. */
void conditions_settle_boundaries(setup *s);
/* For a setup with no faults so far. */
void exact_prepare(setup *s);

#endif
