/* A mixture's likelihood grows without bound as one part closes in on one failure, whatever the data. Such a
 * point is no estimate, and no part of an interval. */
#include "fit/no_maximum.h"

#include "num/logspace.h"
#include "num/vector.h"

/* The logarithm of the density along the axis, less the higher of those a step to each side. */
static double prominence(const struct member *member, double x, double step)
{
    double height[3];
    for (int i = 0; i < 3; i++) {
        const double place = x + (i - 1) * step;
        height[i] = larger(-INFINITY, member_value(member, LOG_DENSITY, law_time(member->law, place))) +
                    (member->law->whole_line ? 0 : place);
    }
    return height[1] - larger(height[0], height[2]);
}

/* Whether the density at some failure has halved, on both sides, before the next failure is near, and
 * then falls more slowly. A narrow law of one part falls ever faster. */
static bool has_spike(const struct equation *equation, const struct points *fail)
{
    struct member member = {0};
    const double step =
        (vector_max(fail->x, fail->count) - vector_min(fail->x, fail->count)) / (4.0 * (double)fail->count);
    double most = -INFINITY, x = 0, gap = INFINITY;
    for (size_t i = 0; i < fail->count; i++) {
        const struct member its = equation_member(
            equation, equation->covariates ? first_stage(equation->covariates, fail->condition[i]) : 0);
        const double own = prominence(&its, fail->x[i], step);
        if (i == 0 || own > most)
            member = its;
        x = own > most ? fail->x[i] : x;
        most = larger(most, own);
    }
    for (size_t i = 0; i < fail->count; i++)
        gap = fabs(fail->x[i] - x) > 1e-14 * fabs(x) ? smaller(gap, fabs(fail->x[i] - x)) : gap;
    if (gap == INFINITY)
        return false;
    const double halfway = prominence(&member, x, gap / 2);
    return halfway > M_LN2 && !(prominence(&member, x, gap) > 2 * halfway);
}

bool is_spike(const struct model *model, const struct optimum *end)
{
    if (!model->law->may_spike || end->ascent == ASCENT_PEAK || end->value == -INFINITY)
        return false;
    for (size_t g = 0; g < model->strata; g++) {
        struct equation equation;
        model_equation(model, end->point, g, &equation);
        if (model->stratum[g].fail.count > 1 && has_spike(&equation, &model->stratum[g].fail))
            return true;
    }
    return false;
}
