#include "bayes/quadrature/posterior_integral.h"

#include "num/logspace.h"

static double log_density(const void *posterior, const double *point)
{
    return posterior_log_density(posterior, point);
}

struct space posterior_space(const struct posterior *posterior)
{
    unsigned kinks = 0;
    for (size_t coefficient = 0; coefficient < posterior->size && posterior->has_kinks; coefficient++)
        kinks |= (unsigned)model_is_threshold(posterior->model, coefficient) << coefficient;
    return (struct space){posterior->size,   log_density,      posterior,         posterior->mode,
                          posterior->spread, posterior->noise, posterior->points, kinks};
}

struct marginal integral_marginal(const struct integral *integral, size_t coefficient, double sign,
                                  enum effort effort, const struct loss *loss, struct arena *arena)
{
    const struct posterior *posterior = integral->posterior;
    struct nest nest = nest_of(&integral->space, coefficient, effort);
    const struct gauge gauge = {posterior->fence[coefficient], sign,
                                *model_range(posterior->model, coefficient)};
    struct marginal marginal = marginal_trace(&nest, gauge, loss, arena);
    /* No parameter's density has a true edge. */
    marginal.curve.error += marginal.curve.lost[0] + marginal.curve.lost[1];
    return marginal;
}

static bool misses_rival(const struct integral *integral, size_t coefficient)
{
    const double *rival = integral->posterior->rival;
    const struct curve *curve = &integral->marginal[coefficient].curve;
    return rival && curve->cells > 0 &&
           (rival[coefficient] < curve->cell[0].x || rival[coefficient] > curve->cell[curve->cells].x);
}

static void trace_coefficients(struct integral *integral, enum effort effort, const struct inquiry *inquiry)
{
    integral->error = 0;
    for (size_t coefficient = 0; coefficient < integral->space.size; coefficient++) {
        const struct marginal *marginal = &integral->marginal[coefficient];
        integral->marginal[coefficient] =
            integral_marginal(integral, coefficient, 1, effort, &inquiry->report.loss, inquiry->arena);
        integral->log_mass = coefficient == 0 ? marginal->curve.log_mass : integral->log_mass;
        integral->error =
            larger(integral->error,
                   misses_rival(integral, coefficient) ? 1 : marginal_error(marginal, integral->log_mass));
    }
}

const struct integral *part_integral(struct bayes_part *part, const struct inquiry *inquiry)
{
    if (part->integral)
        return part->integral;
    const struct posterior *posterior = &part->posterior;
    struct integral *integral = arena_take(inquiry->arena, 1, sizeof *integral);
    *integral = (struct integral){.posterior = posterior, .space = posterior_space(posterior)};
    if (posterior->size == 0)
        integral->log_mass = posterior_log_density(posterior, posterior->mode);
    trace_coefficients(integral, EFFORT_USUAL, inquiry);
    if (integral->error > ERROR_AIMED_AT && integral->error < 1) {
        struct integral careful = *integral;
        trace_coefficients(&careful, EFFORT_CAREFUL, inquiry);
        *integral = careful.error < integral->error ? careful : *integral;
    }
    integral->error += posterior->noise;
    return part->integral = integral;
}
