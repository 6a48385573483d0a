/* random(seed): a hash of the seed and of the cell's indices. Setups rely on its values, so it can
 * never change. */
#include "setup/problem.h"

#include "base/hash.h"

#include <string.h>

/* A whole number below 2^53. An index of 0 adds nothing, so a further axis changes no value. */
static double rule_cell(node *n, const double *position) {
    uint64_t bits = 0;
    for (axis a = AXIS_X; a < AXES; a++) {
        const mesh *m = n->context;
        const int index = mesh_extends(m, a) ? mesh_locate(m, a, position[a], GHOSTS) : 0;
        if (index != 0)
            bits = hash(bits ^ ((uint64_t)a << 32 | (uint32_t)index), 0);
    }
    return (double)(bits >> 11);
}

static double draw(double seed, double cell) {
    if (!isfinite(seed + cell))
        return NAN;
    seed += 0.0; /* -0 is 0 */
    uint64_t bits = 0;
    memcpy(&bits, &seed, sizeof bits);
    return (double)(hash(hash(bits, 0) ^ (uint64_t)cell, 0) >> 11) * 0x1p-53;
}

static enclosure enclose_draw(enclosure seed, enclosure cell) {
    enclosure e = enclosure_inherit(seed, cell);
    e.range = (value_range){.low = 0, .high = 1};
    if (seed.range.low != seed.range.high)
        e.breaks |= !seed.in_time ? 0 : seed.in_space ? BREAK_FRONT : BREAK_SWITCH;
    else if (cell.range.low == cell.range.high)
        e.range = enclosure_constant(draw(seed.range.low, cell.range.low)).range;
    return e;
}

void random_declare(setup *s) {
    static const function random = {.name = "random", .of_two = draw, .enclose = enclose_draw};
    graph *g = &s->formulas->graph;
    node *n = graph_add(g, "", "random(seed)", LINE_NONE);
    if (!n)
        return;
    n->function = &random;
    n->rule = rule_cell;
    n->context = &s->mesh;
    for (axis a = AXIS_X; a < AXES; a++)
        n->inputs[a] = g->coordinates[a];
}
