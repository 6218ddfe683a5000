/* The term of failures between two times, from ln S at each. */
#include "model/term_sums.h"

#include "num/hypoexponential.h"
#include "num/logspace.h"

/* A function of the fall in ln S over a gap, with its derivatives in that fall. */
static struct taylor of_fall(const struct gap *gap, double fall)
{
    if (!gap->rates) {
        const struct taylor each = log_one_minus_exp_taylor(fall);
        return (struct taylor){gap->weight * each.value, gap->weight * each.first, gap->weight * each.second};
    }
    if (fall < -1e3) /* only a search that has strayed comes here, and the kernel costs as much as the fall */
        return (struct taylor){NAN, NAN, NAN};
    const struct taylor kernel = hypoexponential_log_kernel(gap->rate, gap->rates, log(-fall));
    return (struct taylor){kernel.value, kernel.first / fall, (kernel.second - kernel.first) / square(fall)};
}

static void add_ends(survival_adder *add, const void *life, const struct gap *gap, double of_from,
                     double of_to, struct term_sums *sums)
{
    if (gap->from > -INFINITY)
        add(life, gap->from, of_from, sums);
    add(life, gap->to, of_to, sums);
}

void gap_add_by_survival(survival_adder *add, const void *life, const struct gap *gap, struct term_sums *sums)
{
    double slope[MAX_COEFFICIENTS];
    struct term_sums fall = {sums->size, 0, memset(slope, 0, sums->size * sizeof *slope), NULL}, before = {0};
    add_ends(add, life, gap, -1, 1, &fall);
    const double survivors = gap->rates ? 0 : gap->weight;
    if (gap->from > -INFINITY)
        add(life, gap->from, survivors, &before);
    const struct taylor outer = of_fall(gap, fall.value);
    const double value = sums->value + before.value + outer.value;
    if (sums->size)
        add_ends(add, life, gap, survivors - outer.first, outer.first, sums);
    for (size_t a = 0; sums->hessian && a < sums->size; a++)
        for (size_t b = 0; b <= a; b++)
            sums->hessian[a * sums->size + b] += outer.second * slope[a] * slope[b];
    sums->value = value;
}
