/* The map is low + width * (softplus(a) - softplus(-b)), with a and b the distances inside the two limits. */
#include "bayes/support_map.h"

#include "num/logspace.h"

#define UNTOUCHED 37 /* this many widths inside, the map moves nothing */

static double log_narrowness(const struct support_map *support)
{
    return log_one_minus_exp((support->low - support->high) / support->width);
}

double support_squeeze(const struct support_map *support, double x)
{
    if (isinf(x))
        return x < 0 ? support->low : support->high;
    const double above = (x - support->low) / support->width, below = (support->high - x) / support->width;
    const double near = smaller(above, below), far = larger(above, below);
    if (near > UNTOUCHED)
        return x;
    const double gap =
        support->width * log_one_plus_exp(near + log_narrowness(support) - log_one_plus_exp(-far));
    return above < below ? support->low + gap : support->high - gap;
}

struct taylor support_log_slope(const struct support_map *support, double x)
{
    if (!support_is_bounded(support))
        return (struct taylor){0, 0, 0};
    const double above = (x - support->low) / support->width, below = (support->high - x) / support->width;
    const double from_low = log_one_plus_exp(-above), from_high = log_one_plus_exp(-below);
    const double p = -expm1(-from_low), q = -expm1(-from_high);
    return (struct taylor){log_narrowness(support) - from_low - from_high, (p - q) / support->width,
                           -(p * (1 - p) + q * (1 - q)) / square(support->width)};
}
