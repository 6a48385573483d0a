/* Nicol's refinement: while the cuts across the other axes stay, the best cuts across one are found
 * by bisecting on the busiest rank's work. The axes take turns. */
#include "grid/cuts.h"

#include "scheme/work.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3 };

/* The bisection ends within this share of the best. */
static const double TOLERANCE = 0.004;

static double work_of_a_ghost(const patch_costs *costs, patch p, side where) {
    const axis a = side_axis(where);
    const bool is_split = p.cells[a] < costs->mesh->cells[a];
    if (!box_shares_side(p, mesh_box(costs->mesh), where) || (costs->periodic[a] && is_split))
        return WORK_HALO;
    return WORK_GHOST + costs->varies[where] * WORK_FORMULA;
}

double patch_ghost_work(const patch_costs *costs, patch p) {
    double work = 0;
    for (side where = SIDE_LEFT; where < SIDES; where++)
        if (mesh_extends(costs->mesh, side_axis(where)))
            work +=
                work_of_a_ghost(costs, p, where) * (double)box_size(box_ghosts(p, where, GHOSTS));
    return work;
}

/* `computed` is the sum of its cells' computed shares. */
static double patch_work(const patch_costs *costs, patch p, double computed) {
    const sweep_tally tally = tally_expected(p, computed / (double)box_size(p), costs->lanes);
    return tally_to_work(tally, costs->lanes) + patch_ghost_work(costs, p);
}

rank_work partition_work(const partition *p, const patch_costs *costs, const work_map *map) {
    const index_box places = box_sized(p->ranks);
    rank_work found = {0};
    FOR_EACH_CELL (place, places) {
        const patch own = partition_patch(p, place);
        const double work = patch_work(costs, own, work_map_sum(map, own));
        found.mean += work / (double)box_size(places);
        found.busiest = fmax(found.busiest, work);
    }
    return found;
}

static bool patch_fits(patch p, const patch_costs *costs) {
    return field_bytes(p.cells, costs->planes) <= costs->most_bytes && box_size(p) <= INT_MAX;
}

bool partition_fits(const partition *p, const patch_costs *costs) {
    return patch_fits(partition_largest(p), costs);
}

/* The search for the cuts across one axis. A line is the patches that differ along it alone, and a
 * slab those between two of these cuts. */
typedef struct {
    const patch_costs *costs;
    axis along;
    int slabs, lines, tile, corners;
    patch largest;
    patch *line;   /* the first patch of each */
    double *below; /* for each line, the computed cells below each corner of a tile */
    int *cuts;
} search;

static double computed_below(const search *s, int line, int cell) {
    const double *at = s->below + (ptrdiff_t)line * s->corners + cell / s->tile;
    const int part = cell % s->tile;
    return part == 0 ? at[0] : at[0] + (at[1] - at[0]) * part / s->tile;
}

/* `*hint` is the line that was last too busy, which is tried first. */
static bool slab_keeps_to(const search *s, int first, int end, double limit, int *hint) {
    if (!patch_fits(box_slice(s->largest, s->along, first, end - first), s->costs))
        return false;
    for (int k = 0; k < s->lines; k++, *hint = *hint + 1 < s->lines ? *hint + 1 : 0)
        if (patch_work(s->costs, box_slice(s->line[*hint], s->along, first, end - first),
                       computed_below(s, *hint, end) - computed_below(s, *hint, first)) > limit)
            return false;
    return true;
}

/* Gives each slab in turn all that it can take. False if the last is left with too much. */
static bool cut_to(const search *s, double limit) {
    const int cells = s->costs->mesh->cells[s->along];
    int hint = 0;
    s->cuts[0] = 0;
    for (int k = 1; k <= s->slabs; k++) {
        const int first = s->cuts[k - 1];
        int high = cells - GHOSTS * (s->slabs - k), low = k < s->slabs ? first + GHOSTS : high;
        bool keeps = false;
        while (low < high) {
            const int middle = high - (high - low) / 2;
            if (slab_keeps_to(s, first, middle, limit, &hint)) {
                low = middle;
                keeps = true;
            } else {
                high = middle - 1;
            }
        }
        if (!keeps && !slab_keeps_to(s, first, low, limit, &hint))
            return false;
        s->cuts[k] = low;
    }
    return true;
}

static void describe_lines(const search *s, const partition *p, const work_map *map) {
    const index_box feet = box_slice(box_sized(p->ranks), s->along, 0, 1);
    FOR_EACH_CELL (foot, feet) {
        const int64_t line = box_offset(feet, foot);
        s->line[line] = partition_patch(p, foot);
        for (int k = 0; k < s->corners; k++)
            s->below[line * s->corners + k] =
                work_map_sum(map, box_slice(s->line[line], s->along, 0, k * s->tile));
    }
}

/* Whether the cuts moved. */
static bool improve_along(partition *p, axis a, const patch_costs *costs, const work_map *map) {
    search s = {.costs = costs,
                .along = a,
                .slabs = p->ranks[a],
                .lines = (int)box_size(box_slice(box_sized(p->ranks), a, 0, 1)),
                .tile = map->tile[a],
                .corners = map->tiles.cells[a] + 1,
                .largest = partition_largest(p)};
    const size_t cut_bytes = ((size_t)s.slabs + 1) * sizeof *s.cuts;
    s.line = malloc((size_t)s.lines * sizeof *s.line);
    s.below = calloc((size_t)s.lines * (size_t)s.corners, sizeof *s.below);
    s.cuts = malloc(cut_bytes);
    bool moved = false;
    if (s.line && s.below && s.cuts) {
        describe_lines(&s, p, map);
        const rank_work before = partition_work(p, costs, map);
        /* Patches that end on whole vectors can bring the busiest rank below the present mean. */
        for (double low = 0.75 * before.mean, high = before.busiest;
             high - low > TOLERANCE * high;) {
            const double limit = (low + high) / 2;
            if (cut_to(&s, limit)) {
                memcpy(p->cuts + partition_first_cut(p, a), s.cuts, cut_bytes);
                moved = true;
                high = limit;
            } else {
                low = limit;
            }
        }
    }
    free(s.line);
    free(s.below);
    free(s.cuts);
    return moved;
}

void partition_improve(partition *p, const patch_costs *costs, const work_map *map) {
    for (int turn = 0, settled = 0; turn < ROUNDS * AXES && settled < AXES; turn++) {
        const axis a = (axis)(AXES - 1 - turn % AXES);
        settled = p->ranks[a] > 1 && improve_along(p, a, costs, map) ? 1 : settled + 1;
    }
}

void partition_shuffle(partition *p, const patch_costs *costs, uint64_t seed) {
    for (axis a = AXIS_X; a < AXES; a++) {
        int *cuts = p->cuts + partition_first_cut(p, a);
        for (int k = 1; k < p->ranks[a]; k++) {
            seed = seed * UINT64_C(6364136223846793005) + 1; /* Knuth's multiplier */
            const int old = cuts[k], choices = cuts[k + 1] - cuts[k - 1] - 2 * GHOSTS + 1;
            cuts[k] = cuts[k - 1] + GHOSTS + (int)(seed >> 33) % choices;
            if (!partition_fits(p, costs))
                cuts[k] = old;
        }
    }
}
