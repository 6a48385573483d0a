/* Interpolation from each cell to its own two faces.
 *
 * Where the variables do not depend on the face, one set of smoothness indicators serves both, at
 * little more than half the cost. That is so without projection, and for primitive variables, whose
 * characteristic basis is the cell's. */
#ifndef RAP_SCHEME_EDGES_H
#define RAP_SCHEME_EDGES_H

#include "scheme/interpolation.h"

/* Rows of COMPONENTS planes, as in a window. Like fluxes, they keep what has not changed. */
typedef struct {
    double *lower, *upper; /* the states at the edges of the cell after each face */
    double *before;        /* that at the upper edge of the cell before it */
} cell_edges;

enum { EDGE_ROWS = 5, EDGE_ROW_SIZE = COMPONENTS * PITCH };

/* The two directions share one block of EDGE_ROWS rows. */
INLINE cell_edges edges_along_x(double *memory) {
    return (cell_edges){
        .lower = memory, .upper = memory + EDGE_ROW_SIZE, .before = memory + EDGE_ROW_SIZE - 1};
}

INLINE cell_edges edges_along_y(double *memory) {
    return (cell_edges){.lower = memory + 2 * EDGE_ROW_SIZE,
                        .upper = memory + 3 * EDGE_ROW_SIZE,
                        .before = memory + 4 * EDGE_ROW_SIZE};
}

INLINE bool interpolates_at_faces(scheme_options options) {
    return options.weno == WENO_HYBRID || (options.variables == VARIABLES_CONSERVED &&
                                           options.projection == PROJECTION_CHARACTERISTIC);
}

INLINE primitive_basis cell_basis(eos gas, const stencil *s, int cell, int at) {
    return primitive_basis_at(stencil_flow(s, cell, at), stencil_primitive(s, cell, at),
                              eos_thermal(gas, stencil_value(s, cell, CELL_THETA, at)));
}

/* How large a cell's variables are, or its waves: those of sound are changes of density. */
INLINE variable_set sizes_in_cell(variables_type variables, bool characteristic,
                                  variable_set cell) {
    if (variables == VARIABLES_CONSERVED)
        return (variable_set){.u = {cell.u.D, cell.u.E, cell.u.E, cell.u.E, WITH_VZ(cell.u.E)}};
    if (characteristic)
        return (variable_set){
            .waves = {cell.w.rho, cell.w.rho, splat(1), cell.w.rho, WITH_VZ(splat(1))}};
    return primitive_sizes(cell.w.rho, cell.w.p);
}

/* The stencil starts two cells before the centre. */
INLINE void interpolate_in_cells(variables_type variables, bool characteristic,
                                 const scheme *method, const stencil *s, const batch *cells,
                                 cell_edges edges) {
    primitive_basis bases[BATCH];
    for (int k = 0; characteristic && k < cells->count; k++)
        bases[k] = cell_basis(method->gas, s, LEFT_CELL, cells->at[k]);

    weno_input inputs[BATCH * COMPONENTS];
    for (int k = 0; k < cells->count; k++) {
        const variable_set centre = stencil_variables(variables, s, LEFT_CELL, cells->at[k]);
        scatter_sizes(method->options.safeguards, sizes_in_cell(variables, characteristic, centre),
                      density_contrast(s, STENCIL - 2, cells->at[k]), &inputs[k * COMPONENTS]);
        UNROLL for (int cell = 0; cell < DIFFERENCES - 1; cell++) {
            variable_set change = difference_after(variables, s, cell, cells->at[k]);
            if (characteristic)
                change = (variable_set){.waves = primitive_to_amplitudes(&bases[k], change.w)};
            scatter(change, cell, &inputs[k * COMPONENTS]);
        }
    }

    weno_offsets offsets[BATCH * COMPONENTS];
    weno_batch(method->options.weno, false, inputs, cells->count * COMPONENTS, offsets);

    for (int k = 0; k < cells->count; k++) {
        const int at = cells->at[k];
        const variable_set centre = stencil_variables(variables, s, LEFT_CELL, at);
        UNROLL for (int lr = LEFT; lr <= RIGHT; lr++) {
            variable_set change = gather(&offsets[k * COMPONENTS], lr);
            if (characteristic)
                change = (variable_set){.w = amplitudes_to_primitive(&bases[k], change.waves)};
            UNROLL for (int c = 0; c < COMPONENTS; c++) {
                put((lr == LEFT ? edges.lower : edges.upper) + at, c,
                    centre.component[c] + change.component[c]);
            }
        }
    }
}

/* Interpolates in the stencils' cell `centre`, unless the scheme does so at faces. */
OUTLINE void find_edges(const scheme *method, const stencil *around, int centre, vector_set set,
                        const cell_edges *edges) {
    if (interpolates_at_faces(method->options))
        return;
    stencil s = *around;
    for (int cell = 0; cell < STENCIL - 1; cell++)
        s.cell[cell] = around->cell[cell + centre - LEFT_CELL];
    while (set) {
        const batch cells = take_batch(&set);
        if (method->options.variables == VARIABLES_CONSERVED)
            interpolate_in_cells(VARIABLES_CONSERVED, false, method, &s, &cells, *edges);
        else if (method->options.projection == PROJECTION_NONE)
            interpolate_in_cells(VARIABLES_PRIMITIVE, false, method, &s, &cells, *edges);
        else
            interpolate_in_cells(VARIABLES_PRIMITIVE, true, method, &s, &cells, *edges);
    }
}

INLINE void edge_state(const cell_edges *edges, int lr, int at, variable_set *state) {
    state->u = load_conserved((lr == LEFT ? edges->before : edges->lower) + at, PITCH);
}

INLINE void states_from_edges(const cell_edges *edges, const batch *faces,
                              variable_set *restrict states) {
    for (int k = 0; k < faces->count; k++) {
        edge_state(edges, LEFT, faces->at[k], &states[2 * k + LEFT]);
        edge_state(edges, RIGHT, faces->at[k], &states[2 * k + RIGHT]);
    }
}

#endif
