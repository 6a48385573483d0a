#include "plan.h"

#include <stdio.h>

rap_status plan_job(const rap_setup *setup, int ranks, job_plan *plan, rap_error *error) {
    *plan = (job_plan){.ranks = ranks};
    rap_status status = rap_setup_plan_3d(setup, ranks, plan->split, &plan->bytes_per_rank, error);
    if (status == RAP_OK)
        status = rap_setup_most_bytes(setup, ranks, &plan->most_bytes_per_rank, error);
    int cells[AXES];
    rap_setup_mesh_3d(setup, cells, NULL, NULL);
    for (int a = 0; status == RAP_OK && a < AXES; a++)
        plan->patch[a] = (cells[a] - 1) / plan->split[a] + 1;
    return status;
}

static void print_bytes(double bytes, const char *after) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    int unit = 0;
    for (bytes /= 1000; bytes >= 999.5 && unit < 3; unit++)
        bytes /= 1000;
    printf("%.3g %s%s", bytes, units[unit], after);
}

void print_plans(const rap_setup *setup, const job_plan *plans, int count) {
    puts(rap_setup_text(setup));
    for (const job_plan *p = plans; p < plans + count; p++) {
        printf("# decomposition: ");
        print_counts(setup, p->split);
        printf(" ranks, each with at most ");
        print_counts(setup, p->patch);
        printf(" cells\n# memory: ");
        print_bytes(p->bytes_per_rank, " a rank and ");
        print_bytes(p->bytes_per_rank * p->ranks, " in all, besides MPI's own\n");
        if (p->most_bytes_per_rank > p->bytes_per_rank) {
            printf("# as the cuts move: at most ");
            print_bytes(p->most_bytes_per_rank, " a rank\n");
        }
        if (p->work.steps > 0)
            printf(
                "# counted work, as a model: balance %.2f after %lld moves; the busiest rank does "
                "%.4g\n",
                p->work.mean_work / p->work.busiest_work, (long long)p->work.moves,
                p->work.busiest_work);
    }
}

/* Bytes beyond ASCII pass as they are: a setup holds only UTF-8. */
static void print_string(const char *text) {
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        if (*at == '\n')
            printf("\\n");
        else if (*at < ' ')
            printf("\\u%04x", *at);
        else
            printf("%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    putchar('"');
}

static void print_sharing(const rap_setup *setup, const job_plan *p) {
    int given[AXES];
    for (int a = 0; a < AXES; a++)
        given[a] = rap_setup_ranks(setup, a);
    print_json_counts(setup, "given_ranks_", given);
    printf("\"balance\": \"%s\", \"most_bytes_per_rank\": %.0f, ",
           rap_setup_word(setup, "parallel.balance"), p->most_bytes_per_rank);
    const rap_projection *w = &p->work;
    if (w->steps == 0)
        return;
    printf("\"work\": {");
    print_json_counts(setup, "ranks_", w->split);
    printf("\"steps\": %lld, \"moves\": %lld, \"mean_work\": %.0f, \"busiest_work\": %.0f, "
           "\"move_work\": %.0f, \"halo_cells\": %.6g, \"split_axes\": %.6g}, ",
           (long long)w->steps, (long long)w->moves, w->mean_work, w->busiest_work, w->move_work,
           w->halo_cells, w->split_axes);
}

void print_plans_as_json(const rap_setup *setup, const job_plan *plans, int count) {
    int cells[AXES];
    rap_setup_mesh_3d(setup, cells, NULL, NULL);
    for (const job_plan *p = plans; p < plans + count; p++) {
        printf("{\"version\": \"%s\", \"end_time\": %.17g, ", rap_version(),
               rap_setup_end_time(setup));
        printf("\"start_time\": %.17g, \"geometry\": \"%s\", ", rap_setup_start_time(setup),
               rap_setup_word(setup, "mesh.geometry"));
        print_json_counts(setup, "n", cells);
        for (int a = 0; a < AXES && a < rap_setup_axes(setup); a++)
            printf("\"periodic_%c\": %s, ", "xyz"[a],
                   rap_setup_periodic(setup, a) ? "true" : "false");
        printf("\"velocities\": %d, \"ranks\": %d, ", rap_setup_velocities(setup), p->ranks);
        print_json_counts(setup, "ranks_", p->split);
        print_json_counts(setup, "patch_n", p->patch);
        print_sharing(setup, p);
        printf("\"integrator\": \"%s\", \"stages\": %d, \"halo_width\": %d, "
               "\"halo_cell_bytes\": %d, \"bytes_per_rank\": %.0f, \"bytes\": %.0f, \"setup\": ",
               rap_setup_word(setup, "scheme.integrator"), rap_setup_stages(setup),
               rap_setup_halo_width(setup), rap_setup_halo_cell_bytes(setup), p->bytes_per_rank,
               p->bytes_per_rank * p->ranks);
        print_string(rap_setup_text(setup));
        puts("}");
    }
}
