/* The unit's curve cannot show that failures were put down to the wrong causes, so this sums the residuals of
 * their causes, in order of time. Given the times each has a mean of 0, however the sample was censored or
 * truncated. */
#include "gof/gof.h"

#include "fit/cause_samples.h"
#include "model/causes/causes.h"
#include "num/logspace.h"

double split_distance(const struct fit *fit, size_t row, struct rows rows, struct arena *arena)
{
    struct equation equation;
    model_equation(fit->model, fit->point, row, &equation);
    const size_t causes = law_causes(equation.law);
    double gap[MAX_CAUSES] = {0}, largest = 0, failures = 0;
    for (size_t i = 0; i < rows.count; i++) {
        const struct row own = row_within_horizon(rows.row[i]);
        if (rows.row[i].status != STATUS_RIGHT) {
            double share[MAX_CAUSES];
            equation_cause_shares(&equation, own.condition, row_earliest(&own), row_latest(&own), share,
                                  arena);
            for (size_t j = 0; j < causes; j++)
                gap[j] += own.count * (row_share_of_cause(&own, share, causes, j) - share[j]);
            failures += own.count;
        }
        /* Rows of one span have no order. */
        const struct row *next = i + 1 < rows.count ? &rows.row[i + 1] : NULL;
        for (size_t j = 0;
             j < causes && !(next && next->time == rows.row[i].time && next->status == rows.row[i].status);
             j++) {
            if (isnan(gap[j]))
                return NAN;
            largest = larger(largest, fabs(gap[j]));
        }
    }
    return failures > 0 ? largest / failures : 0;
}
