/* Whether a formula is a lifetime law, by looking at it over all the times that a double holds, and then more
 * closely where its lifetimes lie. It need not reach 1: some units may never fail. */
#include "law/member.h"

#include "law/compile.h"
#include "law/family.h"
#include "law/support.h"
#include "num/logspace.h"

enum { GRID = 128, MOST_ZOOMS = 4 };

/* Rounding in a formula that cancels, such as a sum of terms near 1. */
#define SLACK 1e-9

struct grid {
    size_t count;
    double x[GRID], cdf[GRID]; /* the CDF is NaN where the formula overflows or leaves 0 to 1 */
};

static void evaluate(const struct member *member, struct grid *grid)
{
    double t[GRID], log_cdf[GRID];
    for (size_t i = 0; i < grid->count; i++)
        t[i] = law_time(member->law, grid->x[i]);
    const struct points points = {.count = grid->count, .t = t, .x = grid->x};
    member_map(member, LOG_SURVIVAL, VALUE_ONLY, &points, grid->cdf);
    member_map(member, LOG_CDF, VALUE_ONLY, &points, log_cdf);
    for (size_t i = 0; i < grid->count; i++)
        grid->cdf[i] = isnan(grid->cdf[i]) ? exp(log_cdf[i]) : -expm1(grid->cdf[i]);
}

static void span_all_times(const struct member *member, size_t count, struct grid *grid)
{
    grid->count = count;
    for (size_t i = 0; i < count; i++) {
        const double reach = sinh((2.0 * (double)i / (GRID - 1) - 1) * 4.5) * 15.3; /* to +-689 */
        grid->x[i] = member->law->whole_line ? sinh(reach / 3) : reach; /* whose cube is still a double */
    }
    evaluate(member, grid);
}

/* Spreads the grid over the part of itself where the CDF moves. False if that is most of it. */
static bool narrow_to_lifetimes(const struct member *member, double margin, struct grid *grid)
{
    size_t first = 0, last = GRID - 1;
    while (first + 2 < GRID && !(grid->cdf[first + 1] > margin))
        first++;
    while (last > first + 1 && !(grid->cdf[last - 1] < 1 - margin))
        last--;
    if (last - first > GRID / 2)
        return false;
    const double from = grid->x[first], step = (grid->x[last] - from) / (GRID - 1);
    for (size_t i = 0; i < GRID; i++)
        grid->x[i] = from + (double)i * step;
    evaluate(member, grid);
    return true;
}

static const char *fault_of_course(const struct law *law, const struct grid *grid)
{
    double first = NAN, highest = 0;
    for (size_t i = 0; i < GRID; i++) {
        if (isnan(grid->cdf[i])) {
            /* Overflow far out in a tail is harmless. */
            if (isnan(first) ? i > GRID / 2 : highest < 1 - 1e-6 && fabs(grid->x[i]) < 100)
                return family_is_integrated(law->family)
                           ? "it is negative at some times, or swings too often to be integrated and must be "
                             "typed as a cumhaz:"
                           : "it leaves the range of a probability, 0 to 1";
            continue;
        }
        if (grid->cdf[i] < highest - SLACK)
            return "the probability of failure falls as time goes on";
        first = isnan(first) ? grid->cdf[i] : first;
        highest = larger(highest, grid->cdf[i]);
    }
    return highest > first ? NULL : "the probability of failure never rises";
}

static bool starts_from_zero(const struct grid *grid)
{
    size_t first = 0;
    while (first + 1 < grid->count && isnan(grid->cdf[first]))
        first++;
    if (first > 0)
        return !(grid->cdf[first] > (grid->x[first] < -100 ? 1e-3 : SLACK));
    /* A tiny shape leaves mass below the first time of the grid, but then the CDF is still moving there. */
    return grid->cdf[0] <= SLACK || !(fabs(grid->cdf[1] - grid->cdf[0]) <= SLACK * grid->cdf[0]);
}

static const char *fault_of_parts(const struct member *member)
{
    const char *fault = NULL;
    for (size_t p = 0; p < member->law->parts && !fault; p++) {
        const struct member part = member_part(member, p);
        fault = member_lacks_cause(member, p) ? NULL : member_fault(&part);
    }
    return fault;
}

double member_total(const struct member *member)
{
    double total = 1;
    if (member->law->total)
        program_run(member->law->total, member->coordinate, 1, 0, &total);
    return total;
}

const char *member_fault(const struct member *member)
{
    const struct law *law = member->law;
    if (!law->may_be_invalid)
        return NULL;
    if (law->parts > 0)
        return fault_of_parts(member);
    if (!(member_end(member, END_EARLY) < member_end(member, END_LATE)))
        return "its support ends before it starts";
    const double total = member_total(member);
    if (isnan(total))
        return "it is negative or undefined at some times, or cannot be integrated";
    if (!(fabs(total - 1) < TOTAL_SLACK))
        return "its density does not integrate to 1";
    if (span_starts(span_of(law->family->law), "pdf:")) /* the integral has looked at all of it */
        return NULL;
    struct grid grid;
    span_all_times(member, law->surely_rises ? 2 : GRID, &grid);
    const char *fault = law->surely_rises ? NULL : fault_of_course(law, &grid);
    if (!fault && !starts_from_zero(&grid))
        return "the probability of failure does not start from 0";
    for (int zoom = 0; !law->surely_rises && !fault && zoom < MOST_ZOOMS &&
                       narrow_to_lifetimes(member, zoom == 0 ? 1e-7 : 0.005, &grid);
         zoom++)
        fault = fault_of_course(law, &grid);
    return fault;
}

static struct member ordinary_member(const struct law *law)
{
    struct member member = {.law = law};
    for (size_t i = 0; i < law->parameters; i++)
        member.coordinate[i] = 0.3 + 0.1 * (double)i;
    law_order_ends(law, member.coordinate);
    return member;
}

static bool is_level(const struct member *member, double end, double step)
{
    return fabs(member_value(member, LOG_DENSITY, end + step) -
                member_value(member, LOG_DENSITY, end + 10 * step)) < 1e-4;
}

bool law_jumps_at_time(const struct law *law, enum end end, double time)
{
    const struct member member = ordinary_member(law);
    return is_level(&member, time, (end == END_LATE ? -1 : 1) * (time == 0 ? 1e-10 : 1e-14 * fabs(time)));
}

bool law_jumps_at(const struct law *law, size_t parameter)
{
    return law_jumps_at_time(law, law->parameter[parameter].edge == EDGE_LATEST ? END_LATE : END_EARLY,
                             law_time(law, ordinary_member(law).coordinate[parameter]));
}
