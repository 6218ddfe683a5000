/* The method is-gamma: Izanlo and Habibirad's (2009) proposal for the generalised exponential, which is the
 * part of the posterior that gamma priors and the failures seen make into two gamma laws. */
#include "bayes/sampling/importance.h"
#include "num/vector.h"

enum { SHAPE, RATE };

static double draw_gammas(const void *context, struct random *random, double *point, struct arena *arena)
{
    const struct posterior *posterior = context;
    const struct points *failures = &posterior->model->stratum->fail;
    const struct prior *prior = posterior->prior;
    const struct arena_mark mark = arena_mark(arena);
    double *log_cdf = arena_doubles(arena, padded(failures->count)), log_density = 0;
    double exposure = vector_dot(failures->t, failures->weight, failures->count);
    for (int c = RATE; c >= SHAPE; c--) {
        const double shape = prior[c].first + failures->total, standard = random_log_gamma(random, shape);
        point[c] = standard - log(prior[c].second + exposure);
        log_density += shape * standard - exp(standard);
        if (c == SHAPE)
            break;
        const double rate = exp(point[RATE]);
        for (size_t i = 0; i < padded(failures->count); i++)
            log_cdf[i] = -rate * failures->t[i];
        vector_log_one_minus_exp(log_cdf, log_cdf, failures->count);
        exposure = -vector_dot(log_cdf, failures->weight, failures->count);
    }
    arena_release(arena, mark);
    return log_density;
}

static struct draws draw(const struct inference *inference, const struct bayes_part *part)
{
    const struct posterior *posterior = &part->posterior;
    const double failures = posterior->model->stratum->fail.total;
    for (int c = SHAPE; c <= RATE; c++)
        if (posterior->prior[c].first + failures <= 0 || (failures == 0 && posterior->prior[c].second == 0))
            return (struct draws){.fault = "too few failures were seen for is-gamma's proposal to be a "
                                           "distribution; use proper priors, or another method"};
    return importance_draw(inference, part, draw_gammas, posterior);
}

static bool suits(const struct inference *inference, struct error *error)
{
    const struct model *model = inference->analysis->model;
    if (!refuse_regression(model->specification, "is-gamma", "is", error) ||
        !refuse_causes(
            model->specification, "method is-gamma",
            "it serves each alone only where no failure is masked and no quantity joins them; use is", error))
        return false;
    if (strcmp(model->law->name, "ge") != 0)
        return bad_usage(error, "method is-gamma is for the family ge alone; use is");
    if (model->strata > 1 || model_fixes(model, SHAPE) || model_fixes(model, RATE))
        return bad_usage(error,
                         "method is-gamma draws a shape and a rate for each group, so it cannot go with "
                         "--fix or --common; use is");
    for (size_t i = 0; i < inference->priors.count; i++)
        if (inference->priors.of[i].kind != PRIOR_GAMMA || inference->priors.of[i].second < 0)
            return bad_usage(
                error, "method is-gamma needs gamma priors whose rate is not negative, not '%.*s'; use is",
                SPAN_SHOWN(inference->priors.of[i].text));
    return true;
}

const struct bayes_method bayes_is_gamma = {"is-gamma", suits, draw, NULL};
