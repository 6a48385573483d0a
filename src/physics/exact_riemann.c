/* Each side is worked out along its own outward normal, so that both waves run forwards. */
#include "physics/exact_riemann.h"

#include "physics/find_root.h"
#include "physics/isentrope.h"
#include "physics/jump.h"

static const unit_vector LEFTWARDS = {.x = -1, .y = 0};
static const unit_vector RIGHTWARDS = {.x = 1, .y = 0};

typedef struct {
    eos gas;
    planar_state left, right;
    /* ln(p / p of that side) at the geometric mean of the two pressures, for the left side. */
    double offset;
} riemann_problem;

static planar_state behind_wave(eos gas, planar_state outer, double log_ratio) {
    return log_ratio > 0 ? shock_by_pressure(gas, outer, log_ratio).behind
                         : isentrope_by_pressure(gas, outer, log_ratio);
}

/* The rapidity at which the two star states part. It rises with their common pressure, whose
 * logarithm is measured from the geometric mean of the outer pressures. */
static double parting(double log_pressure, const void *context) {
    const riemann_problem *problem = context;
    return behind_wave(problem->gas, problem->left, log_pressure + problem->offset).rapidity +
           behind_wave(problem->gas, problem->right, log_pressure - problem->offset).rapidity;
}

/* -INFINITY if the sides part even at zero pressure. */
static double star_log_pressure(const riemann_problem *problem) {
    double low = -fabs(problem->offset);
    if (parting(low, problem) <= 0)
        return find_root_above(parting, problem, low, 8);
    if (parting(-INFINITY, problem) >= 0)
        return -INFINITY;
    do
        low = 2 * low - 1;
    while (parting(low, problem) > 0);
    return find_root(parting, problem, low, -fabs(problem->offset));
}

static void trace_wave(eos gas, primitive outer, unit_vector normal, double log_ratio,
                       riemann_wave *wave) {
    const planar_state start = primitive_to_planar(gas, outer, normal);
    const planar_state star = behind_wave(gas, start, log_ratio);
    *wave = (riemann_wave){.outer = outer, .star = planar_to_primitive(gas, star, normal)};
    if (log_ratio > 0) {
        wave->head = normal.x * tanh(shock_by_pressure(gas, start, log_ratio).rapidity);
        wave->tail = wave->head;
        return;
    }
    wave->head = normal.x * tanh(sound_wave_rapidity(gas, start));
    wave->tail = normal.x * tanh(sound_wave_rapidity(gas, star));
    const double cooling = log(star.theta / start.theta) / FAN_INTERVALS;
    wave->fan[0] = start;
    for (int k = 0; k < FAN_INTERVALS; k++)
        wave->fan[k + 1] = isentrope_by_temperature(gas, wave->fan[k], cooling);
}

static double normal_velocity(primitive w) {
    return w.ux / lorentz_factor(w);
}

void exact_riemann_solve(eos gas, primitive left, primitive right, riemann_solution *solution) {
    const riemann_problem problem = {.gas = gas,
                                     .left = primitive_to_planar(gas, left, LEFTWARDS),
                                     .right = primitive_to_planar(gas, right, RIGHTWARDS),
                                     .offset = log(sqrt(right.p) / sqrt(left.p))};
    const double log_pressure = star_log_pressure(&problem);
    solution->gas = gas;
    solution->vacuum = isinf(log_pressure);
    trace_wave(gas, left, LEFTWARDS, log_pressure + problem.offset, &solution->left);
    trace_wave(gas, right, RIGHTWARDS, log_pressure - problem.offset, &solution->right);
    primitive *left_star = &solution->left.star;
    primitive *right_star = &solution->right.star;
    solution->contact = (normal_velocity(*left_star) + normal_velocity(*right_star)) / 2;
    if (solution->vacuum)
        left_star->rho = left_star->p = right_star->rho = right_star->p = 0;
}

typedef struct {
    eos gas;
    planar_state start;
    double rapidity;
} ray;

static double ray_excess(double log_theta, const void *context) {
    const ray *r = context;
    return sound_wave_rapidity(r->gas, isentrope_by_temperature(r->gas, r->start, log_theta)) -
           r->rapidity;
}

/* The state of a fan whose sound waves have the given rapidity. */
static planar_state inside_fan(eos gas, const planar_state *fan, double rapidity) {
    int faster = 0;
    int slower = FAN_INTERVALS;
    while (slower - faster > 1) {
        const int middle = (faster + slower) / 2;
        if (sound_wave_rapidity(gas, fan[middle]) > rapidity)
            faster = middle;
        else
            slower = middle;
    }
    const ray r = {.gas = gas, .start = fan[faster], .rapidity = rapidity};
    const double cooling = log(fan[slower].theta / fan[faster].theta);
    return isentrope_by_temperature(gas, r.start, find_root(ray_excess, &r, cooling, 0));
}

primitive exact_riemann_state(const riemann_solution *solution, double speed) {
    const bool on_left = speed < solution->contact;
    const riemann_wave *wave = on_left ? &solution->left : &solution->right;
    const unit_vector normal = on_left ? LEFTWARDS : RIGHTWARDS;
    const double outwards = normal.x * speed;
    if (!(outwards < normal.x * wave->head))
        return wave->outer;
    if (outwards > normal.x * wave->tail) {
        const planar_state inside = inside_fan(solution->gas, wave->fan, atanh(outwards));
        return planar_to_primitive(solution->gas, inside, normal);
    }
    if (solution->vacuum && fabs(speed) < 1)
        return (primitive){.ux = sinh(atanh(speed))};
    return wave->star;
}
