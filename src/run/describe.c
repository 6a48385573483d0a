/* What a program may ask about keys and about a setup's scheme, so that it keeps no copy. */
#include "run/simulation.h"
#include "setup/keys.h"
#include "solver/integrator.h"

#include <stdio.h>
#include <string.h>

static key_phrase full_name(const key *k) {
    key_phrase name;
    (void)snprintf(name.text, sizeof name.text, "%s.%s", k->section, k->name);
    return name;
}

/* NULL unless there is such a key, and it takes one of a list of words. */
static const key *key_with_words(const char *name) {
    for (const key *k = keys; k->section; k++)
        if (k->words && strcmp(full_name(k).text, name) == 0)
            return k;
    return NULL;
}

bool rap_key_word(const char *name, int index, char *word, size_t size) {
    const key *k = key_with_words(name);
    for (int n = 0; k && k->words[n]; n++)
        if (n == index) {
            (void)snprintf(word, size, "%s", key_word(k, n).text);
            return true;
        }
    return false;
}

bool rap_override_sets(const char *text, const char *name) {
    for (const key *k = keys; k->section; k++)
        if (strcmp(k->section, name) == 0 && setup_override_sets(text, full_name(k).text))
            return true;
    return setup_override_sets(text, name);
}

const char *rap_setup_word(const rap_setup *problem, const char *name) {
    const key *k = key_with_words(name);
    /* The library may have set this one itself. */
    static const char *const balance[] = {[BALANCE_AUTO] = "auto",
                                          [BALANCE_OFF] = "false",
                                          [BALANCE_ON] = "true",
                                          [BALANCE_SHUFFLE] = "shuffle"};
    if (strcmp(name, "parallel.balance") == 0)
        return balance[problem->parsed->balance];
    return k ? setup_choice(problem->parsed, k->section, k->name) : NULL;
}

int rap_setup_axes(const rap_setup *problem) {
    return file_axes(&problem->parsed->mesh);
}

int rap_setup_velocities(const rap_setup *problem) {
    return problem->parsed->velocities;
}

bool rap_setup_periodic(const rap_setup *problem, int axis_index) {
    return axis_index >= 0 && axis_index < rap_setup_axes(problem) &&
           problem->parsed->periodic[axis_index];
}

int rap_setup_ranks(const rap_setup *problem, int axis_index) {
    return axis_index >= 0 && axis_index < rap_setup_axes(problem)
               ? problem->parsed->ranks[axis_index]
               : 0;
}

int rap_setup_stages(const rap_setup *problem) {
    return integrator_of(problem->parsed->scheme.integrator)->stages;
}

int rap_setup_halo_width(const rap_setup *problem) {
    (void)problem;
    return GHOSTS;
}

int rap_setup_halo_cell_bytes(const rap_setup *problem) {
    return state_planes(problem->parsed->velocities, problem->parsed->tracers) *
           (int)sizeof(double);
}
