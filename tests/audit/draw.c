/* Samples with few failures, where wrong answers hide: any plan, every kind of row, any unit of time. */
#include "audit.h"

#include "../unit/support/any_plan.h"

#include "num/logspace.h"

enum { MOST_FAILURES = 10 };

static double failures_in(const struct sample *sample)
{
    double failures = 0;
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        failures += row.status == STATUS_RIGHT ? 0 : row.count;
    }
    return failures;
}

static void draw_once(struct trial *trial, const struct law *law)
{
    struct random *random = &trial->random;
    trial->truth = member_at_random(law, pow(10, 8 * random_uniform(random) - 3), 1.2, random);
    const double failures = (double)(1 + random_below(random, MOST_FAILURES));
    size_t plans = 0;
    while (plan_kinds[plans])
        plans++;
    const size_t kind = random_below(random, plans + 3);
    if (kind >= plans) {
        sample_of_all_rows(&trial->sample, &trial->truth, (size_t)failures + 1, random_below(random, 2),
                           random_bits(random));
        return;
    }
    const double share = 0.999 * pow(0.002, square(random_uniform(random)));
    double units = larger(2, round(failures / share));
    trial->plan = plan_at_random(plan_kinds[kind], &trial->truth, share, &units, random);
    sample_simulate(&trial->sample, &trial->truth, trial->plan, units, random_bits(random));
}

void trial_draw(struct trial *trial, const struct law *law)
{
    do {
        plan_free(trial->plan);
        trial->plan = NULL;
        draw_once(trial, law);
    } while (failures_in(&trial->sample) < 1 || failures_in(&trial->sample) > MOST_FAILURES);
}

void trial_draw_large(struct trial *trial, struct member truth)
{
    trial->truth = truth;
    const double most = -expm1(member_value(&truth, LOG_SURVIVAL, 1e30));
    trial->plan = plan_named("type1:t=%.17g",
                             member_quantile(&truth, most * (0.9 + 0.099 * random_uniform(&trial->random))));
    sample_simulate(&trial->sample, &truth, trial->plan, 100, random_bits(&trial->random));
}

double trial_probability(struct trial *trial)
{
    const double tail = 0.5 * pow(1e-8, square(random_uniform(&trial->random)));
    return random_below(&trial->random, 3) ? tail : 1 - tail;
}

const char *trial_quantity(struct trial *trial)
{
    const struct law *law = trial->truth.law;
    const double p = trial_probability(trial), reached = member_quantile(&trial->truth, p),
                 time = reached < INFINITY ? reached : member_quantile(&trial->truth, 0.5);
    switch (random_below(&trial->random, 7)) {
    case 0:
        return "mean";
    case 1:
    case 2:
        return arena_printf(trial->arena, "quantile:%.17g", p);
    case 3:
        return arena_printf(trial->arena, "survival:%.17g", time);
    case 4:
        return arena_printf(trial->arena, "hazard:%.17g", time);
    default:
        return law->parameter[random_below(&trial->random, law->parameters)].name;
    }
}
