#include "predict/predict_time.h"

#include "num/logspace.h"

/* A wait at one time, as the curve is traced. */
struct moment {
    const struct wait *wait;
    double place;
    const struct mixture *mixture;
    const struct awaited *awaited;
    struct posterior narrowed; /* with fences that keep a threshold before the time */
    struct fence fence[MOST_NESTED];
};

static double log_rise_by(const void *context, const struct member *member)
{
    const struct moment *moment = context;
    return wait_log_rise(moment->wait, member, moment->place);
}

double when_typical(const struct awaited *awaited, const double *point)
{
    const struct member member = posterior_at(awaited->posterior, point, awaited->row);
    return wait_place(awaited->wait, &member, awaited->wait->log_rise);
}

struct variation when_blur(const struct awaited *awaited)
{
    const struct moment moment = {awaited->wait, .place = when_typical(awaited, awaited->posterior->mode)};
    struct variation blur = posterior_variation(awaited->posterior, awaited->row, log_rise_by, &moment);
    blur.spread /= awaited->wait->spread;
    return blur;
}

static double joint_log_density(const void *context, const double *point)
{
    const struct moment *moment = context;
    const struct member member = posterior_at(&moment->narrowed, point, moment->awaited->row);
    const double given = wait_log_density(moment->wait, &member, moment->place);
    return given > -INFINITY ? given + posterior_log_density(&moment->narrowed, point) : given;
}

static double mixed_log_density(const void *context, const double *point)
{
    (void)point;
    const struct moment *moment = context;
    double top = -INFINITY, sum = 0;
    for (size_t i = 0; i < moment->mixture->count; i++) {
        const struct member member = mixture_member(moment->mixture, i);
        const double own = wait_log_density(moment->wait, &member, moment->place);
        if (own > top) {
            sum *= exp(top - own);
            top = own;
        }
        sum += own > -INFINITY ? moment->mixture->weight[i] * exp(own - top) : 0;
    }
    return top + log(sum);
}

static void move_to(void *context, double place)
{
    struct moment *moment = context;
    moment->place = place;
    if (!moment->awaited)
        return;
    const struct posterior *posterior = moment->awaited->posterior;
    const size_t coefficient =
        model_coefficient(posterior->model, moment->awaited->row, moment->wait->law->threshold);
    if (coefficient != NO_COEFFICIENT)
        moment->fence[coefficient].high =
            smaller(posterior->fence[coefficient].high, range_value(&moment->wait->range, place));
}

static struct marginal trace(struct moment *moment, const struct space *space, const struct member *typical,
                             double blur, enum effort effort, const struct loss *loss, struct arena *arena)
{
    const struct wait *wait = moment->wait;
    const double centre = wait_place(wait, typical, wait->log_rise);
    const double spread = centre - wait_place(wait, typical, wait->log_rise - wait->spread);
    struct nest nest = nest_of(space, space->size, space->size, effort);
    return marginal_trace(
        &(struct marginal_plan){&nest, move_to, moment, gauge_of(wait->range), centre,
                                spread > 0 && spread < INFINITY ? spread * hypot(1, blur) : 1, loss},
        arena);
}

struct marginal when_by_integral(const struct awaited *awaited, const struct integral *integral,
                                 const struct loss *loss, double *error, struct arena *arena)
{
    const struct posterior *posterior = awaited->posterior;
    struct moment moment = {awaited->wait, .awaited = awaited, .narrowed = *posterior};
    memcpy(moment.fence, posterior->fence, posterior->size * sizeof *moment.fence);
    moment.narrowed.fence = moment.fence;
    struct space space = integral->space;
    space.log_density = joint_log_density;
    space.context = &moment;
    space.cost += 100;
    const struct member typical = posterior_at(posterior, posterior->mode, awaited->row);
    const double blur = when_blur(awaited).spread;
    struct marginal marginal = trace(&moment, &space, &typical, blur, EFFORT_USUAL, loss, arena);
    *error = marginal_error(&marginal, integral->log_mass);
    if (*error > ERROR_AIMED_AT && *error < 0.01 && integral->error < ERROR_ALLOWED) {
        const struct marginal careful = trace(&moment, &space, &typical, blur, EFFORT_CAREFUL, loss, arena);
        const double own = marginal_error(&careful, integral->log_mass);
        marginal = own < *error ? careful : marginal;
        *error = smaller(*error, own);
    }
    *error = larger(*error, integral->error);
    return marginal;
}

struct marginal when_by_mixture(const struct wait *wait, const struct mixture *mixture,
                                const struct member *typical, const struct loss *loss, double *error,
                                struct arena *arena)
{
    struct moment moment = {wait, .mixture = mixture};
    const struct space space = {.log_density = mixed_log_density, .context = &moment, .noise = 1e-12};
    const struct marginal marginal = trace(&moment, &space, typical, 0, EFFORT_USUAL, loss, arena);
    *error = marginal_error(&marginal, 0) + mixture->error;
    return marginal;
}
