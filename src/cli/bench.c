/* rapidity bench: the rate of stepping, for each gas, interpolation and instruction set. */
#include "cli.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PHASES = RAP_PHASE_REDUCTION + 1, MOST_REPEATS = 99, MOST_CHOICES = 16, WORD = 64 };

static const char *const PHASE_NAMES[PHASES] = {"kernels", "exchange", "boundaries", "reduction"};

typedef enum { PROBLEM, EOS, WENO, SIMD, DIMENSIONS } dimension;

typedef struct {
    int count;
    char name[MOST_CHOICES][WORD];
} choices;

typedef struct {
    choices of[DIMENSIONS];
    int cells, steps, repeats;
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

static rap_status read_plan(int count, const char **words, plan *p, rap_error *error) {
    const char *forced = getenv("RAPIDITY_SIMD");
    const char *lists[DIMENSIONS] = {"quadrants2,simple_wave", "ideal,tm,ip,rc,synge",
                                     "js,z,ao,aoi", forced && *forced ? forced : NULL};
    const char *cells = "200";
    const char *steps = "4";
    const char *repeats = "3";
    const flag flags[] = {{"--problem", NULL, &lists[PROBLEM]},
                          {"--eos", NULL, &lists[EOS]},
                          {"--weno", NULL, &lists[WENO]},
                          {"--simd", NULL, &lists[SIMD]},
                          {"--cells", NULL, &cells},
                          {"--steps", NULL, &steps},
                          {"--repeats", NULL, &repeats},
                          {"--json", &p->json, NULL},
                          {0}};
    if (take_flags(flags, &count, words, error) != RAP_OK ||
        parse_count("--cells", cells, &p->cells, error) != RAP_OK ||
        parse_count("--steps", steps, &p->steps, error) != RAP_OK ||
        parse_count("--repeats", repeats, &p->repeats, error) != RAP_OK)
        return RAP_BAD_INPUT;
    if (p->repeats > MOST_REPEATS)
        return refuse(error, "--repeats is at most %d", MOST_REPEATS);
    for (dimension d = PROBLEM; d < DIMENSIONS; d++)
        if (lists[d] && split(lists[d], &p->of[d], error) != RAP_OK)
            return RAP_BAD_INPUT;
    for (choices *sets = &p->of[SIMD]; !lists[SIMD] && rap_simd_available(sets->count);
         sets->count++)
        (void)snprintf(sets->name[sets->count], WORD, "%s", rap_simd_available(sets->count));
    p->override_count = count;
    p->overrides = words;
    return RAP_OK;
}

/* The user's overrides come last, so they may reshape the mesh; the lists alone name the gas and
 * the interpolation, so that the labels are true. */
static rap_status prepare_case(const plan *p, int index, bench_case *c, rap_error *error) {
    for (int d = DIMENSIONS - 1; d >= 0; d--) {
        c->name[d] = p->of[d].name[index % p->of[d].count];
        index /= p->of[d].count;
    }
    char keys[4][2 * WORD];
    (void)snprintf(keys[0], sizeof keys[0], "mesh.nx=%d", p->cells);
    (void)snprintf(keys[1], sizeof keys[1], "mesh.ny=%d", p->cells);
    (void)snprintf(keys[2], sizeof keys[2], "eos.type=%s", c->name[EOS]);
    (void)snprintf(keys[3], sizeof keys[3], "scheme.weno=%s", c->name[WENO]);
    rap_setup *square = NULL;
    rap_setup *changed = NULL;
    rap_status status = rap_setup_load(MPI_COMM_WORLD, c->name[PROBLEM], 2,
                                       (const char *[]){keys[0], keys[1]}, &square, error);
    if (status == RAP_OK)
        status = rap_setup_derive(square, p->override_count, p->overrides, &changed, error);
    if (status == RAP_OK)
        status = rap_setup_derive(changed, 2, (const char *[]){keys[2], keys[3]}, &c->setup, error);
    rap_setup_free(square);
    rap_setup_free(changed);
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
    int cells[2];
    rap_setup_mesh(c->setup, cells, NULL, NULL);
    c->rates[repeat] = (double)cells[0] * cells[1] * p->steps / seconds;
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
    int cells[2];
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    rap_setup_mesh(cases[0].setup, cells, NULL, NULL);
    if (p->json) {
        printf("{\n  \"version\": \"%s\", \"nx\": %d, \"ny\": %d, \"steps\": %d, \"repeats\": %d, "
               "\"ranks\": %d,\n  \"cases\": [\n",
               rap_version(), cells[0], cells[1], p->steps, p->repeats, ranks);
    } else {
        printf("%d x %d cells, %d steps, %d rank%s. The median of %d repeats, their range over it, "
               "and ms by phase.\n\n%-12s %-6s %-4s %-9s %14s %7s",
               cells[0], cells[1], p->steps, ranks, ranks == 1 ? "" : "s", p->repeats, "problem",
               "eos", "weno", "simd", "M cell-steps/s", "spread");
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
    bench_case *cases = calloc((size_t)total, sizeof *cases);
    if (!cases)
        return refuse(error, "there is no memory for %d cases", total);
    rap_status status = RAP_OK;
    for (int k = 0; status == RAP_OK && k < total; k++)
        status = prepare_case(&p, k, &cases[k], error);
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
