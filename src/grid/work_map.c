#include "grid/work_map.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_TILES = 4096, TILES_PER_RANK = 64 };

/* Tiles begin as the widest vector, which is computed or copied as a whole, and grow towards
 * squares. */
static work_map shape_of(const mesh *m, int ranks) {
    work_map map = {.cells = mesh_box(m)};
    for (axis a = AXIS_X; a < AXES; a++)
        map.tile[a] = a == AXIS_X ? LINE : 1;
    for (;;) {
        axis narrowest = AXIS_X;
        for (axis a = AXIS_X; a < AXES; a++) {
            map.tiles.cells[a] = (m->cells[a] - 1) / map.tile[a] + 1;
            if (map.tiles.cells[narrowest] == 1 ||
                (map.tiles.cells[a] > 1 && map.tile[a] < map.tile[narrowest]))
                narrowest = a;
        }
        if (box_size(map.tiles) <= LEAST_TILES + (int64_t)TILES_PER_RANK * ranks)
            return map;
        map.tile[narrowest] *= 2;
    }
}

static index_box corners_of(const work_map *map) {
    index_box corners = map->tiles;
    for (axis a = AXIS_X; a < AXES; a++)
        corners.cells[a]++;
    return corners;
}

static size_t values_in(const work_map *map) {
    return (size_t)(3 * box_size(map->tiles) + box_size(corners_of(map)));
}

double work_map_bytes(const mesh *m, int ranks) {
    const work_map map = shape_of(m, ranks);
    return (double)(values_in(&map) * sizeof(double));
}

bool work_map_open(work_map *map, const mesh *m, int ranks) {
    *map = shape_of(m, ranks);
    map->shares = calloc(values_in(map), sizeof(double));
    if (!map->shares)
        return false;
    map->expected = map->shares + box_size(map->tiles);
    map->scratch = map->expected + box_size(map->tiles);
    map->sums = map->scratch + box_size(map->tiles);
    return true;
}

void work_map_free(work_map *map) {
    free(map->shares);
    map->shares = NULL;
}

/* Those of the mesh. */
static double cells_in_tile(const work_map *map, cell_index tile) {
    double cells = 1;
    for (axis a = AXIS_X; a < AXES; a++) {
        const int left = map->cells.cells[a] - tile.at[a] * map->tile[a];
        cells *= left < map->tile[a] ? left : map->tile[a];
    }
    return cells;
}

void work_map_collect(work_map *map, MPI_Comm comm, patch own, const field *shares) {
    const int tiles = (int)box_size(map->tiles), width = map->tile[AXIS_X];
    memset(map->shares, 0, (size_t)tiles * sizeof *map->shares);
    FOR_EACH_CELL (first, box_rows(field_box(shares))) {
        cell_index tile = box_to_global(own, first);
        int end = width - tile.at[AXIS_X] % width;
        for (axis a = AXIS_X; a < AXES; a++)
            tile.at[a] /= map->tile[a];
        const double *row = field_at(shares, 0, first);
        double *into = map->shares + box_offset(map->tiles, tile);
        for (int i = 0; i < own.cells[AXIS_X]; end += width) {
            double sum = 0;
            for (; i < end && i < own.cells[AXIS_X]; i++)
                sum += row[i];
            *into++ += sum;
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, map->shares, tiles, MPI_DOUBLE, MPI_SUM, comm);
    double *share = map->shares;
    FOR_EACH_CELL (tile, map->tiles)
        *share++ /= cells_in_tile(map, tile);
}

double work_map_total(const work_map *map) {
    double total = 0;
    const double *share = map->shares;
    FOR_EACH_CELL (tile, map->tiles)
        total += *share++ * cells_in_tile(map, tile);
    return total;
}

static int64_t stride_along(index_box b, axis a) {
    cell_index next = {.at = {0}};
    next.at[a] = 1;
    return box_offset(b, next);
}

/* Moves each tile `weight` of the way to the greater of the two that are `apart` from it. */
static void spread(work_map *map, axis a, int apart, double weight) {
    const int64_t tiles = box_size(map->tiles), stride = stride_along(map->tiles, a);
    const int64_t line = stride * map->tiles.cells[a], shift = stride * apart;
    memcpy(map->scratch, map->expected, (size_t)tiles * sizeof *map->scratch);
    for (int64_t first = 0; first < tiles; first += line) {
        const double *from = map->scratch + first;
        for (int64_t k = 0; k < line; k++) {
            const double below = from[k >= shift ? k - shift : k];
            const double above = from[k + shift < line ? k + shift : k];
            const double rise = (below > above ? below : above) - from[k];
            map->expected[first + k] += rise > 0 ? weight * rise : 0;
        }
    }
}

static void sum_up(work_map *map) {
    const index_box corners = corners_of(map);
    int64_t diagonal = 0;
    for (axis a = AXIS_X; a < AXES; a++)
        diagonal += stride_along(corners, a);
    const double *share = map->expected;
    const double cells = (double)box_size(box_sized(map->tile));
    FOR_EACH_CELL (tile, map->tiles)
        map->sums[box_offset(corners, tile) + diagonal] = cells * *share++;
    for (axis a = AXIS_X; a < AXES; a++) {
        const int64_t stride = stride_along(corners, a), line = stride * corners.cells[a];
        for (int64_t first = 0; first < box_size(corners); first += line)
            for (int64_t k = first + stride; k < first + line; k++)
                map->sums[k] += map->sums[k - stride];
    }
}

/* Each pass may double the tiles that the last ones covered without leaving a gap. */
void work_map_foresee(work_map *map, const double distance[AXES]) {
    memcpy(map->expected, map->shares, (size_t)box_size(map->tiles) * sizeof *map->shares);
    for (axis a = AXIS_X; a < AXES; a++) {
        const double tiles = fmin(distance[a] / map->tile[a], map->tiles.cells[a]);
        const int whole = (int)tiles;
        for (int done = 0; done < whole;) {
            const int apart = done + 1 < whole - done ? done + 1 : whole - done;
            spread(map, a, apart, 1);
            done += apart;
        }
        if (tiles > whole)
            spread(map, a, 1, tiles - whole);
    }
    sum_up(map);
}

/* Along each axis, the sum below the box's end less that below its start, each interpolated between
 * two corners of tiles. */
double work_map_sum(const work_map *map, index_box cells) {
    enum { TERMS = 4 };
    int corner[AXES][TERMS], terms[AXES];
    double weight[AXES][TERMS];
    for (axis a = AXIS_X; a < AXES; a++) {
        terms[a] = 0;
        for (int sign = -1; sign <= 1; sign += 2) {
            const int at = cells.first[a] + (sign > 0 ? cells.cells[a] : 0);
            const double part = (double)(at % map->tile[a]) / map->tile[a];
            for (int next = 0; next <= (part > 0); next++) {
                corner[a][terms[a]] = at / map->tile[a] + next;
                weight[a][terms[a]++] = sign * (next ? part : 1 - part);
            }
        }
    }
    const index_box corners = corners_of(map), choices = box_sized(terms);
    double sum = 0;
    FOR_EACH_CELL (choice, choices) {
        cell_index at;
        double product = 1;
        for (axis a = AXIS_X; a < AXES; a++) {
            at.at[a] = corner[a][choice.at[a]];
            product *= weight[a][choice.at[a]];
        }
        sum += product * map->sums[box_offset(corners, at)];
    }
    return sum;
}
