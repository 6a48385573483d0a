/* Reading the words of a command line. */
#include "cli.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

rap_status refuse(rap_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return RAP_BAD_INPUT;
}

static rap_status refuse_flag(const flag *flags, const char *word, rap_error *error) {
    char known[256] = "";
    for (const flag *f = flags; f->name; f++) {
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", f->name);
    }
    return refuse(error, "unknown flag \"%s\"; this command takes %s%s", word,
                  known[0] ? known : "none",
                  strchr(word, '.') ? ", and overrides as section.key=value with no dashes" : "");
}

static const flag *find_flag(const flag *flags, const char *word) {
    const size_t length = strcspn(word, "=");
    for (const flag *f = flags; f->name; f++)
        if (strlen(f->name) == length && strncmp(f->name, word, length) == 0)
            return f;
    return NULL;
}

rap_status take_flags(const flag *flags, int *count, const char **words, rap_error *error) {
    int kept = 0;
    bool flags_ended = false;
    for (int k = 0; k < *count; k++) {
        const char *word = words[k];
        if (flags_ended || word[0] != '-') {
            words[kept++] = word;
            continue;
        }
        flags_ended = strcmp(word, "--") == 0;
        if (flags_ended)
            continue;
        const flag *f = find_flag(flags, word);
        if (!f)
            return refuse_flag(flags, word, error);
        const char *equals = strchr(word, '=');
        if (equals && !f->value)
            return refuse(error, "%s takes no value", f->name);
        if (f->value && !equals && k + 1 == *count)
            return refuse(error, "%s needs a value", f->name);
        if (f->value)
            *f->value = equals ? equals + 1 : words[++k];
        if (f->given)
            *f->given = true;
    }
    *count = kept;
    return RAP_OK;
}

rap_status parse_count(const char *name, const char *text, int *number, rap_error *error) {
    char *end = NULL;
    const long long value = strtoll(text, &end, 10);
    if (end == text || *end || value < 1 || value > INT_MAX)
        return refuse(error, "%s needs a whole number from 1 to %d, not \"%s\"", name, INT_MAX,
                      text);
    *number = (int)value;
    return RAP_OK;
}

rap_status parse_counts(const char *name, const char *list, int most, int *numbers, int *count,
                        rap_error *error) {
    *count = 0;
    do {
        if (*count == most)
            return refuse(error, "%s takes at most %d numbers", name, most);
        const int length = (int)strcspn(list, ",");
        char word[32];
        (void)snprintf(word, sizeof word, "%.*s", length, list);
        if (parse_count(name, word, &numbers[(*count)++], error) != RAP_OK)
            return RAP_BAD_INPUT;
        list += length;
    } while (*list++);
    return RAP_OK;
}

rap_status load_setup(int count, const char **words, rap_setup **setup, rap_error *error) {
    if (count == 0)
        return refuse(error, "name a setup: a file, or one of those that `rapidity setups` lists");
    return rap_setup_load(MPI_COMM_WORLD, words[0], count - 1, words + 1, setup, error);
}
