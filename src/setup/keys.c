#include "setup/keys.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

const char *key_pattern_match(const char *pattern, const char *name) {
    const char *any = strstr(pattern, ANY_NAME);
    if (!any)
        return strcmp(pattern, name) == 0 ? "" : NULL;
    const size_t fixed = (size_t)(any - pattern);
    return strncmp(pattern, name, fixed) == 0 && name[fixed] ? name + fixed : NULL;
}

bool key_belongs_in(const key *k, const char *section) {
    return key_pattern_match(k->section, section) ||
           (strcmp(section, "initial") == 0 && strcmp(k->section, STATE_SECTION) == 0);
}

const key *key_find(const char *section, const char *name) {
    for (const key *k = keys; k->section; k++)
        if (key_belongs_in(k, section) && key_pattern_match(k->name, name))
            return k;
    return NULL;
}

bool key_takes_formula(const key *k) {
    return k->type <= KEY_CHOICE;
}

bool key_reads_as_formula(const key *k, const char *value) {
    return key_takes_formula(k) && !(k->words && key_word_index(k, value) >= 0);
}

bool key_may_vary(const key *k) {
    return k->type >= KEY_SPACING && k->type <= KEY_CHOICE;
}

static bool is_whole(const key *k) {
    return k->type == KEY_INTEGER || k->type == KEY_COUNT;
}

/* Whether a value that lies `margin` inside the bound is allowed. */
static bool is_inside(bound b, double margin) {
    return b.kind == BOUND_NONE || margin > 0 || (margin == 0 && b.kind == BOUND_CLOSED);
}

bool key_admits(const key *k, double value) {
    return isfinite(value) && is_inside(k->low, value - k->low.value) &&
           is_inside(k->high, k->high.value - value) && (!is_whole(k) || value == floor(value));
}

/* Compares the typed word with the one that opens a list separated by |. */
static bool is_same_word(const char *typed, const char *listed) {
    for (;; typed++, listed++) {
        typed += strspn(typed, " \t-_");
        listed += strspn(listed, "-_");
        if (*listed == '|' || *listed == '\0')
            return *typed == '\0';
        if (*typed != *listed)
            return false;
    }
}

int key_word_index(const key *k, const char *typed) {
    if (typed[0] == '-')
        return -1;
    for (int index = 0; k->words[index]; index++)
        for (const char *word = k->words[index]; word; word = strchr(word + 1, '|'))
            if (is_same_word(typed, word + (*word == '|')))
                return index;
    return -1;
}

key_phrase key_word(const key *k, int index) {
    key_phrase word = {""};
    memcpy(word.text, k->words[index], strcspn(k->words[index], "|"));
    return word;
}

static void extend(key_phrase *phrase, const char *joint, const char *more) {
    text_append(phrase->text, sizeof phrase->text, "%s%s", joint, more);
}

key_phrase key_range(const key *k) {
    key_phrase phrase = {""};
    extend(&phrase, "", is_whole(k) ? "a whole number, " : "");
    if (k->low.kind != BOUND_NONE)
        extend(&phrase, k->low.kind == BOUND_OPEN ? "above " : "at least ",
               number_write(k->low.value).digits);
    if (k->high.kind != BOUND_NONE)
        extend(&phrase, k->high.kind == BOUND_OPEN ? " and below " : " and at most ",
               number_write(k->high.value).digits);
    return phrase;
}

key_phrase key_values(const key *k) {
    static const char *const nouns[] = {
        [KEY_NUMBER] = "a number",
        [KEY_INTEGER] = "",
        [KEY_COUNT] = "",
        [KEY_DURATION] = "seconds or hh:mm:ss",
        [KEY_TIMES] = "rising numbers between commas, or ",
        [KEY_SPACING] = "a positive formula in that coordinate, ",
        [KEY_FIELD] = "a formula in x, y, z, t",
        [KEY_CHOICE] = "a name, or a choice of names with ? :",
        [KEY_WORD] = "",
        [KEY_SWITCH] = "",
        [KEY_PATH] = "a path",
        [KEY_STATE] = "the name of a state",
        [KEY_NAMES] = "names between commas",
        [KEY_MEASURE] = "integral(f), largest(f), least(f) or probe(f, x, y, z)",
        [KEY_TABLE] = "names, then rows of numbers, with a bar before each row",
    };
    key_phrase phrase = {""};
    extend(&phrase, "", nouns[k->type]);
    for (int index = 0; k->words && k->words[index]; index++) {
        const char *joint = k->words[index + 1] ? ", " : " or ";
        extend(&phrase, index > 0 ? joint : "", key_word(k, index).text);
    }
    if (k->words)
        return phrase;
    const key_phrase range = key_range(k);
    extend(&phrase, phrase.text[0] && range.text[0] ? ", " : "", range.text);
    return phrase;
}
