/* Axes, sides, and boxes of cell indices. A box is a value, so one loop serves a patch, its skin
 * and its ghosts, along any axis and in any number of dimensions. */
#ifndef RAP_BASE_BOX_H
#define RAP_BASE_BOX_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { AXIS_X, AXIS_Y, AXIS_Z, AXES } axis;
typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDE_BOTTOM, SIDE_TOP, SIDE_BACK, SIDE_FRONT, SIDES } side;

_Static_assert(SIDES == 2 * AXES, "each axis has a lower side and an upper one");

static inline axis side_axis(side s) {
    return (axis)(s / 2);
}

static inline bool side_is_upper(side s) {
    return s % 2 == 1;
}

static inline side side_of(axis a, bool upper) {
    return (side)(2 * a + upper);
}

/* As keys, columns and messages spell them. */
static inline const char *axis_name(axis a) {
    static const char *const names[] = {"x", "y", "z"};
    _Static_assert(sizeof names == AXES * sizeof *names, "an axis has no name");
    return names[a];
}

static inline const char *side_name(side s) {
    static const char *const names[] = {"left", "right", "bottom", "top", "back", "front"};
    _Static_assert(sizeof names == SIDES * sizeof *names, "a side has no name");
    return names[s];
}

typedef struct {
    int at[AXES];
} cell_index;

/* The cells first[a] <= index < first[a] + cells[a]. They are ordered with x fastest. */
typedef struct {
    int first[AXES], cells[AXES];
} index_box;

/* The box of this shape that begins at index 0. */
static inline index_box box_sized(const int cells[AXES]) {
    index_box b = {.first = {0}};
    for (axis a = AXIS_X; a < AXES; a++)
        b.cells[a] = cells[a];
    return b;
}

static inline int64_t box_size(index_box b) {
    int64_t size = 1;
    for (axis a = AXIS_X; a < AXES; a++)
        size *= b.cells[a];
    return size;
}

/* The first of them, if several are as long. */
static inline axis box_longest_axis(index_box b) {
    axis longest = AXIS_X;
    for (axis a = AXIS_X; a < AXES; a++)
        if (b.cells[a] > b.cells[longest])
            longest = a;
    return longest;
}

/* The box with another range along one axis. */
static inline index_box box_slice(index_box b, axis a, int first, int cells) {
    b.first[a] = first;
    b.cells[a] = cells;
    return b;
}

/* The lower or upper half along the longest axis. */
static inline index_box box_half(index_box b, bool upper) {
    const axis a = box_longest_axis(b);
    const int half = b.cells[a] / 2;
    return upper ? box_slice(b, a, b.first[a] + half, b.cells[a] - half)
                 : box_slice(b, a, b.first[a], half);
}

/* The first cell of each row along x. */
static inline index_box box_rows(index_box b) {
    return box_slice(b, AXIS_X, b.first[AXIS_X], 1);
}

/* The `depth` layers just inside a side. */
static inline index_box box_skin(index_box b, side s, int depth) {
    const axis a = side_axis(s);
    return box_slice(b, a, b.first[a] + (side_is_upper(s) ? b.cells[a] - depth : 0), depth);
}

/* The `depth` layers just outside it. */
static inline index_box box_ghosts(index_box b, side s, int depth) {
    const axis a = side_axis(s);
    return box_slice(b, a, b.first[a] + (side_is_upper(s) ? b.cells[a] : -depth), depth);
}

/* Whether that side of the one box lies on the same side of the other. */
static inline bool box_shares_side(index_box b, index_box other, side s) {
    return box_skin(b, s, 1).first[side_axis(s)] == box_skin(other, s, 1).first[side_axis(s)];
}

/* Where a cell comes in the order of the box. */
static inline int64_t box_offset(index_box b, cell_index c) {
    int64_t offset = 0;
    for (int a = AXES - 1; a >= 0; a--)
        offset = offset * b.cells[a] + (c.at[a] - b.first[a]);
    return offset;
}

/* From an index counted from the box's first cell to one counted as the box itself is. */
static inline cell_index box_to_global(index_box b, cell_index local) {
    for (axis a = AXIS_X; a < AXES; a++)
        local.at[a] += b.first[a];
    return local;
}

/* A walk over a box. It is over when the last axis has run out, which in an empty box is at once.
 */
static inline bool box_walk_goes_on(index_box b, cell_index c) {
    return c.at[AXES - 1] < b.first[AXES - 1] + b.cells[AXES - 1];
}

static inline cell_index box_walk_start(index_box b) {
    cell_index c = box_to_global(b, (cell_index){.at = {0}});
    if (box_size(b) == 0)
        c.at[AXES - 1] += b.cells[AXES - 1];
    return c;
}

static inline cell_index box_walk_next(index_box b, cell_index c) {
    for (axis a = AXIS_X; a < AXES - 1; a++) {
        if (++c.at[a] < b.first[a] + b.cells[a])
            return c;
        c.at[a] = b.first[a];
    }
    c.at[AXES - 1]++;
    return c;
}

/* Declares the cell_index `c`, and runs the statement that follows for each cell in order. The box
 * is evaluated at every turn. */
#define FOR_EACH_CELL(c, box)                                                                      \
    for (cell_index c = box_walk_start(box); box_walk_goes_on(box, c); (c) = box_walk_next(box, c))

#endif
