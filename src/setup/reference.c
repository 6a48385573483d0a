#include "setup/reference.h"

#include "setup/keys.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *default_of(const key *k) {
    if (k->fallback)
        return k->fallback;
    return k->otherwise ? k->otherwise : "required";
}

static void write_plain(FILE *out, const key *k, bool opens_section) {
    if (opens_section)
        (void)fprintf(out, "%s[%s]\n", k == keys ? "" : "\n", k->section);
    const bool is_required = strstr(default_of(k), "required");
    (void)fprintf(out, "  %-15s %s\n  %-15s %s (%s%s)%s\n", k->name, k->help, "",
                  key_values(k).text, is_required ? "" : "default: ", default_of(k),
                  k->may_change_on_resume ? "; may change on resume" : "");
}

static void write_markdown(FILE *out, const key *k, bool opens_section) {
    if (opens_section)
        (void)fprintf(
            out,
            "%s### `[%s]`\n\n| Key | Meaning | Values | Default | May change on resume |\n"
            "|---|---|---|---|---|\n",
            k == keys ? "" : "\n", k->section);
    const char *tick = k->fallback ? "`" : "";
    (void)fprintf(out, "| `%s` | %s | %s | %s%s%s | %s |\n", k->name, k->help, key_values(k).text,
                  tick, default_of(k), tick, k->may_change_on_resume ? "yes" : "no");
}

char *key_reference(reference_style style) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    for (const key *k = keys; k->section; k++) {
        const bool opens_section = k == keys || strcmp(k->section, k[-1].section) != 0;
        (style == REFERENCE_MARKDOWN ? write_markdown : write_plain)(out, k, opens_section);
    }
    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}
