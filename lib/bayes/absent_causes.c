/* Causes that have no posterior are left out, wherever the others' posterior is then defined. */
#include "bayes/posterior.h"

#include "fit/start/starts.h"

/* The coefficient along which the mass escapes, or NO_COEFFICIENT. */
static size_t escape_of(const struct posterior *posterior, size_t row, size_t cause)
{
    const struct model *model = posterior->model;
    const struct law_part *part = &model->law->part[cause];
    for (size_t i = part->first; i < part->first + part->law->parameters; i++) {
        const size_t c = model_coefficient(model, row, i);
        const int lengthens = model->law->parameter[i].lengthens;
        if (c != NO_COEFFICIENT && lengthens && !model_is_shared(model, c) && !model_column(model, c)->tied &&
            prior_is_open(&posterior->prior[c], lengthens))
            return c;
    }
    return NO_COEFFICIENT;
}

/* Nothing depends on it, but the methods need some proper law for it. */
static void make_idle(struct posterior *posterior, size_t coefficient)
{
    const struct range *range = model_range(posterior->model, coefficient);
    posterior->prior[coefficient] =
        (struct prior){.kind = range_is_positive(range) ? PRIOR_LOGNORMAL : PRIOR_NORMAL,
                       .second = posterior->model->unit[coefficient],
                       .low = range->low,
                       .high = range->high};
    posterior->support[coefficient] = FULL_SUPPORT;
}

void posterior_take_absence(struct posterior *posterior, const double *absence)
{
    for (size_t c = 0; c < posterior->size; c++)
        if (model_is_idle(posterior->model, absence, c)) {
            posterior->absence = absence;
            make_idle(posterior, c);
        }
}

/* With no failure, and a prior that has infinite mass where it never strikes, all of a cause's mass goes
 * there as the prior is made vaguer. */
void posterior_leave_causes_out(struct posterior *posterior, struct arena *arena)
{
    const struct model *model = posterior->model;
    double *absence = arena_zeroed(arena, model->size, sizeof *absence);
    for (size_t row = 0; row < model->strata; row++)
        for (uint32_t rest = causes_without_failure(model, row); rest; rest &= rest - 1) {
            const size_t c = escape_of(posterior, row, (size_t)__builtin_ctz(rest));
            if (c != NO_COEFFICIENT)
                absence[c] = COORDINATE_ABSENT;
        }
    posterior_take_absence(posterior, absence);
}

const char *posterior_lacks_cause(const struct posterior *posterior, size_t row, uint32_t causes)
{
    if (!posterior->absence)
        return NULL;
    const struct law *law = posterior->model->law;
    const struct member member = model_at(posterior->model, posterior->absence, row);
    for (size_t j = 0; j < law->parts; j++)
        if (causes >> j & 1 && member_lacks_cause(&member, j))
            return posterior->fault_of_cause && posterior->fault_of_cause[j]
                       ? posterior->fault_of_cause[j]
                       : "no failure is known to be from one of the causes, so the posterior has infinite "
                         "mass where it never strikes; give its parameters proper priors with --prior, or "
                         "leave it out with --without";
    return NULL;
}
