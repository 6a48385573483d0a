/* Makes many runs in one launch, since starting MPI takes longer than a small run.
 *
 * Each line of the input holds a setup and its overrides, between tabs. Each run is answered with
 * "ok" or its error, and then an empty line. A folder that holds a run is resumed. A line
 * that starts with the word "exact" writes the exact solution instead. */
#include <rapidity/rapidity.h>

#include <stdio.h>
#include <string.h>

enum { LINE_SIZE = 8192, MOST_WORDS = 128 };
static const char EXACT[] = "exact\t";

static rap_status run_line(char *line, rap_error *error) {
    const char *words[MOST_WORDS] = {""};
    int count = 0;
    const size_t exact = strncmp(line, EXACT, strlen(EXACT)) ? 0 : strlen(EXACT);
    for (const char *word = strtok(line + exact, "\t\n"); word && count < MOST_WORDS;
         word = strtok(NULL, "\t\n"))
        words[count++] = word;
    rap_setup *setup = NULL;
    rap_status status =
        rap_setup_load(MPI_COMM_WORLD, words[0], count - 1, words + 1, &setup, error);
    if (status == RAP_OK)
        status = exact ? rap_write_exact(MPI_COMM_WORLD, setup, error)
                       : rap_run(MPI_COMM_WORLD, setup, RAP_START_RESUME, NULL, NULL, NULL, error);
    rap_setup_free(setup);
    return status;
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    for (;;) {
        char line[LINE_SIZE] = "";
        if (rank == 0 && !fgets(line, sizeof line, stdin))
            line[0] = '\0';
        MPI_Bcast(line, sizeof line, MPI_CHAR, 0, MPI_COMM_WORLD);
        if (!line[0])
            break;
        rap_error error;
        const rap_status status = run_line(line, &error);
        if (rank == 0) {
            printf("%s\n\n", status == RAP_OK ? "ok" : error.message);
            (void)fflush(stdout);
        }
    }
    MPI_Finalize();
    return 0;
}
