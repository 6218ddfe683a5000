#include "bayes/quadrature/posterior_integral.h"

#include "num/logspace.h"

static double log_density(const void *posterior, const double *point)
{
    return posterior_log_density(posterior, point);
}

struct joint_density posterior_joint(const struct posterior *posterior)
{
    unsigned kinks = 0;
    for (size_t c = 0; c < posterior->size && posterior->has_kinks; c++)
        kinks |= (unsigned)(parameter_side(model_parameter(posterior->model, c)) != 0) << c;
    return (struct joint_density){posterior->size,   log_density,      posterior,         posterior->mode,
                                  posterior->spread, posterior->noise, posterior->points, kinks};
}

struct marginal integral_marginal(const struct posterior_integral *integral, size_t coefficient, double sign,
                                  enum effort effort, const struct loss *loss, struct arena *arena)
{
    const struct posterior *posterior = integral->posterior;
    struct nested_integral nested = nested_new(&integral->joint, coefficient, effort);
    const struct quantity_map map = {posterior->support[coefficient], sign,
                                     *model_range(posterior->model, coefficient)};
    struct marginal marginal = marginal_fit(&nested, map, loss, arena);
    /* No parameter's density has a true edge. */
    marginal.spline.error += marginal.spline.lost[0] + marginal.spline.lost[1];
    return marginal;
}

static bool misses_second_mode(const struct posterior_integral *integral, size_t coefficient)
{
    const double *second_mode = integral->posterior->second_mode;
    const struct log_spline *spline = &integral->marginal[coefficient].spline;
    return second_mode && spline->pieces > 0 &&
           (second_mode[coefficient] < spline->knot[0] ||
            second_mode[coefficient] > spline->knot[spline->pieces]);
}

static void fit_marginals(struct posterior_integral *integral, enum effort effort,
                          const struct inference *inference)
{
    integral->error = 0;
    for (size_t c = 0; c < integral->joint.size; c++) {
        const struct marginal *marginal = &integral->marginal[c];
        integral->marginal[c] =
            integral_marginal(integral, c, 1, effort, &inference->report.loss, inference->arena);
        integral->log_mass = c == 0 ? marginal->spline.log_mass : integral->log_mass;
        integral->error =
            larger(integral->error,
                   misses_second_mode(integral, c) ? 1 : marginal_error(marginal, integral->log_mass));
    }
}

const struct posterior_integral *part_integral(struct bayes_part *part, const struct inference *inference)
{
    if (part->integral)
        return part->integral;
    const struct posterior *posterior = &part->posterior;
    struct posterior_integral *integral = arena_take(inference->arena, 1, sizeof *integral);
    *integral = (struct posterior_integral){.posterior = posterior, .joint = posterior_joint(posterior)};
    if (posterior->size == 0)
        integral->log_mass = posterior_log_density(posterior, posterior->mode);
    fit_marginals(integral, EFFORT_USUAL, inference);
    if (integral->error > ERROR_AIMED_AT && integral->error < 1) {
        struct posterior_integral careful = *integral;
        fit_marginals(&careful, EFFORT_CAREFUL, inference);
        *integral = careful.error < integral->error ? careful : *integral;
    }
    integral->error += posterior->noise;
    return part->integral = integral;
}
