#include "bayes/loss.h"

#include "base/number.h"

bool loss_parse(struct span text, struct loss *loss, struct error *error)
{
    struct span constant = text;
    const struct span name = span_cut(&constant, ':');
    if (span_is(text, "squared") || span_is(text, "absolute")) {
        *loss = (struct loss){span_is(text, "squared") ? LOSS_SQUARED : LOSS_ABSOLUTE, 0};
        return true;
    }
    if (!span_is(name, "linex") && !span_is(name, "entropy"))
        return bad_usage(error, "unknown loss '%.*s'; use one of: squared, absolute, linex:C, entropy:Q",
                         SPAN_SHOWN(text));
    loss->kind = span_is(name, "linex") ? LOSS_LINEX : LOSS_ENTROPY;
    return (constant.text && number_read(constant, &loss->constant) && loss->constant != 0) ||
           bad_usage(error, "the loss '%.*s' needs a number other than 0, as in %.*s:0.5", SPAN_SHOWN(text),
                     SPAN_SHOWN(name));
}

double loss_transform(const struct loss *loss, double typical, double value)
{
    switch (loss->kind) {
    case LOSS_SQUARED:
        return value - typical;
    case LOSS_LINEX:
        return expm1(-loss->constant * (value - typical));
    case LOSS_ENTROPY:
        return typical > 0 ? expm1(-loss->constant * log(value / typical)) : NAN;
    default:
        return 0;
    }
}

struct taylor loss_taylor(const struct loss *loss, double typical)
{
    const double c = loss->constant;
    if (loss->kind == LOSS_LINEX)
        return (struct taylor){0, -c, c * c};
    if (loss->kind == LOSS_ENTROPY)
        return (struct taylor){typical > 0 ? 0 : NAN, -c / typical, c * (c + 1) / typical / typical};
    return (struct taylor){0, loss->kind == LOSS_SQUARED, 0};
}

double loss_estimate(const struct loss *loss, double typical, double mean_transform)
{
    if (loss->kind == LOSS_LINEX)
        return typical - log1p(mean_transform) / loss->constant;
    if (loss->kind == LOSS_ENTROPY)
        return typical * exp(-log1p(mean_transform) / loss->constant);
    return typical + mean_transform;
}

void loss_judge(const struct loss *loss, enum footing estimate, enum footing spread, struct result *result)
{
    if (spread != FOOTING_FIRM)
        result->se = spread == FOOTING_INFINITE ? INFINITY : NAN;
    if (loss->kind == LOSS_ENTROPY && isnan(result->estimate))
        result_doubt(
            result, FLAG_UNSTABLE,
            "the entropy loss is for positive quantities, and this one may be negative; try another loss");
    else if (loss->kind == LOSS_ABSOLUTE && !isfinite(result->estimate))
        result_doubt(result, FLAG_UNSTABLE, "the median is infinite, or beyond what a double can hold");
    else if (estimate != FOOTING_FIRM || !isfinite(result->estimate))
        result_doubt(
            result, FLAG_UNSTABLE,
            "the estimate is a mean that is infinite or rests on a remote tail; try --loss absolute");

    else if (spread != FOOTING_FIRM && !result->reason)
        result->reason = "the standard deviation is infinite or rests on a remote tail";
}
