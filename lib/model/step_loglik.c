/* The log-likelihood of units that live through steps.
 *
 * Under cumulative exposure (Nelson 1980) a unit at time t stands where it would under one constant stretch,
 * the harmonic mean of those that it has lived through. A term at t is that member's. Where the hazard is
 * multiplied instead, ln S also gains, at each change, the difference between the two members there. */
#include "model/stratum_loglik.h"
#include "model/term_sums.h"

#include "num/logspace.h"

#include <string.h>

/* Takes a spared stage's coordinate so far that no unit ages in it. */
#define SPARED 300.0

/* The stages of one condition. */
struct unit_history {
    const struct equation *equation;
    const uint32_t *spared;
    size_t condition, first, end;
    size_t stretch; /* a parameter that stretches time, or NO_PARAMETER */
    struct member member[MAX_STEPS];
    double pace[MAX_STEPS]; /* of ageing in each, against the first */
    bool changes_hazard[MAX_STEPS];
};

static struct member member_in(const struct unit_history *history, size_t stage)
{
    struct member member = equation_member(history->equation, stage);
    for (size_t i = 0; history->spared && i < member.law->parameters; i++)
        if (history->spared[stage] >> i & 1)
            member.coordinate[i] += SPARED * member.law->parameter[i].lengthens;
    return member;
}

static void history_init(struct unit_history *history, const struct equation *equation,
                         const uint32_t *spared)
{
    history->equation = equation;
    history->spared = spared;
    history->condition = NO_CONDITION;
    history->stretch = NO_PARAMETER;
    for (size_t i = 0; i < equation->law->parameters; i++)
        if (law_varies(equation->law, i) && stretch_sign(&equation->law->parameter[i]))
            history->stretch = i;
}

static void history_follow(struct unit_history *history, size_t condition)
{
    if (history->condition == condition)
        return;
    const struct equation *equation = history->equation;
    history->condition = condition;
    history->first = equation->covariates->first_stage[condition];
    history->end = equation->covariates->first_stage[condition + 1];
    double at_first = 0;
    for (size_t stage = history->first, j = 0; stage < history->end; stage++, j++) {
        history->member[j] = member_in(history, stage);
        const double stretch = member_log_stretch(&history->member[j]);
        at_first = j == 0 ? stretch : at_first;
        history->pace[j] = exp(at_first - stretch);
        history->changes_hazard[j] = false;
        for (const struct equation_term *term = equation->term;
             j > 0 && term < equation->term + equation->terms; term++)
            if (equation->law->parameter[term->parameter].scales_hazard &&
                equation_x(term, stage) != equation_x(term, stage - 1))
                history->changes_hazard[j] = true;
    }
}

/* Each stage's share of the exposure up to t, which lies in `stage`. Returns how far the logarithm of the
 * mean stretch is above that stage's own. */
static double share_exposure(const struct unit_history *history, size_t stage, double t, double *share)
{
    const double *from = history->equation->covariates->from + history->first;
    const size_t last = stage - history->first;
    double exposure = 0;
    for (size_t j = 0; j <= last; j++)
        exposure += share[j] = ((j < last ? from[j + 1] : t) - from[j]) * history->pace[j];
    for (size_t j = 0; j <= last; j++)
        share[j] /= exposure;
    return log(t * history->pace[last] / exposure);
}

static int sign_of(const struct equation *equation, size_t term)
{
    return equation->term[term].x ? stretch_sign(&equation->law->parameter[equation->term[term].parameter])
                                  : 0;
}

/* The mean stretch's second derivatives are minus the covariances of its regressors over the exposure. */
static void add_covariances(const struct unit_history *history, size_t stage, const double *share,
                            const double *mean, double factor, struct term_sums *sums)
{
    const struct equation *equation = history->equation;
    for (size_t a = 0; sums->hessian && a < sums->size; a++)
        for (size_t b = 0; sign_of(equation, a) && b <= a; b++) {
            double covariance = 0;
            for (size_t s = history->first; sign_of(equation, b) && s <= stage; s++)
                covariance += share[s - history->first] * (equation_x(&equation->term[a], s) - mean[a]) *
                              (equation_x(&equation->term[b], s) - mean[b]);
            sums->hessian[a * sums->size + b] -=
                factor * sign_of(equation, a) * sign_of(equation, b) * covariance;
        }
}

/* A term of a stage's member, with the stretch replaced by its mean up to t. */
static void add_in_stage(const struct unit_history *history, size_t stage, enum term term, double t,
                         double factor, struct term_sums *sums)
{
    const struct equation *equation = history->equation;
    const bool has_changed = stage > history->first && history->stretch != NO_PARAMETER;
    const int sign = has_changed ? stretch_sign(&equation->law->parameter[history->stretch]) : 0;
    double share[MAX_STEPS], x[MAX_COEFFICIENTS];
    const double lag = has_changed ? share_exposure(history, stage, t, share) : 0;
    struct member member = history->member[stage - history->first];
    if (has_changed)
        member.coordinate[history->stretch] += sign * lag;
    const double in_density =
        term == LOG_SURVIVAL ? 0 : factor; /* which takes the present pace, not the mean */
    for (size_t a = 0; a < sums->size; a++) {
        const double now = equation_x(&equation->term[a], stage);
        double change = 0;
        for (size_t s = history->first; has_changed && sign_of(equation, a) && s < stage; s++)
            change += share[s - history->first] * (equation_x(&equation->term[a], s) - now);
        x[a] = now + change;
        sums->gradient[a] += in_density * sign_of(equation, a) * change;
    }
    struct jet jet;
    member_jet(&member, term, law_axis(member.law, t), sums->size ? WITH_DERIVATIVES : VALUE_ONLY, &jet);
    term_sums_add(sums, equation, factor, &jet, x);
    sums->value += in_density * lag;
    if (has_changed && sums->size)
        add_covariances(history, stage, share, x,
                        in_density + factor * sign * jet_first(&jet, history->stretch), sums);
}

/* For ln f, ln S and ln h. */
static void add_term(const struct unit_history *history, enum term term, double t, double factor,
                     struct term_sums *sums)
{
    const struct covariates *covariates = history->equation->covariates;
    const size_t stage = stage_at(covariates, history->condition, t);
    add_in_stage(history, stage, term, t, factor, sums);
    for (size_t s = history->first + 1; term != LOG_HAZARD && s <= stage; s++)
        if (history->changes_hazard[s - history->first]) {
            add_in_stage(history, s - 1, LOG_SURVIVAL, covariates->from[s], factor, sums);
            add_in_stage(history, s, LOG_SURVIVAL, covariates->from[s], -factor, sums);
        }
}

static void add_survival(const void *history, double t, double factor, struct term_sums *sums)
{
    add_term(history, LOG_SURVIVAL, t, factor, sums);
}

void steps_add_points(const struct equation *equation, const uint32_t *spared, enum term term,
                      const struct points *points, struct term_sums *sums)
{
    struct unit_history history;
    history_init(&history, equation, spared);
    for (size_t i = 0; i < points->count; i++) {
        history_follow(&history, points->condition[i]);
        if (term == LOG_CDF)
            gap_add_by_survival(add_survival, &history,
                                &(struct gap){-INFINITY, points->t[i], .weight = points->weight[i]}, sums);
        else
            add_term(&history, term, points->t[i], points->weight[i], sums);
    }
}

void steps_add_gaps(const struct equation *equation, const uint32_t *spared, const struct gap *gap,
                    size_t gaps, struct term_sums *sums)
{
    struct unit_history history;
    history_init(&history, equation, spared);
    for (size_t i = 0; i < gaps; i++) {
        history_follow(&history, gap[i].condition);
        gap_add_by_survival(add_survival, &history, &gap[i], sums);
    }
}
