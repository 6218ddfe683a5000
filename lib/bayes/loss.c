#include "bayes/loss.h"

#include "base/number_text.h"

#define LARGE_EXPONENT 40.0 /* beyond it, expm1 is exp */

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

static struct taylor argument_taylor(const struct loss *loss, const struct range *range, double coordinate)
{
    return (loss->kind == LOSS_ENTROPY ? range_log_taylor : range_taylor)(range, coordinate);
}

double loss_argument(const struct loss *loss, const struct range *range, double coordinate)
{
    return argument_taylor(loss, range, coordinate).value;
}

double loss_term(const struct loss *loss, double distance, double log_weight)
{
    if (!loss_is_exponential(loss))
        return loss->kind == LOSS_SQUARED ? distance * exp(log_weight) : 0;
    const double exponent = -loss->constant * distance;
    return exponent > LARGE_EXPONENT ? exp(exponent + log_weight) : expm1(exponent) * exp(log_weight);
}

double loss_log_size(const struct loss *loss, double distance)
{
    const double exponent = -loss->constant * distance;
    return exponent > LARGE_EXPONENT ? exponent : log(fabs(loss_term(loss, distance, 0)));
}

struct taylor loss_taylor(const struct loss *loss, const struct range *range, double coordinate)
{
    const struct taylor argument = argument_taylor(loss, range, coordinate);
    if (!loss_is_exponential(loss))
        return (struct taylor){0, argument.first, argument.second};
    const double slope = -loss->constant * argument.first;
    return (struct taylor){0, slope, slope * slope - loss->constant * argument.second};
}

double loss_estimate(const struct loss *loss, double typical, double mean, double log_unit)
{
    if (!loss_is_exponential(loss))
        return typical + mean;
    const double log_mean = log_unit > 0 ? log_unit + log(mean + exp(-log_unit)) : log1p(mean);
    const double argument = typical - log_mean / loss->constant;
    return loss->kind == LOSS_ENTROPY ? exp(argument) : argument;
}
