/* The named values of a setup, and how they depend on each other.
 *
 * A value that is the same everywhere is worked out once. The others are worked out on demand, a
 * row of points at a time and at most once for each point. A result depends on its point alone.
 * graph.c builds the graph, and evaluate.c works it out. */
#ifndef RAP_SETUP_GRAPH_H
#define RAP_SETUP_GRAPH_H

#include "base/options.h"
#include "setup/document.h"
#include "setup/formula.h"

#include <stdint.h>

typedef struct node node;
typedef struct graph graph;

/* The coordinates are the axes and then the time. Bit k of `varies` stands for coordinate k. */
enum { TIME = AXES, COORDINATES, VARIES_IN_TIME = 1 << TIME };
enum { VARIES_WITH_FLOW = 1 << COORDINATES };
enum { MAX_INPUTS = MAX_TRACERS + 6 };

/* Works out a node at the graph's `point` from the values of its inputs, or returns node_refuse().
 */
typedef double node_rule(node *n, const double *inputs);

/* It has a formula in `text`, a rule with inputs, or just a value. */
struct node {
    graph *graph;
    node *next, *next_of_flow;
    char name[NAME_SIZE]; /* as messages call it: state.beam.p */
    const char *symbol;   /* as formulas call it: beam.p; NULL if they cannot */
    int line;
    const key *key; /* NULL unless a key gives it, in the setup or by default */
    const char *text;
    formula_type type;
    formula *formula;
    const function *function; /* if formulas call it; such names are apart from the symbols */
    node_rule *rule;
    void *context;
    node *inputs[MAX_INPUTS + 1]; /* ends with NULL */
    enum { NODE_NEW, NODE_OPEN, NODE_SOUND, NODE_BROKEN } stage;
    unsigned varies;
    bool is_word; /* built in */
    bool must_be_uniform;
    bool is_used;  /* by a node with another context, or with none */
    bool is_fixed; /* a resumed run may not change it */
    double value;  /* if it does not vary */
    double row[ROW_POINTS];
    point_set known;
    enclosure bounds;
    uint64_t row_visit, bounds_visit; /* at which `known` and `bounds` hold */
};

struct graph {
    node *first, *last;
    node *coordinates[COORDINATES];
    node *flow; /* the first of the words of flow.c */
    const eos *gas;
    bool has_z; /* whether the setup has that coordinate, for formulas and messages */
    uint64_t row_visit, bounds_visit; /* the first is 0 until there is a row */
    unsigned varying;                 /* along the row */
    int points, point;                /* in the row, and that at which a rule is at work */
    double speed;                     /* against which a change of velocity is measured */
    faults *faults;
    /* The first node that could not be worked out, and why. */
    const node *culprit;
    char reason[FAULT_SIZE];
};

/* Starts with x, y, t and pi, and a z that formulas cannot yet name. Faults go to `f` until the
 * last node is settled. */
void graph_start(graph *g, faults *f);
void graph_free(graph *g);

/* NULL if memory runs out. */
node *graph_add(graph *g, const char *section, const char *name, int line);
node *graph_add_entry(graph *g, const entry *e);
/* A built-in name. Add it after the setup's own names: one that is spelt the same hides it, so that
 * a new word breaks no setup. NULL if it is hidden, or memory runs out. */
node *graph_add_word(graph *g, const char *name, formula_type type, double value);
node *graph_find(const graph *g, const char *name);
/* The node that formulas know by that name; NULL if none. */
node *graph_find_symbol(const graph *g, const char *symbol);
/* The node of the graph that stands for the same as a node of another one; NULL if none does. */
node *graph_find_like(const graph *g, const node *other);
/* Lets formulas use the node, by its name from the character `skip` on. */
void node_publish(node *n, size_t skip);

/* Compiles each new node, reports cycles, and works out those that do not vary. */
void graph_settle(graph *g);
/* Whether the node's own formula or rule takes the other, which may be NULL. */
bool node_uses(const node *n, const node *other);
/* The line to blame for two keys that disagree. */
int later_line(const node *a, const node *b);
/* Marks the node, and all that it depends on, as fixed. */
void node_fix(node *n);

/* Gives a node that does not vary its value and its row. False if there is a culprit. */
bool node_evaluate_uniform(node *n);
/* Fills the row of a settled node, and of those that it needs at each point. False if there is a
 * culprit, which is then that of the first point to have one. */
bool node_evaluate(node *n, const point_row *points);
enclosure node_enclose(node *n, const spacetime_box *where, double speed);

/* Makes the node the culprit, and returns NaN. The reason reads on from "NAME at POINT". */
double node_refuse(node *n, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* "NAME at POINT REASON" for the culprit. */
void graph_explain(const graph *g, rap_error *error);
/* The same, as a fault. */
void graph_report_culprit(const graph *g);

#endif
