#include "climb.h"

#include "num/logspace.h"
#include "num/matrix.h"
#include "num/vector.h"

#include <string.h>

enum { MOST_STEPS = 100, SQUARE = MOST_CLIMBED * MOST_CLIMBED };

/* The slope and curvature at a point, in units, along the directions that are left free. */
struct terrain {
    double slope[MOST_CLIMBED], curvature[SQUARE];
    size_t solved;                /* the coefficient that follows the others, or NO_COEFFICIENT */
    double follows[MOST_CLIMBED]; /* by so much for each */
};

static bool is_held(const struct climb *climb, size_t c)
{
    return climb->held && climb->held[c];
}

static size_t steepest(const struct climb *climb, const double *gradient)
{
    size_t best = 0;
    double most = 0;
    for (size_t c = 0; c < climb->model->size; c++) {
        const double size = is_held(climb, c) ? 0 : fabs(gradient[c]) * climb->model->unit[c];
        best = size > most ? c : best;
        most = larger(most, size);
    }
    return best;
}

/* Brings the target to its value, and returns the log-likelihood there. */
static double settle(const struct climb *climb, double *point)
{
    const struct model *model = climb->model;
    for (int round = 0; climb->target; round++) {
        double gradient[MOST_CLIMBED];
        const double miss = target_jet(climb->target, model, point, gradient, NULL) - climb->coordinate;
        const size_t c = steepest(climb, gradient);
        const double step = miss / gradient[c], most = (round + 1) * (round + 1) * model->unit[c];
        if (round == 30 || !isfinite(step))
            return -INFINITY;
        point[c] -= clamp(step, -most, most);
        if (fabs(step) < 1e-7 * model->unit[c] && fabs(miss) < 1e-5 * (1 + fabs(climb->coordinate)))
            break;
    }
    /* A profile reports only its target, so the rest may pass what a double holds. */
    const double loglik =
        climb->target || model_in_range(model, point) ? model_loglik(model, point, NULL, NULL) : NAN;
    return isfinite(loglik) ? loglik : -INFINITY;
}

static void survey(const struct climb *climb, const double *point, struct terrain *terrain)
{
    const struct model *model = climb->model;
    const size_t size = model->size;
    const double *unit = model->unit;
    double gradient[MOST_CLIMBED], hessian[SQUARE], first[MOST_CLIMBED] = {0}, second[SQUARE];
    model_loglik(model, point, gradient, hessian);
    if (climb->target)
        target_jet(climb->target, model, point, first, second);
    const size_t k = steepest(climb, first);
    for (size_t i = 0; !climb->target && i < size; i++) /* on an edge these may have no value */
        for (size_t j = 0; is_held(climb, i) && j < size; j++)
            gradient[i] = hessian[i * size + j] = hessian[j * size + i] = 0;
    double *follows = terrain->follows;
    for (size_t i = 0; climb->target && i < size * size; i++)
        hessian[i] -= gradient[k] / first[k] * second[i];
    for (size_t i = 0; i < size; i++)
        follows[i] = climb->target && !is_held(climb, i) ? -first[i] / first[k] : 0;
    terrain->solved = climb->target ? k : NO_COEFFICIENT;
    for (size_t i = 0; i < size; i++) {
        const bool stays = is_held(climb, i) || i == terrain->solved;
        terrain->slope[i] = stays ? 0 : unit[i] * (gradient[i] + follows[i] * gradient[k]);
        for (size_t j = 0; j < size; j++)
            terrain->curvature[i * size + j] =
                stays || is_held(climb, j) || j == terrain->solved
                    ? i == j
                    : -unit[i] * unit[j] *
                          (hessian[i * size + j] + follows[i] * hessian[k * size + j] +
                           follows[j] * (hessian[i * size + k] + follows[i] * hessian[k * size + k]));
    }
}

/* Sets a damped step, in units. False unless that damping makes the terrain concave. */
static bool step_with(size_t size, const struct terrain *terrain, double damping, double *step)
{
    double factor[SQUARE];
    if (!matrix_factor(size, terrain->curvature, damping, factor))
        return false;
    matrix_solve(size, factor, memcpy(step, terrain->slope, size * sizeof *step));
    return true;
}

static void move(const struct climb *climb, const struct terrain *terrain, const double *step, double *point)
{
    for (size_t i = 0; i < climb->model->size; i++) {
        point[i] += step[i] * climb->model->unit[i];
        if (climb->target)
            point[terrain->solved] += terrain->follows[i] * step[i] * climb->model->unit[i];
    }
}

struct summit climb_from(const struct climb *climb, const double *start)
{
    const size_t size = climb->model->size;
    struct summit here = {0};
    here.loglik = settle(climb, memcpy(here.point, start, size * sizeof *start));
    double damping = 1;
    for (int steps = 0; steps < MOST_STEPS && here.loglik > -INFINITY; steps++) {
        struct terrain terrain;
        struct summit next = {.loglik = -INFINITY};
        survey(climb, here.point, &terrain);
        for (int tries = 0; !(next.loglik > here.loglik); tries++) {
            double step[MOST_CLIMBED];
            damping = tries ? damping * (2 << tries / 2) : larger(damping / 5, 1e-14);
            if (tries == 40)
                return here;
            if (!step_with(size, &terrain, damping, step))
                continue;
            if (!(vector_dot(step, terrain.slope, size) > 1e-12))
                return here;
            next = here;
            move(climb, &terrain, step, next.point);
            next.loglik = settle(climb, next.point);
        }
        here = next;
    }
    return here;
}

/* Moves the target to its value in the direction that costs least, by the curvature at the point. */
static void lead(const struct climb *climb, double *point)
{
    const struct model *model = climb->model;
    struct terrain terrain;
    survey(&(struct climb){model, .held = climb->held}, point, &terrain);
    const double miss = climb->coordinate - target_jet(climb->target, model, point, terrain.slope, NULL);
    for (size_t c = 0; c < model->size; c++)
        terrain.slope[c] *= is_held(climb, c) ? 0 : model->unit[c];
    double step[MOST_CLIMBED];
    for (int power = -8; power < 8; power++)
        if (step_with(model->size, &terrain, pow(10, power), step)) {
            const double length = miss / vector_dot(step, terrain.slope, model->size);
            for (size_t c = 0; c < model->size; c++)
                point[c] += length * step[c] * model->unit[c];
            return;
        }
}

struct summit climb_by_stages(const struct climb *climb, const double *start, size_t stages)
{
    const double from = target_at(climb->target, climb->model, start);
    struct climb stage = *climb;
    struct summit here = {0};
    memcpy(here.point, start, climb->model->size * sizeof *start);
    for (size_t left = stages; left-- > 0;) {
        stage.coordinate = climb->coordinate + (from - climb->coordinate) * (double)left / (double)stages;
        const struct summit plain = climb_from(&stage, here.point);
        lead(&stage, here.point);
        here = climb_from(&stage, here.point);
        here = here.loglik > plain.loglik ? here : plain;
    }
    return here;
}

struct summit climb_from_around(const struct climb *climb, const double *point, size_t others,
                                struct random *random)
{
    struct summit best = climb_from(climb, point);
    for (size_t i = 0; i < others; i++) {
        double start[MOST_CLIMBED];
        for (size_t c = 0; c < climb->model->size; c++)
            start[c] = point[c] + (is_held(climb, c) ? 0 : random_normal(random) * climb->model->unit[c]);
        const struct summit found = climb_from(climb, start);
        best = found.loglik > best.loglik ? found : best;
    }
    return best;
}

/* Over the least that is asked for, this gives the most: a sharper peak may be made by rounding. */
#define SHARPEST 1e13

bool climb_is_at_peak(const struct climb *climb, const double *point, double least_curvature)
{
    const size_t size = climb->model->size;
    double here[MOST_CLIMBED], step[MOST_CLIMBED];
    memcpy(here, point, size * sizeof *point);
    for (int steps = 0, short_steps = 0; steps < 10; steps++) {
        struct terrain terrain;
        survey(climb, here, &terrain);
        struct terrain flatter = terrain;
        for (size_t c = 0; c < size; c++)
            flatter.curvature[c * (size + 1)] *= 1 - 1e-3 * least_curvature;
        if (vector_max(terrain.curvature, size * size) > SHARPEST / least_curvature ||
            !step_with(size, &flatter, -least_curvature, step) || !step_with(size, &terrain, 0, step))
            return false;
        move(climb, &terrain, step, here);
        if (vector_dot(step, step, size) < 1e-6 && vector_dot(step, terrain.slope, size) < 1e-10 &&
            ++short_steps == 2)
            return true;
    }
    return false;
}
