/* What a setup keeps in order to evaluate its initial state, boundaries and exact solution. */
#ifndef RAP_SETUP_PROBLEM_H
#define RAP_SETUP_PROBLEM_H

#include "physics/exact_riemann.h"
#include "setup/states.h"
#include "setup/tables.h"

/* What a choice yields, apart from the index of a state. */
enum { CHOICE_OUTFLOW = -1, CHOICE_REFLECT = -2, CHOICE_PERIODIC = -3, CHOICE_DIODE = -4 };

struct setup_formulas {
    char *label;
    document document;
    graph graph;
    state_list states;
    node *initial; /* NULL with an initial file alone */
    node *sides[SIDES];
    table *tables;
    struct {
        node *whole;     /* its inputs are the formula and a probe's position */
        char *arguments; /* their texts */
    } measures[MAX_MEASURES];
    char *listed_times; /* the texts of the nodes of output.times */
    struct {
        axis along;
        double position;
        riemann_solution solution;
    } jump;
};

/* The steps of setup_parse. Each reports to the graph's faults. */
void conditions_declare_words(graph *g);
void conditions_declare_initial(setup *s);
void geometry_add_defaults(document *d, faults *found);
/* Adds a node for each of output.times. */
void schedule_declare_times(setup *s, const entry *e);
void measures_declare(setup *s, const entry *e);
void random_declare(setup *s);
/* After the settings are stored. */
void schedule_settle(setup *s);
void geometry_settle_extent(setup *s);
void conditions_settle_boundaries(setup *s);
/* For a setup with no faults so far. */
void geometry_settle_cells(setup *s);
void spacing_settle(setup *s, axis a);
void measures_settle(setup *s);
void exact_prepare(setup *s);

/* The node whose name is the pattern, with the axis in place of its %s. */
node *geometry_key(const setup *s, const char *pattern, axis a);
/* Whether doubles can hold a cell of that width so far from 0. */
bool geometry_holds_width(double width, double distance);
/* For messages about a curved axis: "a spherical mesh", "x is the radius", "origin". */
const char *geometry_name(const mesh *m);
const char *geometry_coordinate(axis a);
const char *geometry_singularity(const mesh *m, axis a);

#endif
