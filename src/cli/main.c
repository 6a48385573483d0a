/* The rapidity program: finds the command, starts MPI if it needs ranks, and reports its error. */
#include "cli.h"
#include "watch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name, *usage, *summary, *flags;
    command_function *function;
    enum { NO_MPI, USES_MPI, LONG_RUN } kind;
} command;

#define QUIET_HELP "  --quiet      print only warnings and errors\n"

static const command commands[] = {
    {"run", "SETUP [section.key=value ...] [--resume | --overwrite] [--quiet]",
     "run a setup, writing to its output.dir",
     "  --resume     continue from the newest good checkpoint there, or start if there is none\n"
     "  --overwrite  first remove the files that an earlier run wrote there\n" QUIET_HELP,
     command_run, LONG_RUN},
    {"resume", "CHECKPOINT_OR_FOLDER [section.key=value ...] [--quiet]",
     "continue or extend a run, on any number of ranks", QUIET_HELP, command_resume, LONG_RUN},
    {"check", "SETUP [section.key=value ...] [--ranks N] [--plan-only] [--work] [--json]",
     "validate a setup; print it resolved, with its decomposition and memory",
     "  --ranks N    plan for N ranks, or for each of N,N,..., not for those of this launch\n"
     "  --plan-only  do not try the initial and boundary states\n"
     "  --work       also run it in memory, and count the work that those ranks would do\n"
     "  --json       print JSON, not a setup file\n",
     command_check, USES_MPI},
    {"exact", "SETUP [section.key=value ...]",
     "write the exact solution at the end time to exact.h5 in output.dir", "", command_exact,
     USES_MPI},
    {"converge", "SETUP --cells N,N,... [section.key=value ...] [--csv]",
     "print errors and orders of accuracy over several meshes",
     "  --cells LIST  cells along x; ny and nz keep their ratios to nx\n"
     "  --csv         print CSV, not a table\n",
     command_converge, USES_MPI},
    {"bench", "[section.key=value ...] [--cells N] [--steps N] [--repeats N] [--json] ...",
     "measure cell-steps a second for each gas, interpolation and instruction set",
     "  --cells N       cells along each side (200, or 64 for a 3D problem)\n"
     "  --steps N       steps timed, from the start (4)\n"
     "  --repeats N     times that each case is run (3)\n"
     "  --problem LIST  shipped setups (quadrants2,simple_wave)\n"
     "  --eos LIST      gases (all)\n"
     "  --weno LIST     interpolations (all)\n"
     "  --simd LIST     instruction sets (all that this processor has)\n"
     "  --json          print JSON, not a table\n",
     command_bench, USES_MPI},
    {"status", "FOLDER", "print finished, stopped, failed or running", "", command_status, NO_MPI},
    {"setups", "[NAME]", "list the shipped setups, or print one", "", command_setups, NO_MPI},
    {"keys", "[--markdown]", "list the keys of a setup file",
     "  --markdown   print Markdown tables\n", command_keys, NO_MPI},
};

enum { COMMANDS = sizeof commands / sizeof commands[0] };

static int rank;

bool is_root(void) {
    return rank == 0;
}

/* Starting MPI takes longer than a short command, so those ask the launcher's environment. */
static int launcher_rank(void) {
    static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", NULL};
    for (const char *const *name = names; *name; name++) {
        const char *value = getenv(*name);
        if (value)
            return (int)strtol(value, NULL, 10);
    }
    return 0;
}

static void print_help(FILE *stream) {
    (void)fputs("Rapidity solves special relativistic hydrodynamics in one to three dimensions.\n\n"
                "usage: [mpirun -n N] rapidity COMMAND ...\n\n",
                stream);
    for (const command *c = commands; c < commands + COMMANDS; c++)
        (void)fprintf(stream, "  %s %s\n      %s\n", c->name, c->usage, c->summary);
    (void)fputs("  --help | COMMAND --help | --version\n\n"
                "SETUP is a file, or the name of a shipped setup. To begin:\n"
                "  rapidity run dmr mesh.nx=240 mesh.ny=60\n\n"
                "Exit status: 0 finished, or stopped on request; 1 failed; 2 bad input.\n",
                stream);
}

static void print_version(void) {
    char *build = rap_build_text();
    printf("rapidity %s\n%s", rap_version(), build ? build : "");
    free(build);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const command *find_command(const char *name) {
    for (const command *c = commands; c < commands + COMMANDS; c++)
        if (strcmp(c->name, name) == 0)
            return c;
    return NULL;
}

/* Output that a full disk swallowed is a failure too. */
static rap_status finish(rap_status status, const rap_error *error) {
    const bool printed = fflush(stdout) == 0 && !ferror(stdout);
    if (status != RAP_OK && is_root())
        print_lines("error", error->message);
    else if (!printed)
        print_lines("error", "cannot write to standard output");
    return status == RAP_OK && !printed ? RAP_FAILED : status;
}

/* MPI's own handler can lose the message, and chooses the exit status. */
/* NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature */
static void abort_with_cause(MPI_Comm *comm, int *code, ...) {
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(*code, text, &length);
    print_lines("error", text);
    MPI_Abort(*comm, RAP_FAILED);
}

static void catch_mpi_errors(void) {
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    MPI_Comm_create_errhandler(abort_with_cause, &handler);
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler);
    MPI_Errhandler_free(&handler);
}

/* After a disk error, HDF5 hangs or crashes inside MPI_Finalize, so a failure ends without it. Open
 * MPI's launcher passes the status on, but MPICH's often reports 0 unless it is told by an abort.
 */
static void exit_failed(void) {
    /* Lets rank 0 say why before the first exit ends the job. */
    MPI_Barrier(MPI_COMM_WORLD);
#ifndef OPEN_MPI
    if (is_root())
        MPI_Abort(MPI_COMM_WORLD, RAP_FAILED);
    MPI_Barrier(MPI_COMM_WORLD);
#endif
    _Exit(RAP_FAILED);
}

static rap_status run_on_ranks(const command *c, int count, const char **words) {
    if (c->kind == LONG_RUN)
        catch_signals();
    /* Open MPI's sieving can lose data; see io/h5.c, which avoids it for the usual algorithms. */
    (void)setenv("OMPI_MCA_fbtl_posix_write_datasieving", "0", 0);
    /* A run has a second thread, for its lock, which makes no call to MPI. */
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &(int){0});
    catch_mpi_errors();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    rap_error error = {""};
    rap_status status = c->function(count, words, &error);
    const bool failed = status == RAP_FAILED;
    /* A run's results are in its folder, whatever became of its progress lines. */
    if (c->kind != LONG_RUN || status != RAP_OK)
        status = finish(status, &error);
    if (failed)
        exit_failed();
    MPI_Finalize();
    return status;
}

static rap_status run_alone(const command *c, bool help, int count, const char **words,
                            rap_error *error) {
    if (c && !help)
        return c->function(count - 1, words + 1, error);
    if (c)
        printf("usage: rapidity %s %s\n\n%s\n%s%s", c->name, c->usage, c->summary,
               c->flags[0] ? "\n" : "", c->flags);
    else if (asks_for_help(words[0]) || strcmp(words[0], "help") == 0)
        print_help(stdout);
    else if (strcmp(words[0], "--version") == 0)
        print_version();
    else
        return refuse(error, "unknown command \"%s\"; `rapidity --help` lists the commands",
                      words[0]);
    return RAP_OK;
}

int main(int argc, char **argv) {
    const char **words = (const char **)argv + 1;
    const int count = argc - 1;
    const command *c = count > 0 ? find_command(words[0]) : NULL;
    bool help = false;
    for (int k = 1; k < count; k++)
        help |= asks_for_help(words[k]);
    if (c && c->kind != NO_MPI && !help)
        return run_on_ranks(c, count - 1, words + 1);

    /* If the others failed as well, the launcher could kill rank 0 before it has said why. */
    if (launcher_rank() != 0)
        return RAP_OK;
    if (count == 0) {
        print_help(stderr);
        return RAP_BAD_INPUT;
    }
    rap_error error = {""};
    return finish(run_alone(c, help, count, words, &error), &error);
}
