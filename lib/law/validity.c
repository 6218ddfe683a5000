/* Whether a formula is a lifetime law, by looking at it over all the times that a double holds, and then more
 * closely where its lifetimes lie. It need not reach 1: some units may never fail. */
#include "law/law.h"

#include "num/logspace.h"

enum { GRID = 128, MOST_ZOOMS = 4 };

/* Rounding in a formula that cancels, such as a sum of terms near 1. */
#define SLACK 1e-9

struct view {
    size_t count;
    double x[GRID], cdf[GRID]; /* the CDF is NaN where the formula overflows or leaves 0 to 1 */
};

static void look(const struct law *law, const double *coordinate, struct view *view)
{
    double t[GRID], log_cdf[GRID];
    for (size_t i = 0; i < view->count; i++)
        t[i] = law_time(law, view->x[i]);
    const struct points points = {.count = view->count, .t = t, .x = view->x};
    program_map(law->term[LOG_SURVIVAL][VALUE_ONLY], coordinate, &points, view->cdf);
    program_map(law->term[LOG_CDF][VALUE_ONLY], coordinate, &points, log_cdf);
    for (size_t i = 0; i < view->count; i++)
        view->cdf[i] = isnan(view->cdf[i]) ? exp(log_cdf[i]) : -expm1(view->cdf[i]);
}

static void look_widely(const struct law *law, const double *coordinate, size_t count, struct view *view)
{
    view->count = count;
    for (size_t i = 0; i < count; i++) {
        const double reach = sinh((2.0 * (double)i / (GRID - 1) - 1) * 4.5) * 15.3; /* to +-689 */
        view->x[i] = law->whole_line ? sinh(reach / 3) : reach; /* whose cube is still a double */
    }
    look(law, coordinate, view);
}

/* Spreads the grid over the part of itself where the CDF moves. False if that is most of it. */
static bool look_closer(const struct law *law, const double *coordinate, double margin, struct view *view)
{
    size_t first = 0, last = GRID - 1;
    while (first + 2 < GRID && !(view->cdf[first + 1] > margin))
        first++;
    while (last > first + 1 && !(view->cdf[last - 1] < 1 - margin))
        last--;
    if (last - first > GRID / 2)
        return false;
    const double from = view->x[first], step = (view->x[last] - from) / (GRID - 1);
    for (size_t i = 0; i < GRID; i++)
        view->x[i] = from + (double)i * step;
    look(law, coordinate, view);
    return true;
}

static const char *fault_of_course(const struct view *view)
{
    double first = NAN, highest = 0;
    for (size_t i = 0; i < GRID; i++) {
        if (isnan(view->cdf[i])) {
            /* Overflow far out in a tail is harmless. */
            if (isnan(first) ? i > GRID / 2 : highest < 1 - 1e-6 && fabs(view->x[i]) < 100)
                return "it leaves the range of a probability, 0 to 1";
            continue;
        }
        if (view->cdf[i] < highest - SLACK)
            return "the probability of failure falls as time goes on";
        first = isnan(first) ? view->cdf[i] : first;
        highest = larger(highest, view->cdf[i]);
    }
    return highest > first ? NULL : "the probability of failure never rises";
}

static bool starts_from_zero(const struct view *view)
{
    size_t first = 0;
    while (first + 1 < view->count && isnan(view->cdf[first]))
        first++;
    if (first > 0)
        return !(view->cdf[first] > (view->x[first] < -100 ? 1e-3 : SLACK));
    /* A tiny shape leaves mass below the first time of the grid, but then the CDF is still moving there. */
    return view->cdf[0] <= SLACK || !(fabs(view->cdf[1] - view->cdf[0]) <= SLACK * view->cdf[0]);
}

const char *law_fault(const struct law *law, const double *coordinate)
{
    if (!law->is_formula)
        return NULL;
    struct view view;
    look_widely(law, coordinate, law->surely_rises ? 2 : GRID, &view);
    const char *fault = law->surely_rises ? NULL : fault_of_course(&view);
    if (!fault && !starts_from_zero(&view))
        return "the probability of failure does not start from 0";
    for (int zoom = 0; !law->surely_rises && !fault && zoom < MOST_ZOOMS &&
                       look_closer(law, coordinate, zoom == 0 ? 1e-7 : 0.005, &view);
         zoom++)
        fault = fault_of_course(&view);
    return fault;
}
