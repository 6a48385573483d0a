#include "scheme/scheme.h"

#include <stdlib.h>

const kernels *kernels_built(int index) {
    static const kernels *const built[] = {
#ifdef __x86_64__
        &kernels_avx512, &kernels_avx2,
#endif
        &kernels_baseline, &kernels_scalar, NULL};
    return index >= 0 && index < (int)(sizeof built / sizeof(const kernels *)) ? built[index]
                                                                               : NULL;
}

bool kernels_run_here(const kernels *k) {
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("popcnt");
    if (k == &kernels_avx512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
    if (k == &kernels_avx2)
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
    s->per_radius = NULL;
    s->workspace = zeroed(s->kernels->workspace_bytes(s->tracers));
    if (s->mesh.geometry == GEOMETRY_AXISYMMETRIC) {
        s->per_radius = zeroed((size_t)s->patch.cells[AXIS_X] * sizeof(double));
        if (!s->per_radius)
            return false;
        for (int i = 0; i < s->patch.cells[AXIS_X]; i++)
            s->per_radius[i] = 1 / mesh_centre(&s->mesh, AXIS_X, s->patch.first[AXIS_X] + i);
    }
    return s->workspace != NULL;
}

void scheme_close(scheme *s) {
    free(s->workspace);
    free(s->per_radius);
    s->workspace = NULL;
    s->per_radius = NULL;
}

double scheme_rate(const mesh *m, speed_bounds bounds) {
    double rate = 0;
    for (axis a = AXIS_X; a < AXES; a++)
        if (mesh_extends(m, a))
            rate += bounds.speed[a] / mesh_spacing(m, a);
    return rate + bounds.source_rate / 2;
}

speed_bounds speed_bounds_merge(speed_bounds a, speed_bounds b) {
    return (speed_bounds){
        .speed = {fmax(a.speed[AXIS_X], b.speed[AXIS_X]), fmax(a.speed[AXIS_Y], b.speed[AXIS_Y])},
        .source_rate = fmax(a.source_rate, b.source_rate),
        .inadmissible = fmax(a.inadmissible, b.inadmissible)};
}
