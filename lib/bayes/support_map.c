/* The map is low + width * (softplus(a) - softplus(-b)), with a and b the distances inside the two limits. */
#include "bayes/support_map.h"

#include "num/logspace.h"

#define UNTOUCHED 37 /* this many widths inside, the map moves nothing */

static double log_narrowness(const struct fence *fence)
{
    return log_one_minus_exp((fence->low - fence->high) / fence->width);
}

double fence_squeeze(const struct fence *fence, double x)
{
    if (isinf(x))
        return x < 0 ? fence->low : fence->high;
    const double above = (x - fence->low) / fence->width, below = (fence->high - x) / fence->width;
    const double near = smaller(above, below), far = larger(above, below);
    if (near > UNTOUCHED)
        return x;
    const double gap = fence->width * log_one_plus_exp(near + log_narrowness(fence) - log_one_plus_exp(-far));
    return above < below ? fence->low + gap : fence->high - gap;
}

struct taylor fence_log_slope(const struct fence *fence, double x)
{
    if (!fence_exists(fence))
        return (struct taylor){0, 0, 0};
    const double above = (x - fence->low) / fence->width, below = (fence->high - x) / fence->width;
    const double from_low = log_one_plus_exp(-above), from_high = log_one_plus_exp(-below);
    const double p = -expm1(-from_low), q = -expm1(-from_high);
    return (struct taylor){log_narrowness(fence) - from_low - from_high, (p - q) / fence->width,
                           -(p * (1 - p) + q * (1 - q)) / square(fence->width)};
}
