#include "bayes/quadrature/posterior_integral.h"

#include "num/logspace.h"

static double log_density(const void *posterior, const double *point)
{
    return posterior_log_density(posterior, point);
}

struct space posterior_space(const struct posterior *posterior)
{
    unsigned kinks = 0;
    for (size_t slot = 0; slot < posterior->size && posterior->has_kinks; slot++)
        kinks |= (unsigned)(problem_parameter(posterior->problem, slot)->kind == PARAMETER_EARLIEST) << slot;
    return (struct space){posterior->size,   log_density,      posterior,         posterior->mode,
                          posterior->spread, posterior->noise, posterior->points, kinks};
}

struct slot_mover {
    double *place;
    double sign;
};

static void move_slot(void *context, double x)
{
    const struct slot_mover *mover = context;
    *mover->place = mover->sign * x;
}

static struct marginal trace_slot(const struct integral *integral, size_t slot, double sign,
                                  enum effort effort, const struct loss *loss, struct arena *arena)
{
    const struct posterior *posterior = integral->posterior;
    struct nest nest = nest_of(&integral->space, slot, posterior->size, effort);
    struct slot_mover mover = {&nest.point[slot], sign};
    const struct gauge gauge = {posterior->fence[slot], sign, *problem_range(posterior->problem, slot)};
    struct marginal marginal =
        marginal_trace(&(struct marginal_plan){&nest, move_slot, &mover, gauge, sign * posterior->mode[slot],
                                               posterior->spread[slot], loss},
                       arena);
    marginal.curve.error +=
        marginal.curve.lost[0] + marginal.curve.lost[1]; /* no parameter's density has a true edge */
    return marginal;
}

static bool misses_rival(const struct integral *integral, size_t slot)
{
    const double *rival = integral->posterior->rival;
    const struct curve *curve = &integral->marginal[slot].curve;
    return rival && curve->cells > 0 &&
           (rival[slot] < curve->cell[0].x || rival[slot] > curve->cell[curve->cells].x);
}

static void trace_slots(struct integral *integral, enum effort effort, const struct loss *loss,
                        struct arena *arena)
{
    integral->error = 0;
    for (size_t slot = 0; slot < integral->space.size; slot++) {
        const struct marginal *marginal = &integral->marginal[slot];
        integral->marginal[slot] = trace_slot(integral, slot, 1, effort, loss, arena);
        integral->log_mass = slot == 0 ? marginal->curve.log_mass : integral->log_mass;
        integral->error = larger(
            integral->error, misses_rival(integral, slot) ? 1 : marginal_error(marginal, integral->log_mass));
    }
}

void integral_init(struct integral *integral, const struct posterior *posterior, const struct loss *loss,
                   struct arena *arena)
{
    *integral = (struct integral){.posterior = posterior, .space = posterior_space(posterior)};
    if (posterior->size == 0)
        integral->log_mass = posterior_log_density(posterior, posterior->mode);
    trace_slots(integral, EFFORT_USUAL, loss, arena);
    if (integral->error > ERROR_AIMED_AT && integral->error < 1) {
        struct integral careful = *integral;
        trace_slots(&careful, EFFORT_CAREFUL, loss, arena);
        *integral = careful.error < integral->error ? careful : *integral;
    }
    integral->error += posterior->noise;
}

struct marginal integral_reciprocal(const struct integral *integral, size_t slot, const struct loss *loss,
                                    struct arena *arena)
{
    return trace_slot(integral, slot, -1, EFFORT_CAREFUL, loss, arena);
}
