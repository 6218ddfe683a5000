/* The mean where the parts' own do not give it: the integral of the survival function. A part's threshold
 * makes a corner in that, and a narrow part a step, so it is taken in pieces between the quantiles of them
 * all. */
#include "law/combined/combined.h"

#include "num/logspace.h"
#include "num/quadrature.h"

#include <stdlib.h>

#define LATEST_TIME 1e150 /* derivatives may hold its square */

static const double of_whole[] = {1e-17, 1e-8, 1e-4, 0.01, 0.1, 0.5, 1.5, 4, 10, 20, 40, 80, 160, 320},
                    of_part[] = {1e-80, 1e-4, 0.05, 0.7, 4, 30};

enum { FEWEST_NODES = 48, MOST_BREAKS = COUNT_OF(of_whole) + MAX_PARAMETERS * COUNT_OF(of_part) };

struct breaks {
    size_t count;
    double t[MOST_BREAKS], first, last;
};

static double time_at(const struct member *member, double cumhaz)
{
    return law_time(member->law, member_place(member, cumhaz));
}

/* They end where the times pass what is safe, or a formula's tail is lost in rounding. */
static void add_own_breaks(const struct member *member, struct breaks *breaks)
{
    for (size_t i = 0; i < COUNT_OF(of_whole) && breaks->last < LATEST_TIME; i++) {
        const double t = time_at(member, of_whole[i]);
        if (of_whole[i] > 20 && t < LATEST_TIME &&
            !(fabs(member_value(member, LOG_SURVIVAL, t) + of_whole[i]) < 1e-3))
            break;
        if (t > (member->law->whole_line ? -LATEST_TIME : 0))
            breaks->t[breaks->count++] = breaks->last = smaller(t, LATEST_TIME);
    }
    breaks->first = breaks->t[0];
}

static void add_breaks_of_parts(const struct member *member, double stretch, double onset,
                                struct breaks *breaks)
{
    const struct law *law = member->law;
    for (size_t i = 0; law->parts == 0 && i < COUNT_OF(of_part); i++) {
        const double t = onset + stretch * time_at(member, of_part[i]);
        if (t > breaks->first && t < breaks->last)
            breaks->t[breaks->count++] = t;
    }
    stretch *= law->time == NO_PARAMETER ? 1 : exp(member->coordinate[law->time]);
    onset += law->combiner == COMBINE_SHIFT ? stretch * member->coordinate[law_own_parameter(law)] : 0;
    for (size_t p = 0; p < law->parts; p++) {
        const struct member part = member_part(member, p);
        if (!member_lacks_cause(member, p))
            add_breaks_of_parts(&part, stretch, onset, breaks);
    }
}

static int rising(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* In ln t, or on the whole line in asinh((t - from) / reach), so that a heavy tail is an exponential. */
static void add_piece(const struct member *member, double from, double to, double reach, enum order order,
                      struct jet *sum)
{
    const bool whole_line = member->law->whole_line;
    const double width = whole_line ? asinh((to - from) / reach) : log(to) - log(from);
    const size_t nodes = FEWEST_NODES + (size_t)clamp(width, 0, 400);
    for (size_t i = 0; i < nodes; i++) {
        const struct unit_node node = tanh_sinh_node(i, nodes);
        const double y = width * node.from_start, x = whole_line ? from + reach * sinh(y) : log(from) + y;
        struct jet survival;
        member_jet(member, LOG_SURVIVAL, x, order, &survival);
        if (!(jet_value(&survival) > -INFINITY))
            continue;
        jet_exp(&survival);
        jet_add(sum, node.weight * width * (whole_line ? reach * cosh(y) : exp(x)), &survival);
    }
}

/* Past the last break the survival function goes on as a power of time. False if that has no integral. */
static bool add_far_tail(const struct member *member, double t, enum order order, struct jet *sum)
{
    struct jet tail, power;
    member_jet(member, LOG_SURVIVAL, law_axis(member->law, t), order, &tail);
    if (!(t > 0 && jet_value(&tail) > -INFINITY))
        return true;
    member_jet(member, LOG_HAZARD, law_axis(member->law, t), order, &power);
    power.part[0] += log(t);
    jet_exp(&power);
    if (jet_value(&power) < 1 + 1e-12)
        return false;
    power.part[0] -= 1;
    jet_log(&power);
    jet_add(&tail, -1, &power);
    jet_exp(&tail);
    if (jet_value(&tail) > 0)
        jet_add(sum, t, &tail);
    return true;
}

void combined_mean_integral(const struct member *member, enum order order, struct jet *place)
{
    struct breaks breaks = {.last = -INFINITY};
    add_own_breaks(member, &breaks);
    add_breaks_of_parts(member, 1, 0, &breaks);
    qsort(breaks.t, breaks.count, sizeof *breaks.t, rising);
    jet_constant(place, law_variables(member->law, order), 0);
    for (const double *t = breaks.t; t + 1 < breaks.t + breaks.count; t++)
        if ((t[1] - t[0]) * exp(member_value(member, LOG_SURVIVAL, t[0])) > 1e-18 * jet_value(place))
            add_piece(member, t[0], t[1], t[0] > breaks.first ? t[0] - breaks.first : t[1] - t[0], order,
                      place);
    place->part[0] += breaks.count ? breaks.first : NAN;
    if (!add_far_tail(member, breaks.last, order, place))
        jet_constant(place, place->variables, INFINITY);
    else if (!member->law->whole_line)
        jet_log(place);
}
