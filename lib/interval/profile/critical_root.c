/* Where a profile is cut, by the large-sample law of its signed root.
 *
 * The signed root is standard normal, unless the target moves with a threshold that the first failure
 * estimates. That estimate's error is exponential, and the likelihood falls in a straight line from it. The
 * target's error is then a normal plus an exponential (less another, for a contrast), and the likelihood
 * ratio lies between chi-square with 1 degree of freedom and with 2, which is the threshold's own. */
#include "interval/profile/profile.h"

#include "num/logspace.h"
#include "num/matrix.h"
#include "num/root.h"
#include "num/special.h"

struct error_law {
    double sd;           /* of the normal part */
    double above, below; /* the means of the exponential parts that raise and lower the estimate */
    const struct confidence *confidence;
    double sign; /* of the root at the limit that is sought */
};

static struct error_law error_law_of(const struct fit *fit, const struct target *target, struct arena *arena)
{
    const struct model *model = fit->model;
    const struct arena_mark mark = arena_mark(arena);
    double *gradient = arena_doubles(arena, model->size), *score = arena_doubles(arena, model->size);
    target_jet(target, model, fit->point, gradient, NULL);
    model_loglik(model, fit->point, score, NULL);
    struct error_law law = {.sd = sqrt(matrix_form(model->size, fit->covariance, gradient, gradient))};
    for (size_t s = 0; s < model->size; s++)
        if (fit->edge[s] &&
            (model_is_threshold(model, s) ? score[s] > 0 : model_is_last_time(model, s) && score[s] < 0))
            *(gradient[s] * score[s] > 0 ? &law.above : &law.below) += fabs(gradient[s] / score[s]);
    arena_release(arena, mark);
    return law;
}

/* The chance that the normal part is short of x, and an exponential of this mean takes it beyond. */
static double carried_past(double x, double sd, double mean)
{
    if (mean <= 1e-4 * sd)
        return mean > 0 ? mean / sd * exp(-square(x / sd) / 2) / sqrt(2 * M_PI) : 0;
    return exp(square(sd / mean) / 2 - x / mean + normal_log_cdf(x / sd - sd / mean));
}

/* The chance that the signed root is above a positive one, or below a negative one. */
static double chance_beyond(const struct error_law *law, double root)
{
    const double own = root > 0 ? law->above : law->below, other = root > 0 ? law->below : law->above,
                 sd = larger(law->sd, 1e-12 * (own + other));
    const double error =
        fabs(root) * own <= sd ? fabs(root) * sd : (square(root) * own + square(sd) / own) / 2;
    if (own == 0 && law->sd == 0)
        return 0;
    return exp(normal_log_cdf(-error / sd)) +
           (own * carried_past(error, sd, own) - other * carried_past(-error, sd, other)) / (own + other);
}

/* A two-sided interval has one cut, so that it is a likelihood region and holds the estimate. */
static double excess_chance(double size, void *context)
{
    const struct error_law *law = context;
    const double root = law->sign * size, beyond = chance_beyond(law, root);
    const double missed = law->confidence->side == SIDE_TWO ? beyond + chance_beyond(law, -root)
                          : size > 0                        ? beyond
                                                            : 1 - beyond;
    return missed - (1 - law->confidence->level);
}

double critical_root(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                     enum side limit, struct arena *arena)
{
    const double sign = limit == SIDE_LOWER ? 1 : -1;
    const struct model *model = fit->model;
    if (!law_has_edge(model->law, EDGE_EARLIEST) &&
        !((model->law->own_family || model->law->parts > 0) && law_has_edge(model->law, EDGE_LATEST)))
        return sign * confidence->z;
    struct error_law law = error_law_of(fit, target, arena);
    law.confidence = confidence;
    law.sign = sign;
    /* With one failure the cut would fall so fast that a later quantile had a lower limit. */
    law.sd = model->mass < 2 && confidence->side == SIDE_TWO ? 0 : law.sd;
    if (!(law.above + law.below > 0 && law.sd >= 0))
        return sign * confidence->z;
    return sign * root_between(excess_chance, &law, confidence->side == SIDE_TWO ? 1e-12 : -12, 12, 1e-14);
}
