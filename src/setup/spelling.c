#include "setup/spelling.h"

#include "base/options.h"
#include "base/text.h"
#include "setup/suggest.h"
#include "setup/tokens.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static rap_status check_name(const char *name, rap_error *error) {
    size_t length = 0;
    while (is_letter(name[length]) || (length > 0 && is_digit(name[length])))
        length++;
    if (length == 0 || name[length] || length > MAX_NAME)
        return FAIL(error, RAP_BAD_INPUT,
                    "\"%.60s\" cannot be a name: use at most %d of a to z, _ and digits, and begin "
                    "with a letter",
                    name, MAX_NAME);
    return RAP_OK;
}

/* For a name that formulas will use. The list must not grow: see graph_add_word. */
static bool new_name_is_valid(const char *name, int line, faults *f) {
    static const char taken[] =
        "x y t pi outflow reflect periodic initial and or not default nan inf infinity";
    rap_error why;
    if (check_name(name, &why) != RAP_OK)
        fault(f, line, "%s", why.message);
    else if (word_is_among(name, taken))
        fault(f, line, "the name \"%s\" is built in, in upper and lower case; pick another", name);
    else
        return true;
    return false;
}

bool section_is_valid(const char *section, int line, faults *f) {
    const char *state = key_pattern_match(STATE_SECTION, section);
    if (state)
        return new_name_is_valid(state, line, f);
    const char *table = key_pattern_match(TABLE_SECTION, section);
    rap_error why;
    if (table && check_name(table, &why) != RAP_OK) {
        fault(f, line, "%s", why.message);
        return false;
    }
    if (table)
        return true;
    suggestion near = {.word = section};
    for (const key *k = keys; k->section; k++) {
        if (strcmp(k->section, section) == 0)
            return true;
        suggestion_offer(&near, k->section);
    }
    if (strncmp(section, "state", strlen("state")) == 0)
        fault(f, line, "unknown section [%.60s]; a state is written [" STATE_SECTION "]", section);
    else if (strncmp(section, "table", strlen("table")) == 0)
        fault(f, line, "unknown section [%.60s]; a table is written [" TABLE_SECTION "]", section);
    else
        fault(f, line, "unknown section [%.60s]%s", section,
              near.hint[0] ? near.hint : "; `rapidity keys` lists them");
    return false;
}

static void refuse_key(const char *section, const char *name, int line, faults *f) {
    suggestion near = {.word = name};
    const char *home = NULL;
    for (const key *k = keys; k->section; k++)
        if (key_belongs_in(k, section))
            suggestion_offer(&near, k->name);
        else if (!home && strcmp(k->name, name) == 0)
            home = k->section;
    if (home)
        fault(f, line, "unknown key \"%s\" in [%s]; it belongs in [%s]", name, section, home);
    else
        fault(f, line, "unknown key \"%.60s\" in [%s]%s", name, section,
              near.hint[0] ? near.hint : "; `rapidity keys` lists them");
}

const key *key_if_valid(const char *section, const char *name, int line, faults *f) {
    const key *k = key_find(section, name);
    if (!k) {
        refuse_key(section, name, line, f);
        return NULL;
    }
    if (strcmp(k->name, ANY_NAME) == 0)
        return new_name_is_valid(name, line, f) ? k : NULL;
    rap_error why;
    const char *picked = key_pattern_match(k->name, name);
    if (!*picked || check_name(picked, &why) == RAP_OK)
        return k;
    fault(f, line, "%s", why.message);
    return NULL;
}

static rap_status keep(const char *text, char **value, rap_error *error) {
    *value = strdup(text);
    return *value ? RAP_OK : FAIL(error, RAP_FAILED, "out of memory");
}

static rap_status respell_word(const key *k, const char *typed, char **value, rap_error *error) {
    const int found = key_word_index(k, typed);
    if (found >= 0)
        return keep(key_word(k, found).text, value, error);
    suggestion near = {.word = typed};
    for (int index = 0; k->words[index]; index++) {
        char spellings[sizeof(key_phrase)], *rest;
        (void)snprintf(spellings, sizeof spellings, "%s", k->words[index]);
        for (char *word = strtok_r(spellings, "|", &rest); word; word = strtok_r(NULL, "|", &rest))
            suggestion_offer(&near, word);
    }
    return FAIL(error, RAP_BAD_INPUT, "\"%.60s\" is not one of %s%s", typed, key_values(k).text,
                near.hint);
}

/* hh:mm:ss, or d-hh:mm:ss as Slurm writes it. NaN for anything else. */
static double clock_to_seconds(const char *text) {
    double parts[4];
    int count = 0;
    const char *separators = strchr(text, '-') ? "-::" : "::";
    do {
        const size_t length = number_read(text, &parts[count]);
        if (length == 0 || text[length] != separators[count])
            return NAN;
        text += length + 1;
    } while (separators[count++]);
    const double *hours = parts + count - 3, days = count == 4 ? parts[0] : 0;
    if (hours[1] >= 60 || hours[2] >= 60)
        return NAN;
    return ((days * 24 + hours[0]) * 60 + hours[1]) * 60 + hours[2];
}

static rap_status respell_clock(const char *typed, char **value, rap_error *error) {
    const double seconds = clock_to_seconds(typed);
    if (!isfinite(seconds))
        return FAIL(error, RAP_BAD_INPUT,
                    "\"%.60s\" is not a duration; write seconds, hh:mm:ss or days-hh:mm:ss", typed);
    return keep(number_write(seconds).digits, value, error);
}

static rap_status respell_names(char *typed, char **value, rap_error *error) {
    char list[MAX_TRACERS * (MAX_NAME + 2) + 1] = "", *rest;
    const char *names[MAX_TRACERS];
    int count = 0;
    for (char *name = strtok_r(typed, ", \t", &rest); name; name = strtok_r(NULL, ", \t", &rest)) {
        TRY(check_name(name, error));
        if (count == MAX_TRACERS)
            return FAIL(error, RAP_BAD_INPUT, "there may be at most %d names", MAX_TRACERS);
        for (int k = 0; k < count; k++)
            if (strcmp(names[k], name) == 0)
                return FAIL(error, RAP_BAD_INPUT, "\"%s\" is listed twice", name);
        text_append(list, sizeof list, "%s%s", count ? ", " : "", name);
        names[count++] = name;
    }
    return count ? keep(list, value, error) : FAIL(error, RAP_BAD_INPUT, "the list has no names");
}

/* A shell leaves the ~ of output.dir=~/runs alone, since what precedes it is no variable. */
static rap_status respell_path(const char *typed, char **value, rap_error *error) {
    const char *home = getenv("HOME");
    if (strncmp(typed, "~/", 2) != 0 || !home || home[0] != '/' || !text_is_printable(home))
        return keep(typed, value, error);
    const size_t size = strlen(home) + strlen(typed);
    *value = malloc(size);
    if (!*value)
        return FAIL(error, RAP_FAILED, "out of memory");
    (void)snprintf(*value, size, "%s%s", home, typed + 1);
    return RAP_OK;
}

rap_status value_respell(const key *k, char *typed, char **value, rap_error *error) {
    if (!text_is_printable(typed))
        return FAIL(error, RAP_BAD_INPUT,
                    "\"%.60s\" has a control character or is not UTF-8; save it as UTF-8", typed);
    if (k->type != KEY_PATH)
        text_make_plain(typed);
    if (!*typed)
        return FAIL(error, RAP_BAD_INPUT, "the value is missing; it should be %s",
                    key_values(k).text);
    if (k->type == KEY_DURATION && strchr(typed, ':') && !strchr(typed, '?'))
        return respell_clock(typed, value, error);
    if (k->type == KEY_TABLE)
        return keep(typed, value, error);
    if (key_reads_as_formula(k, typed) || k->type == KEY_MEASURE)
        return tokens_respell(typed, value, error);
    if (k->words)
        return respell_word(k, typed, value, error);
    if (k->type == KEY_NAMES)
        return respell_names(typed, value, error);
    if (k->type == KEY_PATH)
        return respell_path(typed, value, error);
    TRY(check_name(typed, error));
    return keep(typed, value, error);
}
