#include "run/review.h"

#include "grid/coverage.h"
#include "grid/labels.h"

#include <stdio.h>

static label key_of(int place) {
    label key = {.text = "initial.state"};
    if (place > PLACE_INITIAL)
        return place == PLACE_INTERIOR ? (label){.text = "interior.state"}
                                       : (label){.text = "source.inject"};
    if (place != PLACE_INITIAL)
        (void)snprintf(key.text, sizeof key.text, "boundary.%s", side_name((side)place));
    return key;
}

static void doubt_unchosen(const setup *s, state_listing state, rap_error *doubt) {
    for (int place = 0; place < PLACES; place++) {
        if (!place_offers(state, place))
            continue;
        const label key = key_of(place);
        const label cells = label_counts(s->mesh.cells);
        error_write(doubt,
                    "state %s is never chosen: %s picks it at the centre of no cell of the %s "
                    "mesh; check the condition, or refine the mesh",
                    state.name, key.text, cells.text);
        return;
    }
    /* A start from a file leaves the states of the usual start behind. */
    if (!state.is_used && !s->initial_file)
        error_write(doubt,
                    "state %s is never chosen: neither initial.state nor a boundary names it",
                    state.name);
}

static void doubt_narrow(const char *what, state_listing state, int place, int width,
                         rap_error *doubt) {
    const label key = key_of(place);
    const bool is_written_there = strcmp(state.name, "initial") == 0;
    error_write(doubt,
                "%s%s%s is only %d cell%s wide in %s, counting any mirror image beyond a side; "
                "what it does depends on the mesh, so refine that until it is at least %d",
                what, is_written_there ? "the state" : "state ", is_written_there ? "" : state.name,
                width, width == 1 ? "" : "s", is_written_there ? "[initial]" : key.text,
                RESOLVED_WIDTH);
}

/* A state that is wide somewhere is no nozzle or spot, though a corner of it may be narrow. */
static void doubt_state(const setup *s, state_listing state, const state_widths widths[PLACES],
                        rap_error *doubt) {
    if (s->initial_remap && state.in_initial) /* it fills only what the file leaves */
        return;
    int widest = 0;
    for (int place = 0; place < PLACES; place++)
        if (widths[place].state > widths[widest].state)
            widest = place;
    if (widths[widest].state == 0) {
        doubt_unchosen(s, state, doubt);
        return;
    }
    if (widths[widest].state < RESOLVED_WIDTH) {
        doubt_narrow("", state, widest, widths[widest].state, doubt);
        return;
    }
    for (int place = 0; place < PLACES; place++)
        if (widths[place].peak > 0 && widths[place].peak < RESOLVED_WIDTH &&
            widths[place].state == RESOLVED_WIDTH)
            doubt_narrow(place == PLACE_INITIAL     ? "the hot spot of "
                         : place == PLACE_INJECTION ? "the peak in the rate of "
                                                    : "the nozzle of ",
                         state, place, widths[place].peak, doubt);
}

/* A wind on a mesh of squares slides along a few faces, beside each axis. */
static const double WIND_FLANKS = 0.2;

static void doubt_flanks(state_listing state, double share, rap_error *doubt) {
    if (share > WIND_FLANKS)
        error_write(doubt,
                    "state %s slides along %.0f%% of the surface of interior.state, where the held "
                    "cells swallow or spill gas, so its power is not the nominal one; compare the "
                    "history's E_in_interior, or use source.inject or a nozzle on a side",
                    state.name, 100 * share);
}

void review_setup(MPI_Comm comm, const setup *s, int64_t most_cells, rap_error *warnings) {
    coverage found;
    coverage_measure(comm, s, most_cells, &found);
    warnings->message[0] = '\0';
    for (int k = 0; k < setup_state_count(s); k++) {
        rap_error doubt = {.message = ""};
        doubt_state(s, setup_state_listing(s, k), found.of[k], &doubt);
        if (!doubt.message[0])
            doubt_flanks(setup_state_listing(s, k), found.flanks[k], &doubt);
        if (doubt.message[0])
            error_write(warnings, "%s%s%s", warnings->message, warnings->message[0] ? "\n" : "",
                        doubt.message);
    }
}
