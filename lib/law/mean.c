/* The mean, where a family has no formula for it, is the integral of Q(h) exp(-h) over h > 0. It is
 * taken by the trapezoid rule in s, where h = exp(s - exp(-s)) (Mori 1985). */
#include "law/member.h"

#include "law/combined/combined.h"
#include "law/family.h"
#include "law/support.h"
#include "num/logspace.h"

enum { BATCH = 64, MOST_HALVINGS = 7 };

#define FARTHEST_PLACE 680.0
#define FIRST_S (-3.75)
#define USUAL_STEP 0.1875 /* a batch of these reaches h = 3000 */
#define WIDE_STEP 0.375   /* and of these, 4e8 */

/* A heavy tail has some of its mean beyond the doubles. There it is carried on as a power of time. */
struct far_tail {
    double x, cumhaz; /* where that begins; infinite if the tail has died by then */
    struct jet log_density, power;
};

struct mean_integral {
    const struct member *member;
    struct far_tail far;
    struct jet sum; /* of the integrand over `exp(shift)`, for a step of 1 */
    double size;    /* the same, of its absolute value */
    double shift;
    double last; /* the latest term */
};

static struct far_tail far_tail_from(const struct member *member, double x, enum order order)
{
    struct far_tail far = {.x = x, .cumhaz = -member_value(member, LOG_SURVIVAL, exp(x))};
    member_jet(member, LOG_DENSITY, x, order, &far.log_density);
    member_jet(member, LOG_HAZARD, x, order, &far.power);
    far.power.part[0] += x;
    jet_exp(&far.power);
    return far;
}

/* Whether the survival function is a difference from 1 that rounding ends near 1e-16, as with atan. */
static bool loses_its_tail(const struct member *member)
{
    const double cumhaz = 45, x = member_place(member, cumhaz);
    return !(fabs(member_value(member, LOG_SURVIVAL, exp(x)) + cumhaz) < 1e-3);
}

static struct far_tail far_tail_of(const struct member *member, enum order order)
{
    const struct law *law = member->law;
    if (law_has_last_time(law))
        return (struct far_tail){.cumhaz = INFINITY};
    const double last_sure = law->may_lose_digits && !law->whole_line && loses_its_tail(member)
                                 ? member_place(member, 20)
                                 : INFINITY;
    if (last_sure < FARTHEST_PLACE) {
        struct far_tail far = far_tail_from(member, last_sure, order);
        if (jet_value(&far.power) < 1 + 1e-5) /* it has too few digits to be told from 1 */
            far.power.part[0] = smaller(jet_value(&far.power), 1);
        return far;
    }
    for (int halvings = 0; halvings < 3 && !law->whole_line; halvings++) { /* the formula may overflow */
        const struct far_tail far = far_tail_from(member, ldexp(FARTHEST_PLACE, -halvings), order);
        if (isfinite(far.cumhaz + jet_value(&far.power)))
            return far.cumhaz < 2 * far.x ? far : (struct far_tail){.cumhaz = INFINITY};
    }
    return (struct far_tail){.cumhaz = INFINITY};
}

/* The density over its value here: 1, with the derivatives that the mean needs. */
static void density_ratio(const struct mean_integral *integral, double x, bool is_far, struct jet *ratio)
{
    if (is_far) {
        *ratio = integral->far.log_density;
        jet_add(ratio, integral->far.x - x, &integral->far.power);
    } else {
        member_jet(integral->member, LOG_DENSITY, x, WITH_DERIVATIVES, ratio);
    }
    if (!isfinite(jet_value(ratio)))
        jet_constant(ratio, ratio->variables, 0);
    jet_chain(ratio, (struct taylor){1, 1, 1});
}

/* The density's derivatives miss the mass at an end that moves, so the quantile is differentiated. */
static void add_quantile(struct mean_integral *integral, double cumhaz, bool is_far, double x,
                         double log_weight)
{
    const struct far_tail *far = &integral->far;
    struct jet place;
    member_place_jet_at(integral->member, is_far ? far->x : x, WITH_DERIVATIVES, &place);
    if (is_far) {
        struct jet beyond = far->power;
        const double inverse = 1 / jet_value(&beyond);
        jet_chain(&beyond, (struct taylor){inverse, -square(inverse), 2 * inverse * square(inverse)});
        jet_add(&place, cumhaz - far->cumhaz, &beyond);
    }
    place.part[0] = x;
    if (!integral->member->law->whole_line) {
        place.part[0] += log_weight - integral->shift;
        jet_exp(&place);
    }
    for (size_t i = 1; i < jet_parts(place.variables); i++) /* it may have rounded to an end */
        place.part[i] = isfinite(place.part[i]) ? place.part[i] : 0;
    jet_add(&integral->sum, integral->member->law->whole_line ? exp(log_weight) : 1, &place);
}

/* Far out, a formula that is a difference gives only rounding error, and its quantiles may lie anywhere. */
static bool is_lost_in_rounding(const struct member *member, double cumhaz, double place)
{
    const struct law *law = member->law;
    if (!law->may_lose_digits || !law->whole_line || law_has_last_time(law) ||
        (cumhaz > 1e-12 && cumhaz < 27))
        return false;
    const double log_tail = cumhaz < 1 ? log(cumhaz) : -cumhaz;
    return !(fabs(member_value(member, cumhaz < 1 ? LOG_CDF : LOG_SURVIVAL, place) - log_tail) < 1);
}

static void add_batch(double first, double step, struct mean_integral *integral)
{
    const struct far_tail *far = &integral->far;
    double x[BATCH], cumhaz[BATCH], log_weight[BATCH];
    for (int i = 0; i < BATCH; i++) {
        const double s = first + step * i, decay = exp(-s), log_cumhaz = s - decay;
        cumhaz[i] = exp(log_cumhaz);
        x[i] = smaller(cumhaz[i], far->cumhaz);
        log_weight[i] = log_cumhaz - cumhaz[i] + log1p(decay);
    }
    member_places(integral->member, x, BATCH);
    for (int i = 0; i < BATCH; i++) {
        const bool is_far = cumhaz[i] > far->cumhaz;
        const double place = is_far ? far->x + (cumhaz[i] - far->cumhaz) / jet_value(&far->power) : x[i];
        if (!(place < INFINITY)) {
            integral->last = is_far ? INFINITY : integral->last;
            return;
        }
        if (is_lost_in_rounding(integral->member, cumhaz[i], place)) {
            if (integral->last < 1e-5 * integral->size) /* the tail had all but died */
                integral->last = 0;
            continue;
        }
        const double term = integral->member->law->whole_line ? place * exp(log_weight[i])
                                                              : exp(place + log_weight[i] - integral->shift);
        struct jet ratio;
        jet_constant(&ratio, integral->sum.variables, 1);
        const bool needs_derivatives = ratio.variables && fabs(term) > 1e-25 * integral->size;
        if (needs_derivatives && integral->member->law->family->support) {
            add_quantile(integral, cumhaz[i], is_far, place, log_weight[i]);
        } else {
            if (needs_derivatives)
                density_ratio(integral, place, is_far, &ratio);
            jet_add(&integral->sum, term, &ratio);
        }
        integral->size += integral->last = fabs(term);
    }
}

/* On the whole line: an infinity for a tail that falls no faster than 1 / t, NaN if both do, and else 0. */
static double pull_of_tails(const struct member *member)
{
    const double near = 1e-8, far = 1e-10, median = member_place(member, M_LN2), most = 0.999 * near / far;
    const double lower = (member_place(member, far) - median) / (member_place(member, near) - median);
    const double upper =
        (member_place(member, -log(far)) - median) / (member_place(member, -log(near)) - median);
    return (lower < most ? 0 : -INFINITY) + (upper < most ? 0 : INFINITY);
}

void member_mean_jet(const struct member *member, enum order order, struct jet *place)
{
    const struct law *law = member->law;
    place->variables = law_variables(law, order);
    if (law->mean[order]) {
        program_run(law->mean[order], member->coordinate, 1, 0, place->part);
        return;
    }
    if (law->parts > 0) {
        combined_mean_jet(member, member_mean_jet, order, place);
        return;
    }
    const double pull = law->whole_line ? pull_of_tails(member) : 0;
    if (pull != 0) {
        jet_constant(place, place->variables, pull);
        return;
    }
    struct mean_integral integral = {member, far_tail_of(member, order),
                                     .shift = law->whole_line ? 0 : member_place(member, 1)};
    jet_constant(&integral.sum, place->variables, 0);
    double step = integral.far.cumhaz < INFINITY ? WIDE_STEP : USUAL_STEP;
    add_batch(FIRST_S, step, &integral);
    if (!(integral.last < 1e-9 * integral.size && integral.size < INFINITY)) {
        jet_constant(place, place->variables, INFINITY);
        return;
    }
    for (int level = 0; level < MOST_HALVINGS; level++) {
        const double coarse = jet_value(&integral.sum);
        for (int batch = 0; batch < 1 << level; batch++)
            add_batch(FIRST_S + step * (0.5 + BATCH * batch), step, &integral);
        step /= 2;
        if (fabs(jet_value(&integral.sum) - 2 * coarse) < 1e-8 * integral.size)
            break;
    }
    jet_constant(place, place->variables, 0);
    jet_add(place, step, &integral.sum);
    if (!law->whole_line) {
        jet_log(place);
        place->part[0] += integral.shift;
    }
}
