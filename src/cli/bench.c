/* rapidity bench: the rate of stepping, for each gas, interpolation and instruction set. */
#include "cli.h"
#include "watch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PHASES = RAP_PHASE_REDUCTION + 1, MOST_REPEATS = 99, MOST_CHOICES = 16, WORD = 64 };

static const char *const PHASE_NAMES[PHASES] = {"kernels", "exchange", "boundaries", "reduction"};

typedef enum { PROBLEM, EOS, WENO, SIMD, DIMENSIONS } dimension;

/* The lists that run through the words of a key. */
static const struct {
    const char *flag, *key;
} KEYED[DIMENSIONS] = {[EOS] = {.flag = "--eos", .key = "eos.type"},
                       [WENO] = {.flag = "--weno", .key = "scheme.weno"}};

typedef struct {
    int count;
    char name[MOST_CHOICES][WORD];
} choices;

typedef struct {
    choices of[DIMENSIONS];
    bool overridden[DIMENSIONS]; /* the user's override stands for the list */
    int cells;                   /* 0: as suits the problem */
    int steps, repeats;
    bool json;
    int override_count;
    const char **overrides;
} plan;

typedef struct {
    const char *name[DIMENSIONS];
    rap_setup *setup;
    double rates[MOST_REPEATS]; /* cell-steps a second */
    double seconds[PHASES];     /* over all repeats, on rank 0 */
} bench_case;

static rap_status split(const char *list, choices *result, rap_error *error) {
    result->count = 0;
    do {
        const size_t length = strcspn(list, ",");
        if (result->count == MOST_CHOICES || length == 0 || length >= WORD ||
            length !=
                strspn(list, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"))
            return refuse(error, "\"%s\" is not a list of up to %d names with commas between", list,
                          MOST_CHOICES);
        (void)snprintf(result->name[result->count++], WORD, "%.*s", (int)length, list);
        list += length;
    } while (*list++);
    return RAP_OK;
}

static bool is_overridden(const plan *p, const char *key) {
    for (int k = 0; k < p->override_count; k++)
        if (rap_override_sets(p->overrides[k], key))
            return true;
    return false;
}

/* The list if there is one, else the override, else all that the library has. */
static rap_status choose_words(plan *p, dimension d, const char *list, rap_error *error) {
    choices *c = &p->of[d];
    if (list)
        return split(list, c, error);
    p->overridden[d] = is_overridden(p, KEYED[d].key);
    c->count = p->overridden[d];
    while (!p->overridden[d] && c->count < MOST_CHOICES &&
           rap_key_word(KEYED[d].key, c->count, c->name[c->count], WORD))
        c->count++;
    return RAP_OK;
}

static rap_status choose_sets(choices *sets, const char *list, rap_error *error) {
    if (list)
        return split(list, sets, error);
    for (; rap_simd_available(sets->count); sets->count++)
        (void)snprintf(sets->name[sets->count], WORD, "%s", rap_simd_available(sets->count));
    return RAP_OK;
}

static rap_status read_plan(int count, const char **words, plan *p, rap_error *error) {
    const char *forced = getenv("RAPIDITY_SIMD");
    const char *lists[DIMENSIONS] = {
        [PROBLEM] = "quadrants2,simple_wave", [SIMD] = forced && *forced ? forced : NULL};
    const char *cells = NULL;
    const char *steps = "4";
    const char *repeats = "3";
    const flag flags[] = {{.name = "--problem", .value = &lists[PROBLEM]},
                          {.name = KEYED[EOS].flag, .value = &lists[EOS]},
                          {.name = KEYED[WENO].flag, .value = &lists[WENO]},
                          {.name = "--simd", .value = &lists[SIMD]},
                          {.name = "--cells", .value = &cells},
                          {.name = "--steps", .value = &steps},
                          {.name = "--repeats", .value = &repeats},
                          {.name = "--json", .given = &p->json},
                          {0}};
    if (take_flags(flags, &count, words, error) != RAP_OK ||
        (cells && parse_count("--cells", cells, &p->cells, error) != RAP_OK) ||
        parse_count("--steps", steps, &p->steps, error) != RAP_OK ||
        parse_count("--repeats", repeats, &p->repeats, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (p->repeats > MOST_REPEATS)
        return refuse(error, "--repeats is at most %d", MOST_REPEATS);
    p->override_count = count;
    p->overrides = words;
    if (split(lists[PROBLEM], &p->of[PROBLEM], error) != RAP_OK ||
        choose_words(p, EOS, lists[EOS], error) != RAP_OK ||
        choose_words(p, WENO, lists[WENO], error) != RAP_OK)
        return RAP_BAD_INPUT;
    return choose_sets(&p->of[SIMD], lists[SIMD], error);
}

/* They are not refused, since a formula may name them. */
static void warn_of_idle_overrides(const plan *p) {
    static const struct {
        const char *key, *reason;
    } idle[] = {{.key = "time.end", .reason = "takes --steps steps"},
                {.key = "time.max_steps", .reason = "takes --steps steps"},
                {.key = "time.wall_limit", .reason = "takes --steps steps"},
                {.key = "output", .reason = "writes no files"},
                {.key = "checkpoint", .reason = "writes no files"}};
    for (int k = 0; k < p->override_count; k++)
        for (size_t n = 0; n < sizeof idle / sizeof *idle; n++)
            if (rap_override_sets(p->overrides[k], idle[n].key)) {
                char text[256];
                (void)snprintf(text, sizeof text, "bench %s, whatever %.100s asks", idle[n].reason,
                               p->overrides[k]);
                print_lines("warning", text);
            }
}

/* A problem that does not load is reported when its case is. */
static int axes_of(const char *problem) {
    rap_setup *setup = NULL;
    const bool is_3d = rap_setup_load(MPI_COMM_WORLD, problem, 0, NULL, &setup, NULL) == RAP_OK &&
                       rap_setup_axes(setup) == 3;
    rap_setup_free(setup);
    return is_3d ? 3 : 2;
}

/* The user's overrides come after --cells, so that they may reshape the mesh. */
static rap_status prepare_case(const plan *p, int index, bench_case *c, rap_error *error) {
    char keys[AXES + DIMENSIONS][2 * WORD];
    const char *overrides[AXES + DIMENSIONS];
    int count = 0;
    for (int d = DIMENSIONS - 1; d >= 0; d--) {
        c->name[d] = p->of[d].name[index % p->of[d].count];
        index /= p->of[d].count;
        if (KEYED[d].key && !p->overridden[d]) {
            (void)snprintf(keys[count], sizeof keys[count], "%s=%s", KEYED[d].key, c->name[d]);
            overrides[count] = keys[count];
            count++;
        }
    }
    const int axes = axes_of(c->name[PROBLEM]);
    const int usual = axes == 3 ? 64 : 200, cells = p->cells ? p->cells : usual;
    for (int a = 0; a < axes; a++, count++) {
        (void)snprintf(keys[count], sizeof keys[count], "mesh.n%c=%d", "xyz"[a], cells);
        overrides[count] = keys[count];
    }
    rap_setup *listed = NULL;
    rap_status status =
        rap_setup_load(MPI_COMM_WORLD, c->name[PROBLEM], count, overrides, &listed, error);
    if (status == RAP_OK)
        status = rap_setup_derive(listed, p->override_count, p->overrides, &c->setup, error);
    for (dimension d = PROBLEM; status == RAP_OK && d < DIMENSIONS; d++) {
        const char *word = KEYED[d].key ? rap_setup_word(c->setup, KEYED[d].key) : NULL;
        if (p->overridden[d])
            c->name[d] = word;
        else if (word && strcmp(word, rap_setup_word(listed, KEYED[d].key)) != 0)
            status = refuse(error, "%s names %s, but %s=%s is given too; keep one", KEYED[d].flag,
                            c->name[d], KEYED[d].key, word);
    }
    rap_setup_free(listed);
    return status;
}

static rap_status time_case(const plan *p, bench_case *c, int repeat, rap_error *error) {
    rap_simulation *flow = NULL;
    rap_status status = rap_simulation_new(MPI_COMM_WORLD, c->setup, c->name[SIMD], &flow, error);
    if (status != RAP_OK)
        return status;
    for (int phase = 0; phase < PHASES; phase++)
        c->seconds[phase] -= rap_simulation_seconds(flow, (rap_phase)phase);
    const double start = MPI_Wtime();
    status = rap_simulation_advance(flow, INFINITY, p->steps, error);
    const double seconds = MPI_Wtime() - start;
    for (int phase = 0; phase < PHASES; phase++)
        c->seconds[phase] += rap_simulation_seconds(flow, (rap_phase)phase);
    c->rates[repeat] = cells_of(c->setup) * p->steps / seconds;
    rap_simulation_free(flow);
    return status;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void print_case(const plan *p, bench_case *c, bool last) {
    const double *rates = c->rates;
    qsort(c->rates, (size_t)p->repeats, sizeof *rates, compare);
    const double median = (rates[(p->repeats - 1) / 2] + rates[p->repeats / 2]) / 2;
    const double spread = (rates[p->repeats - 1] - rates[0]) / median;
    if (p->json) {
        printf("    {\"problem\": \"%s\", \"eos\": \"%s\", \"weno\": \"%s\", \"simd\": \"%s\", "
               "\"cell_steps_per_second\": %.6g, \"min\": %.6g, \"max\": %.6g, \"spread\": %.3g, "
               "\"phase_seconds\": {",
               c->name[PROBLEM], c->name[EOS], c->name[WENO], c->name[SIMD], median, rates[0],
               rates[p->repeats - 1], spread);
        for (int phase = 0; phase < PHASES; phase++)
            printf("%s\"%s\": %.4g", phase ? ", " : "", PHASE_NAMES[phase],
                   c->seconds[phase] / p->repeats);
        puts(last ? "}}" : "}},");
        return;
    }
    printf("%-12s %-6s %-4s %-9s %14.3f %6.1f%%", c->name[PROBLEM], c->name[EOS], c->name[WENO],
           c->name[SIMD], median / 1e6, 100 * spread);
    for (int phase = 0; phase < PHASES; phase++)
        printf(" %10.3f", 1e3 * c->seconds[phase] / p->repeats);
    putchar('\n');
}

static void print_report(const plan *p, bench_case *cases, int count) {
    int ranks = 0;
    int cells[AXES];
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    rap_setup_mesh_3d(cases[0].setup, cells, NULL, NULL);
    if (p->json) {
        printf("{\n  \"version\": \"%s\", ", rap_version());
        print_json_counts(cases[0].setup, "n", cells);
        printf("\"steps\": %d, \"repeats\": %d, \"ranks\": %d,\n  \"cases\": [\n", p->steps,
               p->repeats, ranks);
    } else {
        print_counts(cases[0].setup, cells);
        printf(" cells, %d steps, %d rank%s. The median of %d repeats, their range over it, "
               "and ms by phase.\n\n%-12s %-6s %-4s %-9s %14s %7s",
               p->steps, ranks, ranks == 1 ? "" : "s", p->repeats, "problem", "eos", "weno", "simd",
               "M cell-steps/s", "spread");
        for (int phase = 0; phase < PHASES; phase++)
            printf(" %10s", PHASE_NAMES[phase]);
        putchar('\n');
    }
    for (int k = 0; k < count; k++)
        print_case(p, &cases[k], k + 1 == count);
    if (p->json)
        puts("  ]\n}");
}

rap_status command_bench(int count, const char **words, rap_error *error) {
    plan p = {0};
    if (read_plan(count, words, &p, error) != RAP_OK)
        return RAP_BAD_INPUT;
    const int total = p.of[PROBLEM].count * p.of[EOS].count * p.of[WENO].count * p.of[SIMD].count;
    bench_case *cases = total > 0 ? calloc((size_t)total, sizeof *cases) : NULL;
    if (!cases)
        return refuse(error, "there is no memory for %d cases", total);
    rap_status status = RAP_OK;
    for (int k = 0; status == RAP_OK && k < total; k++)
        status = prepare_case(&p, k, &cases[k], error);
    for (int k = 1; status == RAP_OK && k < total; k++)
        if (rap_setup_axes(cases[k].setup) != rap_setup_axes(cases[0].setup))
            status = refuse(
                error, "only one of %s and %s is 3D, and a report is of one mesh; time them apart",
                cases[0].name[PROBLEM], cases[k].name[PROBLEM]);
    if (status == RAP_OK && is_root())
        warn_of_idle_overrides(&p);
    /* The cases take turns, so that a busy spell on the machine slows them all alike. */
    for (int repeat = 0; repeat < p.repeats; repeat++)
        for (int k = 0; status == RAP_OK && k < total; k++)
            status = time_case(&p, &cases[k], repeat, error);
    if (status == RAP_OK && is_root())
        print_report(&p, cases, total);
    for (int k = 0; k < total; k++)
        rap_setup_free(cases[k].setup);
    free(cases);
    return status;
}
