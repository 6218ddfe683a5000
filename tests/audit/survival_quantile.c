/* If T is the lower limit of the p quantile, 1 - p is the lower limit of survival:T, and so for upper ones.
 */
#include "audit.h"

static void compare(struct trial *trial)
{
    const double p = trial_probability(trial);
    const struct result quantile =
        profile_of(trial->fitted, arena_printf(trial->arena, "quantile:%.17g", p), trial->arena);
    for (int upper = 0; upper < 2 && quantile.flag == FLAG_OK; upper++) {
        const double time = upper ? quantile.upper : quantile.lower;
        if (!(fabs(time) > 1e-300 && fabs(time) < 1e300))
            continue;
        const struct result survival =
            profile_of(trial->fitted, arena_printf(trial->arena, "survival:%.17g", time), trial->arena);
        const double found = upper ? survival.upper : survival.lower;
        if (survival.flag == FLAG_OK)
            trial_judge(trial, fabs(found - (1 - p)) <= 1e-4 * fmin(p, 1 - p) + 1e-10,
                        "the %s limit of quantile:%.17g is %.17g, where that of survival is %.12g",
                        upper ? "upper" : "lower", p, time, found);
    }
}

const struct comparison comparison_survival_quantile = {"survival-quantile", 1, .run = compare};
