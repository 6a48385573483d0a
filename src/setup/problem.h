/* What a setup keeps in order to evaluate its initial state, boundaries and exact solution. */
#ifndef RAP_SETUP_PROBLEM_H
#define RAP_SETUP_PROBLEM_H

#include "base/terms.h"
#include "physics/exact_riemann.h"
#include "setup/states.h"
#include "setup/tables.h"

/* What a choice yields, apart from the index of a state. */
enum { CHOICE_OUTFLOW = -1, CHOICE_REFLECT = -2, CHOICE_PERIODIC = -3, CHOICE_DIODE = -4 };
enum { CHOICE_FREE = -5 };

/* The formulas of a term: one for each axis, or a choice and its rate, or just one. */
enum { TERM_CHOICE, TERM_RATE, TERM_FORMULAS = AXES };

struct setup_formulas {
    char *label;
    document document;
    graph graph;
    state_list states;
    node *initial; /* NULL with an initial file alone */
    node *sides[SIDES];
    node *terms[TERMS][TERM_FORMULAS]; /* NULL where absent */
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
/* After the setup's own names. */
void geometry_declare_z(setup *s);
/* Adds a node for each of output.times. */
void schedule_declare_times(setup *s, const entry *e);
void measures_declare(setup *s, const entry *e);
void random_declare(setup *s);
/* After the settings are stored. */
void schedule_settle(setup *s);
void geometry_settle_extent(setup *s);
void conditions_settle_boundaries(setup *s);
void terms_settle(setup *s);
/* For a setup with no faults so far. */
void geometry_settle_cells(setup *s);
void spacing_settle(setup *s, axis a);
void measures_settle(setup *s);
void exact_prepare(setup *s);

/* The first key that sets the gas moving along z, or round the axis; NULL if there is none. */
const entry *conditions_third_velocity(const setup *s);
/* Whether a choice has a kind of boundary among its branches. */
bool conditions_names_side(const node *choice);
/* Fills the node's row, or names the line and the point at fault. */
rap_status conditions_evaluate(const setup *s, node *n, const point_row *points, rap_error *error);
/* Likewise for a choice, and sets the states where it yields one. */
rap_status conditions_choose(const setup *s, node *choice, const point_row *points,
                             point_state *states, rap_error *error);

/* The node whose name is the pattern, with the axis in place of its %s. */
node *geometry_key(const setup *s, const char *pattern, axis a);
/* Whether doubles can hold a cell of that width so far from 0. */
bool geometry_holds_width(double width, double distance);
/* For messages about a curved axis: "a spherical mesh", "x is the radius", "origin". */
const char *geometry_name(const mesh *m);
const char *geometry_coordinate(axis a);
const char *geometry_singularity(const mesh *m, axis a);

#endif
