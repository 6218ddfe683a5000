/* The method lindley: Lindley's (1980) expansion of a posterior mean about the MLE. Its terms add up to the
 * same in any parameters, since the score is 0 there, so they are worked out in the coordinates. */
#include "bayes/method.h"
#include "bayes/tails/tail_check.h"
#include "fit/maximum.h"
#include "num/logspace.h"
#include "num/matrix.h"
#include "num/vector.h"

#define DIFFERENCE_STEP 1e-4        /* in standard errors, or in units if those are smaller */
#define LARGEST_CORRECTION 0.500001 /* in standard errors; an exponential with 4 failures has just a half */

/* What the targets of one part share. */
struct expansion {
    struct fit fit;
    double *shift;   /* of the coordinates' mean from the MLE */
    bool is_allowed; /* the MLE, by the prior */
};

/* The sum of l_ijk sigma_ij, by differencing the exact Hessian along k. */
static double skew_along(const struct fit *fit, size_t k, struct arena *arena)
{
    const struct model *model = fit->model;
    const size_t size = model->size;
    const struct arena_mark mark = arena_mark(arena);
    const struct optimum at = optimum_new(size, arena);
    const double step = DIFFERENCE_STEP * smaller(model->unit[k], 10 * sqrt(fit->covariance[k * (size + 1)]));
    double change = 0;
    memcpy(at.point, fit->point, size * sizeof *at.point);
    for (int sign = -1; sign <= 1; sign += 2) {
        at.point[k] = fit->point[k] + sign * step;
        model_loglik(model, at.point, at.gradient, at.hessian);
        change += sign * vector_dot(at.hessian, fit->covariance, size * size);
    }
    arena_release(arena, mark);
    return change / (2 * step);
}

static bool is_interior(const struct fit *fit)
{
    const size_t size = fit->model->size;
    return fit->flag == FLAG_OK && !fit->separation &&
           (size == 0 || (!memchr(fit->edge, true, size) && !isnan(fit->covariance[0])));
}

static const struct expansion *part_expansion(struct bayes_part *part, struct arena *arena)
{
    if (part->expansion)
        return part->expansion;
    const size_t size = part->posterior.size;
    struct expansion *expansion = arena_zeroed(arena, 1, sizeof *expansion);
    const struct fit *fit = &expansion->fit;
    part->expansion = expansion;
    fit_maximum(&expansion->fit, part->posterior.model, NEWTON_EXACT, NULL, arena);
    if (!is_interior(fit))
        return expansion;
    double *pull = arena_doubles(arena, size);
    expansion->is_allowed = posterior_prior_gradient(&part->posterior, fit->point, pull);
    for (size_t k = 0; k < size; k++)
        pull[k] += skew_along(fit, k, arena) / 2;
    expansion->shift = arena_doubles(arena, size);
    for (size_t i = 0; i < size; i++)
        expansion->shift[i] = vector_dot(fit->covariance + i * size, pull, size);
    return expansion;
}

/* A variable at the MLE, and what the expansion adds to its mean and takes for its variance. */
struct lindley_moments {
    double value, shift, variance;
};

static struct lindley_moments moments_in(const struct expansion *expansion, struct target target,
                                         struct arena *arena)
{
    const struct fit *fit = &expansion->fit;
    const size_t size = fit->model->size;
    const struct arena_mark mark = arena_mark(arena);
    const struct optimum at = optimum_new(size, arena);
    const double value = target_jet(&target, fit->model, fit->point, at.gradient, at.hessian);
    const struct lindley_moments moments = {value,
                                            vector_dot(at.gradient, expansion->shift, size) +
                                                vector_dot(at.hessian, fit->covariance, size * size) / 2,
                                            matrix_form(size, fit->covariance, at.gradient, at.gradient)};
    arena_release(arena, mark);
    return moments;
}

static struct lindley_moments mapped(struct lindley_moments of, struct taylor map)
{
    return (struct lindley_moments){map.value, map.first * of.shift + map.second * of.variance / 2,
                                    square(map.first) * of.variance};
}

static struct lindley_moments moments_of_contrast(const struct expansion *const *expansion,
                                                  const struct target *target, struct arena *arena)
{
    const struct quantity *contrast = target->quantity;
    const struct quantity own = quantity_compared(contrast);
    const struct lindley_moments of[] = {moments_in(expansion[0], target_side(target, &own, 0, true), arena),
                                         moments_in(expansion[1], target_side(target, &own, 1, true), arena)};
    struct jet jet;
    contrast_jet(contrast, of[0].value, of[1].value, &jet);
    struct lindley_moments sum = {jet_value(&jet), 0, 0};
    for (size_t i = 0; i < 2; i++) {
        const struct lindley_moments part =
            mapped(of[i], (struct taylor){0, jet_first(&jet, i), jet_second(&jet, i, i)});
        sum.shift += part.shift;
        sum.variance += part.variance;
    }
    return sum;
}

static bool is_too_far(struct lindley_moments moments)
{
    return fabs(moments.shift) > LARGEST_CORRECTION * sqrt(moments.variance);
}

static struct result approximate(const struct observable *observable, struct lindley_moments coordinate,
                                 bool is_allowed)
{
    const struct moment_status status = quad_tails(observable, false).status;
    const struct loss *loss = &observable->inference->report.loss;
    const struct lindley_moments own = mapped(coordinate, range_taylor(observable->range, coordinate.value));
    const struct lindley_moments transform =
        mapped(coordinate, loss_taylor(loss, observable->range, coordinate.value));
    struct result result = result_empty(FLAG_OK, NULL);
    result.estimate =
        loss_estimate(loss, loss_argument(loss, observable->range, coordinate.value), transform.shift, 0);
    if (status.estimate != MOMENT_STABLE)
        moments_judge(status, loss, &result);
    if (!is_allowed)
        result_doubt(&result, FLAG_UNSTABLE, "the MLE lies where the prior has no mass; use quad");
    if (!(isfinite(result.estimate) && result.estimate >= observable->range->low &&
          result.estimate <= observable->range->high))
        result_doubt(&result, FLAG_UNSTABLE, "Lindley's approximation left the quantity's range; use quad");
    const bool has_underflowed = !(own.variance > 0) && coordinate.variance != 0;
    if (has_underflowed || is_too_far(own) || is_too_far(transform))
        result_doubt(&result, FLAG_UNSTABLE,
                     "Lindley's correction to the MLE is over half its standard error, which is too far for "
                     "it; use quad");
    return result;
}

static struct result estimate(const struct observable *observable)
{
    const struct target *target = observable->target;
    struct arena *arena = observable->inference->arena;
    const struct expansion *own[2];
    for (size_t k = 0; k < 2; k++) {
        own[k] = part_expansion(observable->part[k], arena);
        if (!is_interior(&own[k]->fit))
            return result_empty(
                FLAG_NO_MLE,
                own[k]->fit.flag == FLAG_OK
                    ? "the MLE is on the edge of a range, where Lindley's approximation fails; use quad"
                    : "Lindley's approximation needs an MLE, and censor-mle finds none; use quad");
    }
    struct result missing;
    if (!observable_exists(observable, &missing))
        return missing;
    const struct lindley_moments moments =
        observable->parts == 2 ? moments_of_contrast(own, target, arena) : moments_in(own[0], *target, arena);
    struct result result = approximate(observable, moments, own[0]->is_allowed && own[1]->is_allowed);
    for (size_t k = 0; k < 2; k++)
        if (own[k]->fit.model->law->parts > 0 && observable->part[k]->posterior.second_mode)
            result_doubt(&result, FLAG_UNSTABLE,
                         "the posterior has several peaks, and Lindley's approximation sees one; use mcmc");
    return result;
}

static bool suits(const struct inference *inference, struct error *error)
{
    return inference->report.loss.kind != LOSS_ABSOLUTE ||
           bad_usage(error,
                     "method lindley approximates means, so it has no median for --loss absolute; use quad");
}

const struct bayes_method bayes_lindley = {"lindley", suits, NULL, estimate};
