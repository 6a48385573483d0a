/* mpirun gives each rank a pseudo-terminal, even when its own output is a batch log. So under
 * mpirun the question is put to the nearest ancestor whose output is not ours. */
#include "watch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    char text[256];
} device;

/* Empty if it cannot be found. */
static device output_of(long process) {
    char link[64];
    device target = {""};
    (void)snprintf(link, sizeof link, "/proc/%ld/fd/1", process);
    return readlink(link, target.text, sizeof target.text - 1) > 0 ? target : (device){""};
}

/* 0 if it cannot be found. */
static long parent_of(long process) {
    char line[512];
    (void)snprintf(line, sizeof line, "/proc/%ld/stat", process);
    FILE *stream = fopen(line, "r");
    if (!stream)
        return 0;
    /* The line reads "PID (NAME) STATE PARENT ...". */
    const char *name_end = fgets(line, sizeof line, stream) ? strrchr(line, ')') : NULL;
    (void)fclose(stream);
    return name_end ? strtol(name_end + strlen(") S"), NULL, 10) : 0;
}

bool output_is_terminal(void) {
    const char *kind = getenv("TERM");
    if (!isatty(STDOUT_FILENO) || (kind && strcmp(kind, "dumb") == 0))
        return false;
    if (!getenv("OMPI_COMM_WORLD_RANK"))
        return true;
    const device ours = output_of(getpid());
    for (long process = getppid(); process > 0; process = parent_of(process)) {
        const device theirs = output_of(process);
        if (strcmp(theirs.text, ours.text) != 0)
            return strncmp(theirs.text, "/dev/pts/", 9) == 0 ||
                   strncmp(theirs.text, "/dev/tty", 8) == 0;
    }
    return false;
}
