#include "scheme/scheme.h"

#include "base/metric.h"
#include "physics/velocities.h"

#include <stdlib.h>

#ifdef __x86_64__
#define INSTRUCTION_SETS(MEMBER) MEMBER(avx512) MEMBER(avx2) MEMBER(baseline) MEMBER(scalar)
#else
#define INSTRUCTION_SETS(MEMBER) MEMBER(baseline) MEMBER(scalar)
#endif
#define DECLARE_KERNELS(set) extern const kernels kernels_##set##_2, kernels_##set##_3;
#define LIST_KERNELS(set) {&kernels_##set##_2, &kernels_##set##_3},

INSTRUCTION_SETS(DECLARE_KERNELS)

const kernels *kernels_built(int index, int velocities) {
    static const kernels *const built[][2] = {INSTRUCTION_SETS(LIST_KERNELS)};
    const int sets = sizeof built / sizeof *built;
    return index >= 0 && index < sets ? built[index][velocities == 3] : NULL;
}

bool kernels_run_here(const kernels *k) {
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("popcnt");
    if (k == &kernels_avx512_2 || k == &kernels_avx512_3)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
    if (k == &kernels_avx2_2 || k == &kernels_avx2_3)
        return avx2;
#endif
    return k != NULL;
}

/* Aligned and padded for the widest vector. */
static void *zeroed(size_t bytes) {
    enum { VECTOR = LINE * sizeof(double) };
    const size_t padded = (bytes / VECTOR + 1) * VECTOR;
    void *memory = aligned_alloc(VECTOR, padded);
    return memory ? memset(memory, 0, padded) : NULL;
}

bool scheme_open(scheme *s) {
    s->density_unit = 1;
    if (s->options.weno == WENO_HYBRID)
        s->options.variables = VARIABLES_PRIMITIVE;
    s->workspace = zeroed(s->kernels->workspace_bytes(s->tracers));
    bool fits = s->workspace != NULL;
    for (axis a = AXIS_X; a < AXES; a++) {
        s->least_width[a] = mesh_least_width(&s->mesh, a);
        s->metric[a] = (metric_table){.values = NULL};
        if (!mesh_is_uniform_plane(&s->mesh)) {
            s->metric[a] = metric_table_new(&s->mesh, s->patch, a);
            fits &= s->metric[a].values != NULL;
        }
    }
    return fits;
}

void scheme_close(scheme *s) {
    free(s->workspace);
    s->workspace = NULL;
    for (axis a = AXIS_X; a < AXES; a++) {
        free(s->metric[a].values);
        s->metric[a].values = NULL;
    }
}

double scheme_rate(const scheme *s, speed_bounds bounds) {
    double rate[AXES];
    for (axis a = AXIS_X; a < AXES; a++)
        rate[a] = mesh_extends(&s->mesh, a) ? bounds.speed[a] / s->least_width[a] : 0;
    return even_sum_of_three(rate[AXIS_X], rate[AXIS_Y], rate[AXIS_Z]) + bounds.source_rate / 2;
}

speed_bounds speed_bounds_merge(speed_bounds a, speed_bounds b) {
    return (speed_bounds){.speed = {fmax(a.speed[AXIS_X], b.speed[AXIS_X]),
                                    fmax(a.speed[AXIS_Y], b.speed[AXIS_Y]),
                                    fmax(a.speed[AXIS_Z], b.speed[AXIS_Z])},
                          .source_rate = fmax(a.source_rate, b.source_rate),
                          .pace = fmax(a.pace, b.pace),
                          .inadmissible = fmax(a.inadmissible, b.inadmissible)};
}
