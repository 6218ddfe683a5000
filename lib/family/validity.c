/* Whether a formula is a lifetime law, by looking at it over all the times that a double holds. */
#include "family/law.h"

enum { GRID = 128 };

/* Rounding in a formula that cancels, such as a sum of terms near 1. */
#define SLACK 1e-9

static void fill_grid(const struct law *law, double *t, double *x)
{
    for (int i = 0; i < GRID; i++) {
        const double reach = sinh((2.0 * i / (GRID - 1) - 1) * 4.5) * 15.3; /* to +-689 */
        x[i] = law->whole_line ? sinh(reach) : reach;
        t[i] = law_time(law, x[i]);
    }
}

/* The CDF as the user wrote it, which may lie outside 0 to 1. */
static double cdf_from(double log_survival, double log_cdf)
{
    return isnan(log_survival) ? exp(log_cdf) : -expm1(log_survival);
}

const char *law_fault(const struct law *law, const double *coordinate)
{
    if (!law->is_formula)
        return NULL;
    double t[GRID], x[GRID], log_survival[GRID], log_cdf[GRID];
    fill_grid(law, t, x);
    const struct points points = {.count = GRID, .t = t, .x = x};
    program_map(law->term[LOG_SURVIVAL][VALUE_ONLY], coordinate, &points, log_survival);
    program_map(law->term[LOG_CDF][VALUE_ONLY], coordinate, &points, log_cdf);
    double first = NAN, highest = 0;
    for (int i = 0; i < GRID; i++) {
        const double cdf = cdf_from(log_survival[i], log_cdf[i]);
        if (isnan(cdf)) {
            /* Overflow far out in a tail is harmless. */
            if (isnan(first) ? i > GRID / 2 : highest < 1 - 1e-6 && fabs(x[i]) < 100)
                return "it leaves the range of a probability, 0 to 1";
            continue;
        }
        if (cdf < highest - SLACK)
            return "the probability of failure falls as time goes on";
        first = isnan(first) ? cdf : first;
        highest = fmax(highest, cdf);
    }
    if (!(highest > first))
        return "the probability of failure never rises";
    /* A tiny shape leaves mass below the first time of the grid, but then the CDF is still moving there. */
    const bool settled = fabs(cdf_from(log_survival[1], log_cdf[1]) - first) <= SLACK * first;
    if (isnan(cdf_from(log_survival[0], log_cdf[0])) ? first > 1e-3 : first > SLACK && settled)
        return "the probability of failure does not start from 0";
    return NULL;
}
