#include "bayes/moment_status.h"

void moments_judge(struct moment_status status, const struct loss *loss, struct result *result)
{
    const bool has_spread = !isnan(result->lower); /* a method with no interval has none to strike out */
    if (status.variance != MOMENT_STABLE && has_spread)
        result->se = status.variance == MOMENT_INFINITE ? INFINITY : NAN;
    if (loss->kind == LOSS_ENTROPY && isnan(result->estimate))
        result_doubt(
            result, FLAG_UNSTABLE,
            "the entropy loss is for positive quantities, and this one may be negative; try another loss");
    else if (loss->kind == LOSS_ABSOLUTE && !isfinite(result->estimate))
        result_doubt(result, FLAG_UNSTABLE, "the median is infinite, or beyond what a double can hold");
    else if (status.estimate != MOMENT_STABLE || !isfinite(result->estimate))
        result_doubt(
            result, FLAG_UNSTABLE,
            "the estimate is a mean that is infinite or rests on a remote tail; try --loss absolute");
    else if (status.variance != MOMENT_STABLE && has_spread && !result->reason)
        result->reason = "the standard deviation is infinite or rests on a remote tail";
}

void moments_judge_reach(struct moment_status status, enum flag flag, const char *reason,
                         struct result *result)
{
    if (status.estimate != MOMENT_STABLE)
        result_doubt(result, flag, reason);
    if (status.variance == MOMENT_STABLE || !isfinite(result->se))
        return;
    result->se = NAN;
    if (!result->reason)
        result->reason = "the standard deviation rests on a tail that was barely reached";
}
