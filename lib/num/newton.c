#include "num/newton.h"

#include "num/logspace.h"
#include "num/matrix.h"

#include <string.h>

enum { MOST_STEPS = 600, LEVEL_STEPS = 8, ESCAPED_STEPS = 3, FEW_COORDINATES = 8 };

#define FIRST_RADIUS 2.0
#define NEAR 1e-3 /* a Newton step this short, in units, is in the quadratic zone */

struct climb {
    const struct objective *objective;
    size_t size; /* of the free coordinates */
    size_t *free;
    double *slope, *curvature, *factor, *step; /* over the free coordinates, in units */
    struct optimum trial, second;
    int clear_steps; /* since one landed where there is no value */
};

struct step {
    bool is_newton;
    double length, gain; /* the longest change in units, and the rise that the quadratic predicts */
};

struct optimum optimum_new(size_t size, struct arena *arena)
{
    double *block = arena_doubles(arena, size * (size + 2));
    return (struct optimum){ASCENT_STUCK, false, -INFINITY, block, block + size, block + 2 * size};
}

void optimum_copy(size_t size, struct optimum *to, const struct optimum *from)
{
    to->ascent = from->ascent;
    to->value = from->value;
    to->is_hemmed_in = from->is_hemmed_in;
    memcpy(to->point, from->point, size * (size + 2) * sizeof *to->point);
}

static bool evaluate(const struct climb *climb, struct optimum *at)
{
    const struct objective *objective = climb->objective;
    at->value = objective->evaluate(objective->context, at->point, at->gradient, at->hessian);
    double sum = at->value;
    for (size_t i = 0; i < climb->size; i++)
        sum += at->gradient[climb->free[i]] + at->hessian[climb->free[i] * (objective->size + 1)];
    if (!isfinite(sum))
        at->value = -INFINITY;
    return isfinite(sum);
}

static void load_quadratic(struct climb *climb, const struct optimum *at)
{
    const double *unit = climb->objective->unit;
    for (size_t i = 0; i < climb->size; i++) {
        const size_t row = climb->free[i];
        climb->slope[i] = at->gradient[row] * unit[row];
        for (size_t j = 0; j < climb->size; j++) {
            const size_t column = climb->free[j];
            climb->curvature[i * climb->size + j] =
                -at->hessian[row * climb->objective->size + column] * unit[row] * unit[column];
        }
    }
}

/* The step under this ridge. Its length is infinite where the quadratic has no top. */
static struct step step_with_ridge(struct climb *climb, double ridge)
{
    if (!matrix_factor(climb->size, climb->curvature, ridge, climb->factor))
        return (struct step){.length = INFINITY};
    struct step step = {.is_newton = ridge == 0};
    for (size_t i = 0; i < climb->size; i++)
        climb->step[i] = climb->slope[i];
    matrix_solve(climb->size, climb->factor, climb->step);
    for (size_t i = 0; i < climb->size; i++) {
        step.length = larger(step.length, fabs(climb->step[i]));
        step.gain += climb->step[i] * (climb->slope[i] + ridge * climb->step[i]) / 2;
    }
    if (!isfinite(step.gain))
        step.length = INFINITY;
    return step;
}

/* Newton's step if it is within the radius, else Levenberg and Marquardt's for about that length. */
static struct step choose_step(struct climb *climb, const struct optimum *at, double radius)
{
    load_quadratic(climb, at);
    struct step step = step_with_ridge(climb, 0);
    if (step.length <= radius)
        return step;
    double high = 1e-300;
    for (size_t i = 0; i < climb->size; i++)
        high += fabs(climb->slope[i]) / radius;
    for (size_t i = 0; i < climb->size * climb->size; i++)
        high += fabs(climb->curvature[i]);
    double low = high * 1e-24;
    for (int i = 0; i < 12; i++) {
        const double ridge = sqrt(low) * sqrt(high);
        step = step_with_ridge(climb, ridge);
        if (step.length <= radius && step.length >= radius / 2)
            return step;
        *(step.length > radius ? &low : &high) = ridge;
    }
    return step_with_ridge(climb, high);
}

static void move(const struct climb *climb, const struct optimum *from, struct optimum *to)
{
    for (size_t i = 0; i < climb->objective->size; i++)
        to->point[i] = from->point[i];
    for (size_t i = 0; i < climb->size; i++)
        to->point[climb->free[i]] += climb->step[i] * climb->objective->unit[climb->free[i]];
}

/* A step along a curved valley lands on its wall. Short steps from there often regain the floor. */
static void regain_valley(struct climb *climb, double wanted, double radius)
{
    for (int i = 0; i < 2 && climb->trial.value < wanted; i++) {
        const struct step step = choose_step(climb, &climb->trial, radius / 2);
        if (!isfinite(step.length) || climb->trial.value + 3 * step.gain < wanted)
            return;
        move(climb, &climb->trial, &climb->second);
        if (!evaluate(climb, &climb->second) || climb->second.value <= climb->trial.value)
            return;
        optimum_copy(climb->objective->size, &climb->trial, &climb->second);
    }
}

/* Whether the curvature is, in every direction, more than rounding error and more than the slope that is
 * left would give to a level ridge that bends. Spoils the curvature and its factor. */
static bool is_distinct_peak(const struct climb *climb)
{
    for (size_t i = 0; i < climb->size; i++) {
        double *diagonal = &climb->curvature[i * (climb->size + 1)];
        *diagonal -= 1e-11 + 1e-13 * *diagonal + 10 * fabs(climb->slope[i]);
    }
    return matrix_factor(climb->size, climb->curvature, 0, climb->factor);
}

static struct climb climb_new(const struct objective *objective, const bool *held, struct arena *arena)
{
    const size_t size = objective->size;
    struct climb climb = {.objective = objective,
                          .free = arena_take(arena, size, sizeof *climb.free),
                          .clear_steps = LEVEL_STEPS};
    /* Many coordinates are those of many groups, with the shared ones first. Taken last, they leave the
     * factor as sparse as the Hessian. */
    for (size_t k = 0; k < size; k++) {
        const size_t i = size > FEW_COORDINATES ? size - 1 - k : k;
        if (!held || !held[i])
            climb.free[climb.size++] = i;
    }
    climb.slope = arena_doubles(arena, 2 * size * (size + 1));
    climb.step = climb.slope + size;
    climb.curvature = climb.step + size;
    climb.factor = climb.curvature + size * size;
    climb.trial = optimum_new(size, arena);
    climb.second = optimum_new(size, arena);
    return climb;
}

/* Ends the climb if it may, with a last step taken on trust: the value follows from the quadratic. */
static bool settle(const struct climb *climb, struct step step, bool has_stalled, struct optimum *at)
{
    const bool distinct = is_distinct_peak(climb);
    if (!distinct && !has_stalled)
        return false;
    move(climb, at, at);
    at->value += step.gain;
    at->ascent = distinct ? ASCENT_PEAK : ASCENT_LEVEL;
    return true;
}

static void trace(const struct newton_options *options, const struct optimum *at)
{
    if (options->tracer)
        options->tracer->visit(options->tracer->listener, at->point, at->value);
}

/* Whether the step just taken led further out of range. A start out there may still lead back. */
static bool is_escaping(const struct climb *climb, const struct optimum *at)
{
    const struct objective *objective = climb->objective;
    if (!objective->in_range || objective->in_range(objective->context, at->point))
        return false;
    double outwards = 0;
    for (size_t i = 0; i < climb->size; i++)
        outwards += climb->step[i] * at->point[climb->free[i]] / objective->unit[climb->free[i]];
    return outwards >= 0;
}

static enum ascent ascend(struct climb *climb, const struct newton_options *options, struct optimum *at)
{
    const struct objective *objective = climb->objective;
    double radius = FIRST_RADIUS, last_near = INFINITY;
    int level = 0, escaped = 0;
    for (int i = 0; i < MOST_STEPS; i++) {
        const struct step step = choose_step(climb, at, radius);
        if (!isfinite(step.length))
            break;
        const double noise = 1e-13 * (fabs(at->value) + objective->mass);
        const double distance = larger(step.length, sqrt(2 * fabs(step.gain) / objective->mass));
        const bool near = step.is_newton && distance < NEAR;
        /* Steps that stop shrinking so near the top are made of rounding error. */
        const bool stalled =
            distance < 1e-13 || last_near < 1e-8 || (distance > 0.7 * last_near && step.gain < 1e3 * noise);
        if (near && (stalled || distance <= options->tolerance) && settle(climb, step, stalled, at))
            return at->ascent;

        move(climb, at, &climb->trial);
        const bool negligible = step.gain < 100 * noise;
        const bool has_value = evaluate(climb, &climb->trial);
        climb->clear_steps = has_value ? climb->clear_steps + 1 : 0;
        if (has_value && !negligible && !near)
            regain_valley(climb, at->value + step.gain / 4, step.length);
        const double rise = climb->trial.value - at->value;
        const bool trusted = near && step.gain < 1e4 * noise;
        if (negligible && !near && ++level > LEVEL_STEPS && step.length < 1e3 * radius)
            return ASCENT_LEVEL;
        if (rise > 0 || (trusted && rise > -1e5 * noise) || (negligible && rise > -noise)) {
            optimum_copy(objective->size, at, &climb->trial);
            trace(options, at);
            last_near = near ? distance : INFINITY;
            level = negligible ? level : 0;
            if (!negligible && !near && rise < step.gain / 4)
                radius = step.length / 2;
            else if (rise > step.gain / 2)
                radius = larger(radius, 2.5 * step.length);
            escaped = is_escaping(climb, at) ? escaped + 1 : 0;
            if (escaped > ESCAPED_STEPS)
                return ASCENT_ESCAPED;
        } else {
            radius = step.length / 4;
            if (radius < 1e-15)
                break;
        }
    }
    return ASCENT_STUCK;
}

void newton_climb(const struct objective *objective, const struct newton_options *options,
                  struct optimum *optimum, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct climb climb = climb_new(objective, options->held, arena);
    enum ascent ascent = ASCENT_STUCK;
    if (evaluate(&climb, optimum)) {
        trace(options, optimum);
        ascent = ascend(&climb, options, optimum);
        if (objective->in_range && !objective->in_range(objective->context, optimum->point))
            ascent = ASCENT_ESCAPED;
    }
    optimum->ascent = ascent;
    optimum->is_hemmed_in = ascent != ASCENT_PEAK && climb.clear_steps < LEVEL_STEPS;
    arena_release(arena, mark);
}
