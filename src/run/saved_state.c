#include "run/saved_state.h"

/* The names and their order are part of the file format. */
static void name_progress(saved_state *state, int tracers) {
    solver_progress *p = &state->progress;
    const attribute attributes[] = {
        {.name = "time", .values = &p->time, .type = VALUE_DOUBLE},
        {.name = "dt", .values = &p->dt, .type = VALUE_DOUBLE},
        {.name = "step", .values = &p->step, .type = VALUE_INTEGER},
        {.name = "retries", .values = &p->retries, .type = VALUE_INTEGER},
        {.name = "limited_states", .values = &p->limited_states, .type = VALUE_INTEGER},
        {.name = "limited_fluxes", .values = &p->limited_fluxes, .type = VALUE_INTEGER},
        {.name = "nonfinite_states", .values = &p->nonfinite_states, .type = VALUE_INTEGER},
        {.name = "density_unit", .values = &p->density_unit, .type = VALUE_DOUBLE},
        {.name = "snapshots", .values = &state->marks.snapshots, .type = VALUE_INTEGER},
        {.name = "history_step", .values = &state->marks.history_step, .type = VALUE_INTEGER},
        {.name = "output_time", .values = &state->marks.output_time, .type = VALUE_DOUBLE},
        {.name = "simd", .values = state->simd, .type = VALUE_TEXT, .count = sizeof state->simd},
        {.name = tracers ? "tracer_min" : NULL,
         .values = p->tracer_min,
         .type = VALUE_DOUBLE,
         .count = tracers},
        {.name = "tracer_max", .values = p->tracer_max, .type = VALUE_DOUBLE, .count = tracers},
        {0}};
    _Static_assert(sizeof attributes <= sizeof state->attributes, "too many attributes");
    memcpy(state->attributes, attributes, sizeof attributes);
}

/* The sums, and then one more attribute. */
static void name_sums(const budget_list *budgets, attribute last, attribute *list) {
    for (int k = 0; k < budgets->count; k++)
        list[k] = (attribute){.name = budgets->names[k].text,
                              .values = budgets->sums[k]->digits,
                              .type = VALUE_INTEGER,
                              .count = RUNNING_DIGITS};
    list[budgets->count] = last;
}

void saved_state_name(saved_state *state, const setup *s) {
    _Static_assert(sizeof state->attributes + sizeof state->inflow + sizeof state->clips +
                           sizeof state->gains <=
                       CHECKPOINT_MAX_ATTRIBUTES * sizeof(attribute),
                   "too many attributes");
    solver_progress *p = &state->progress;
    state->sides = budgets_of_sides(s, p);
    state->terms = budgets_of_terms(s, p);
    name_progress(state, s->tracers);
    name_sums(&state->sides,
              (attribute){.name = "inflow_since", .values = &p->inflow_since, .type = VALUE_DOUBLE},
              state->inflow);
    name_sums(&state->terms,
              (attribute){
                  .name = "limited_sources", .values = &p->limited_sources, .type = VALUE_INTEGER},
              state->gains);
    state->clips[0] = (attribute){
        .name = "clipped_momenta", .values = &p->clipped_momenta, .type = VALUE_INTEGER};

    attribute_group *group = state->groups;
    *group++ = (attribute_group){.checksum = "state_checksum", .attributes = state->attributes};
    if (state->sides.count > 0)
        *group++ = (attribute_group){.checksum = "inflow_checksum",
                                     .attributes = state->inflow,
                                     .absent = &state->lacks_inflow};
    if (s->mesh.geometry != GEOMETRY_CARTESIAN)
        *group++ = (attribute_group){.checksum = "clips_checksum",
                                     .attributes = state->clips,
                                     .absent = &state->lacks_clips};
    if (state->terms.count > 0)
        *group++ = (attribute_group){.checksum = "gains_checksum", .attributes = state->gains};
}
