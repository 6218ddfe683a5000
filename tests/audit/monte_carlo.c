#include "monte_carlo.h"

#include "num/logspace.h"
#include "num/vector.h"

enum { BATCHES = 100 };

#define ERRORS 6.5   /* Student's t for so many batches passes it 3 times in 10^9 */
#define LARGEST 10.0 /* so many of the largest draw may be missing, or too many, in a skewed sum */
#define ROUNDING 1e-9

/* The mean of a function of the draws, with how far it may be from the truth. */
struct average {
    double mean, allowed, largest;
};

static double weight_of(const struct simulation *simulation, size_t i)
{
    return simulation->weight ? simulation->weight[i] : 1 / (double)simulation->count;
}

static struct average average_of(const struct simulation *simulation, const double *term)
{
    struct average average = {0};
    double batch[BATCHES] = {0}, variance = 0;
    for (size_t i = 0; i < simulation->count; i++)
        average.mean += weight_of(simulation, i) > 0 ? weight_of(simulation, i) * term[i] : 0;
    for (size_t i = 0; i < simulation->count; i++) {
        const double own =
            weight_of(simulation, i) > 0 ? weight_of(simulation, i) * (term[i] - average.mean) : 0;
        batch[i * BATCHES / simulation->count] += own;
        average.largest = larger(average.largest, fabs(own));
    }
    for (int i = 0; i < BATCHES && average.largest > 0; i++)
        variance += square(batch[i] / average.largest);
    average.allowed = average.largest * (ERRORS * sqrt(variance) + LARGEST);
    return average;
}

struct judging {
    struct trial *trial;
    const struct simulation *simulation;
    const char *what;
    double *term;
    double effective; /* the number of draws, less what uneven weights lose */
};

/* Of the draws between two ends, with those on an end or without them. */
static struct average share_between(const struct judging *judging, double low, double high, bool with_ends)
{
    const double rounding = with_ends ? ROUNDING : -ROUNDING;
    low = isfinite(low) ? low - rounding * (fabs(low) + 1e-290) : low;
    high = isfinite(high) ? high + rounding * (fabs(high) + 1e-290) : high;
    for (size_t i = 0; i < judging->simulation->count; i++) {
        const double value = judging->simulation->value[i];
        judging->term[i] = value >= low && (with_ends ? value <= high : value < high);
    }
    return average_of(judging->simulation, judging->term);
}

/* An atom on an end may hold any part of the share. */
static void judge_share(const struct judging *judging, const char *figure, double low, double high, double p)
{
    const struct average most = share_between(judging, low, high, true),
                         least = share_between(judging, low, high, false);
    const double binomial = ERRORS * sqrt(p * (1 - p) / judging->effective);
    const bool agrees = most.mean >= p - clamp(most.allowed, binomial, 5 * binomial) &&
                        least.mean <= p + clamp(least.allowed, binomial, 5 * binomial);
    trial_judge(judging->trial, agrees, "%s: %s, %.9g to %.9g, has %.5g to %.5g of the draws and not %g",
                judging->what, figure, low, high, least.mean, most.mean, p);
}

static void judge_quantiles(const struct judging *judging, const struct report *report,
                            const struct result *result, const char *whose)
{
    const struct confidence *confidence = &report->confidence;
    if (report->loss.kind == LOSS_ABSOLUTE)
        judge_share(judging, whose, -INFINITY, result->estimate, 0.5);
    if (report->shortest) {
        judge_share(judging, whose, result->lower, result->upper, confidence->level);
        return;
    }
    judge_share(judging, whose, -INFINITY, result->lower, confidence->tail);
    judge_share(judging, whose, -INFINITY, result->upper, 1 - confidence->tail);
}

/* No interval that is clearly shorter holds more of the draws. */
static void judge_shortness(const struct judging *judging, const struct result *exact,
                            const struct result *drawn, double level)
{
    const double spare = (drawn->upper - drawn->lower) - (exact->upper - exact->lower);
    const struct result *longer = spare > 0 ? drawn : exact;
    const double binomial = ERRORS * sqrt(level * (1 - level) / judging->effective);
    const double least =
        smaller(share_between(judging, longer->lower, longer->lower + fabs(spare), false).mean,
                share_between(judging, longer->upper - fabs(spare), longer->upper, false).mean);
    trial_judge(judging->trial, !isfinite(spare) || least <= 3 * binomial,
                "%s: the shortest interval is %.9g to %.9g, and by the draws %.9g to %.9g", judging->what,
                exact->lower, exact->upper, drawn->lower, drawn->upper);
}

/* By the loss's definition: the mean of this is 0 at the right estimate. */
static double imbalance(const struct loss *loss, double estimate, double value)
{
    return loss->kind == LOSS_SQUARED ? value - estimate
           : loss->kind == LOSS_LINEX ? expm1(-loss->constant * (value - estimate))
                                      : pow(value / estimate, -loss->constant) - 1;
}

static void judge_mean(const struct judging *judging, const struct loss *loss, const struct result *exact,
                       const struct result *drawn)
{
    const struct simulation *simulation = judging->simulation;
    for (size_t i = 0; i < simulation->count; i++)
        judging->term[i] = imbalance(loss, exact->estimate, simulation->value[i]);
    const struct average average = average_of(simulation, judging->term);
    const double miss = drawn ? imbalance(loss, exact->estimate, drawn->estimate) : average.mean;
    /* Plain draws that miss a heavy tail understate their own error. A sampler must own up to that. */
    const double known = drawn ? 0
                               : ERRORS * exact->se / sqrt((double)simulation->count) +
                                     LARGEST * simulation->grain / (double)simulation->count;
    const double rounding = fabs(imbalance(loss, exact->estimate, exact->estimate * (1 + ROUNDING)));
    trial_judge(judging->trial, fabs(miss) <= larger(average.allowed, known) + rounding,
                "%s: the estimate is %.9g, which the draws miss by %.3g of what is allowed", judging->what,
                exact->estimate, miss / average.allowed);
}

static void judge_spread(const struct judging *judging, const struct result *exact,
                         const struct result *drawn)
{
    const struct simulation *simulation = judging->simulation;
    const double mean = average_of(simulation, simulation->value).mean;
    for (size_t i = 0; i < simulation->count; i++)
        judging->term[i] = square((simulation->value[i] - mean) / exact->se);
    const struct average average = average_of(simulation, judging->term);
    const double ratio = drawn ? square(drawn->se / exact->se) : average.mean;
    const bool may_miss_tail = !drawn && !(average.largest < 0.005 * average.mean);
    const double allowed =
        average.allowed + 2 * LARGEST * square(simulation->grain / exact->se) / (double)simulation->count;
    if (!(exact->se < 1e3 * ROUNDING * fabs(mean)) && exact->se != 0)
        trial_judge(judging->trial, ratio - 1 <= allowed && (may_miss_tail || 1 - ratio <= allowed),
                    "%s: se is %.9g, and by the draws %.4g times that", judging->what, exact->se,
                    sqrt(ratio));
}

void simulation_judge(struct trial *trial, const struct simulation *simulation, const struct report *report,
                      const struct result *exact, const struct result *drawn, const char *what)
{
    const struct judging judging = {
        trial, simulation, what, arena_doubles(trial->arena, simulation->count),
        simulation->weight ? 1 / vector_dot(simulation->weight, simulation->weight, simulation->count)
                           : (double)simulation->count};
    judge_quantiles(&judging, report, exact, "an exact range");
    if (drawn)
        judge_quantiles(&judging, report, drawn, "the sampler's range");
    if (drawn && report->shortest)
        judge_shortness(&judging, exact, drawn, report->confidence.level);
    if (report->loss.kind != LOSS_ABSOLUTE && (drawn || isfinite(exact->se)))
        judge_mean(&judging, &report->loss, exact, drawn);
    if (drawn ? isfinite(drawn->se) : isfinite(exact->se))
        judge_spread(&judging, exact, drawn);
}
