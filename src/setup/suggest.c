#include "setup/suggest.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST = 100 };

static int least(int a, int b) {
    return a < b ? a : b;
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
                row[j] = least(row[j], least(above[j] + 1, above[j - 1] + (a[i - 1] != b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(suggestion *s, const char *name) {
    const int typed = (int)strnlen(s->word, LONGEST), length = (int)strnlen(name, LONGEST);
    const int shorter = least(typed, length), allowed = 1 + shorter / 4;
    if (typed == LONGEST || length == LONGEST || shorter == 0)
        return;
    const int distance = edit_distance(s->word, typed, name, length);
    const int is_near = distance <= allowed && distance < typed;
    const int is_part = shorter >= 3 && (strstr(name, s->word) || strstr(s->word, name));
    if ((!is_near && !is_part) || (s->hint[0] && distance >= s->distance))
        return;
    s->distance = distance;
    (void)snprintf(s->hint, sizeof s->hint, "; did you mean \"%s\"?", name);
}
