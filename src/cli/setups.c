#include "cli.h"

#include <stdio.h>
#include <string.h>

static rap_status print_setup(const char *name, rap_error *error) {
    for (int k = 0; rap_shipped_setup(k, NULL); k++) {
        if (strcmp(rap_shipped_setup(k, NULL), name) == 0) {
            (void)fputs(rap_shipped_text(k), stdout);
            return RAP_OK;
        }
    }
    return refuse(error, "no shipped setup is named \"%s\"; `rapidity setups` lists them", name);
}

rap_status command_setups(int count, const char **words, rap_error *error) {
    if (take_flags((flag[]){{0}}, &count, words, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (count > 1)
        return refuse(error, "name one setup to print it, or none to list them all");
    if (count == 1)
        return print_setup(words[0], error);
    int width = 0;
    for (int k = 0; rap_shipped_setup(k, NULL); k++) {
        const int length = (int)strlen(rap_shipped_setup(k, NULL));
        width = length > width ? length : width;
    }
    const char *summary = NULL;
    const char *name = NULL;
    for (int k = 0; (name = rap_shipped_setup(k, &summary)); k++)
        printf("%-*s  %s\n", width, name, summary);
    return RAP_OK;
}
