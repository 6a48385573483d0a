#include "cli.h"

#include <stdio.h>
#include <stdlib.h>

rap_status command_keys(int count, const char **words, rap_error *error) {
    bool markdown = false;
    if (take_flags((flag[]){{.name = "--markdown", .given = &markdown}, {0}}, &count, words,
                   error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (count > 0)
        return refuse(error, "keys lists every key, and has no use for \"%s\"", words[0]);
    char *reference = rap_key_reference(markdown);
    if (!reference) {
        *error = (rap_error){.message = "out of memory"};
        return RAP_FAILED;
    }
    (void)fputs(reference, stdout);
    free(reference);
    return RAP_OK;
}
