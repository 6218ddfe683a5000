/* Best linear unbiased estimates. The spacings between seen ranks are independent, with mean
 * scale * sum(1/g), plus the location for the first, and variance scale^2 * sum(1/g^2). */
#include "fit/estimators/estimator.h"

#include "fit/estimators/exponential_ranks.h"
#include "num/logspace.h"
#include "num/matrix.h"

/* Weighted least squares, in the parameters themselves. */
struct equations {
    size_t size;
    double *matrix, *right;
};

struct spacing_moments {
    double mean, variance;
};

/* For a scale of 1. With no load the rates are whole numbers, and the sum over the large ones is an integral
 * with Euler and Maclaurin's correction. */
static struct spacing_moments moments_of(const struct history *history, const struct spacing *spacing)
{
    const double early = history->load ? 0 : larger(0, spacing->missed - 1000);
    const double high = spacing->on_test + 0.5, low = high - early,
                 squares = -early * (high + low) / square(high * low);
    struct spacing_moments sum = {log1p(early / low) + squares / 24,
                                  early / high / low +
                                      (1 / (high * square(high)) - 1 / (low * square(low))) / 12};
    for (size_t i = (size_t)early; i <= (size_t)spacing->missed; i++) {
        sum.mean += 1 / spacing_rate(history, spacing, (double)i);
        sum.variance += 1 / square(spacing_rate(history, spacing, (double)i));
    }
    return sum;
}

static void add_spacing(const struct equations *equations, const struct exponential_coefficients *at,
                        const struct history *history, const struct spacing *spacing)
{
    const struct spacing_moments moments = moments_of(history, spacing);
    const double mean = moments.mean, variance = moments.variance;
    const bool is_first = spacing == history->spacing;
    const double length =
        spacing->to - (is_first ? at->known_location : spacing->from) - at->known_scale * mean;
    const size_t coefficient[] = {is_first ? at->location : NO_COEFFICIENT, at->scale};
    const double factor[] = {1, mean};
    for (int i = 0; i < 2; i++) {
        if (coefficient[i] == NO_COEFFICIENT)
            continue;
        equations->right[coefficient[i]] += factor[i] * length / variance;
        for (int j = 0; j < 2; j++)
            if (coefficient[j] != NO_COEFFICIENT)
                equations->matrix[coefficient[i] * equations->size + coefficient[j]] +=
                    factor[i] * factor[j] / variance;
    }
    if (at->scale != NO_COEFFICIENT) /* each tied failure is a spacing of no length */
        equations->matrix[at->scale * (equations->size + 1)] += spacing->seen - 1;
}

static void solve(const struct equations *equations, struct fit *fit, struct arena *arena)
{
    const size_t size = equations->size;
    const struct exponential_coefficients at = exponential_coefficients(fit->model, 0);
    double *factor = arena_doubles(arena, size * size);
    if (!matrix_factor(size, equations->matrix, 0, factor) ||
        matrix_independence(size, equations->matrix, factor) < 1e-12) {
        fit_refuse(fit, FLAG_NO_MLE, "too few failures were seen to separate the location from the scale");
        return;
    }
    matrix_solve(size, factor, equations->right);
    memcpy(fit->point, equations->right, size * sizeof(double));
    const double scale = at.scale == NO_COEFFICIENT ? at.known_scale : fit->point[at.scale];
    if (!(scale > 0)) {
        fit_refuse(fit, FLAG_NO_MLE, "the linear estimate of the scale is not positive");
        return;
    }
    fit_invert(fit, 1, equations->matrix, arena);
    for (size_t i = 0; i < size; i++) /* times scale^2, and on to the scale's logarithm */
        for (size_t j = 0; j < size; j++)
            fit->covariance[i * size + j] *= (i == at.scale ? 1 : scale) * (j == at.scale ? 1 : scale);
    if (at.scale != NO_COEFFICIENT)
        fit->point[at.scale] = log(scale);
    fit->loglik = model_loglik(fit->model, fit->point, NULL, NULL);
}

static bool estimate(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error)
{
    struct histories histories;
    if (!ranked_histories("blue", analysis->sample, &histories, arena, error))
        return false;
    size_t next = 0;
    for (size_t part = 0; part < analysis->parts; part++) {
        const struct model *model = &analysis->model[part];
        if (exponential_coefficients(model, 0).scale !=
            exponential_coefficients(model, model->strata - 1).scale)
            return bad_usage(
                error,
                "method blue needs one scale for groups that share a parameter; add scale to --common");
        const struct equations equations = {model->size,
                                            arena_zeroed(arena, model->size * model->size, sizeof(double)),
                                            arena_zeroed(arena, model->size, sizeof(double))};
        for (; next < histories.count && histories.group[next] < model->first_row + model->strata; next++) {
            const struct history *history = &histories.of[next];
            const struct exponential_coefficients at =
                exponential_coefficients(model, histories.group[next] - model->first_row);
            for (size_t i = 0; i < history->spacings; i++)
                add_spacing(&equations, &at, history, &history->spacing[i]);
        }
        fit_init(&fits[part], model, arena);
        solve(&equations, &fits[part], arena);
    }
    return true;
}

const struct estimator estimator_blue = {"blue", estimate, NULL, require_linear_cumhaz, false};
