#include "setup/suggest.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST = 100 };

static int least(int a, int b) {
    return a < b ? a : b;
}

/* Another digit, or another letter in a short name, makes another name rather than a slip. */
static int replacement_cost(char a, char b, int length) {
    return a == b ? 0 : length <= 2 || is_digit(a) || is_digit(b) ? 2 : 1;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int rows[3][LONGEST + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        int *row = rows[i % 3];
        const int *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (int j = 1; j <= b_length; j++) {
            row[j] = row[j - 1] + 1;
            if (i > 0)
                row[j] = least(
                    row[j], least(above[j] + 1 + is_digit(a[i - 1]),
                                  above[j - 1] + replacement_cost(a[i - 1], b[j - 1], b_length)));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(suggestion *s, const char *name) {
    const int typed = (int)strnlen(s->word, LONGEST), length = (int)strnlen(name, LONGEST);
    if (typed == LONGEST || length == LONGEST || typed == 0)
        return;
    const int distance = edit_distance(s->word, typed, name, length);
    const bool is_near = distance <= 1 + least(typed, length) / 6 && distance < typed;
    const bool is_part = (typed >= 3 && !is_digit(s->word[typed - 1]) && strstr(name, s->word)) ||
                         (length >= 5 && strstr(s->word, name)) ||
                         (length >= 7 && strncmp(s->word, name, (size_t)length - 1) == 0);
    if ((!is_near && !is_part) || (s->has_near && distance > s->distance))
        return;
    /* Of two names that are as near, either might mislead. */
    const bool is_tie = s->has_near && distance == s->distance;
    if (is_tie && strstr(s->hint, name))
        return;
    s->has_near = true;
    s->distance = distance;
    (void)snprintf(s->hint, is_tie ? 1 : sizeof s->hint, "; did you mean \"%s\"?", name);
}
