/* From a stratum's log-likelihood in an equation's terms to the same in the model's coefficients. */
#include "model/causes/causes.h"

#include <string.h>

/* A column before the run wraps round to a huge index. */
static void add_to_derivatives(const struct equation *equation, const struct term_sums *sums,
                               const struct derivatives *sum)
{
    for (size_t a = 0; a < sums->size; a++) {
        const size_t i = equation->term[a].column - sum->first;
        if (i >= sum->size)
            continue;
        sum->gradient[i] += sums->gradient[a];
        for (size_t b = 0; sum->hessian && b < sums->size; b++)
            if (equation->term[b].column - sum->first < sum->size)
                sum->hessian[i * sum->size + equation->term[b].column - sum->first] +=
                    sums->hessian[a > b ? a * sums->size + b : b * sums->size + a];
    }
}

double equation_loglik(const struct equation *equation, const struct stratum *stratum,
                       const struct derivatives *sum)
{
    double gradient[MAX_COEFFICIENTS], hessian[MAX_COEFFICIENTS * MAX_COEFFICIENTS];
    const size_t size = sum->gradient ? equation->free_terms : 0;
    struct term_sums sums = {size, 0, memset(gradient, 0, size * sizeof *gradient),
                             sum->hessian ? memset(hessian, 0, size * size * sizeof *hessian) : NULL};
    (stratum->causes ? causes_add_loglik : equation_add_loglik)(equation, stratum, &sums);
    if (sum->gradient)
        add_to_derivatives(equation, &sums, sum);
    return sums.value;
}
