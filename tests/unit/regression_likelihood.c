/* A regression's likelihood, for every family and target: against a plain sum over units, against its own
 * differences, and against the samples that its lives give. */
#include "support/check.h"
#include "support/study.h"

#include "num/logspace.h"

enum setting { ALL_ROWS, LATE_ENTRY, LOADED, MISSED_RANKS, COMMON, FIXED, SETTINGS };

enum { MOST = 40 /* coefficients */ };

/* What acts in a stage: a member of the plain family, a stretch of time, and a multiple of the hazard. */
struct regime {
    struct member member;
    double stretch, multiple;
};

static struct regime regime_in(const struct study *study, size_t stage)
{
    const struct law *law = study->regression->law;
    double coordinate[MAX_PARAMETERS];
    memcpy(coordinate, study->truth.coordinate, sizeof coordinate);
    for (size_t s = 0; s < study->regression->slopes; s++)
        coordinate[study->regression->slope[s].parameter] +=
            study->truth.slope[s] * study->covariates.regressor[s].x[stage];
    return (struct regime){member_of(study->law, coordinate),
                           law->time == NO_PARAMETER ? 1 : exp(coordinate[law->time]),
                           law->hazard == NO_PARAMETER ? 1 : exp(coordinate[law->hazard])};
}

static double regime_cumhaz(const struct regime *regime, double age)
{
    return -regime->multiple * member_value(&regime->member, LOG_SURVIVAL, age / regime->stretch);
}

/* Nelson's rule: the age at which as many would have failed under the new regime, but for its effects on the
 * hazard alone. */
static double equivalent_age(const struct regime *before, double age, const struct regime *after)
{
    struct member same_hazard = after->member;
    for (size_t i = 0; i < same_hazard.law->parameters; i++)
        if (same_hazard.law->parameter[i].scales_hazard)
            same_hazard.coordinate[i] = before->member.coordinate[i];
    const double cumhaz = regime_cumhaz(before, age) / before->multiple;
    return after->stretch * law_time(same_hazard.law, member_place(&same_hazard, cumhaz));
}

struct wear {
    double cumhaz, log_hazard;
};

static struct wear wear_at(const struct study *study, size_t condition, double t)
{
    const struct covariates *covariates = &study->covariates;
    size_t stage = first_stage(covariates, condition);
    struct regime regime = regime_in(study, stage);
    double cumhaz = 0, ahead = 0;
    while (++stage < first_stage(covariates, condition + 1) && covariates->from[stage] < t) {
        const struct regime next = regime_in(study, stage);
        const double from = covariates->from[stage], age = equivalent_age(&regime, from + ahead, &next);
        cumhaz += regime_cumhaz(&regime, from + ahead) - regime_cumhaz(&next, age);
        ahead = age - from;
        regime = next;
    }
    return (struct wear){cumhaz + regime_cumhaz(&regime, t + ahead),
                         member_value(&regime.member, LOG_HAZARD, (t + ahead) / regime.stretch) +
                             log(regime.multiple / regime.stretch)};
}

static double cumhaz_at(const struct study *study, const struct row *row, double t)
{
    return isinf(t) ? larger(t, 0) : wear_at(study, row->condition, t).cumhaz;
}

static double unit_loglik(const struct study *study, const struct row *row)
{
    const double before = cumhaz_at(study, row, row_earliest(row));
    return cumhaz_at(study, row, row->entry) - before +
           (row->status == STATUS_FAIL ? wear_at(study, row->condition, row->time).log_hazard
                                       : log(-expm1(before - cumhaz_at(study, row, row_latest(row)))));
}

/* Each system's failures were all seen, until it stopped at one. */
static double plain_loglik(const struct study *study)
{
    const struct frame *frame = &study->sample.frame;
    double sum = 0, before = 0;
    for (size_t i = 0, rank = 0; i < study->sample.rows; i++) {
        const struct row row = sample_row(&study->sample, i);
        if (!frame->systems) {
            sum += row.count * unit_loglik(study, &row);
        } else if (row.status == STATUS_FAIL) {
            const struct number_list *load = frame->system[row.system].load;
            const struct wear wear = wear_at(study, row.condition, row.time);
            sum += log(load->item[rank]) + wear.log_hazard -
                   (double)(load->count - rank) * load->item[rank] * (wear.cumhaz - before);
            before = wear.cumhaz;
            rank++;
        } else {
            before = 0;
            rank = 0;
        }
    }
    return sum;
}

static void check_lives(const struct study *study)
{
    for (size_t i = 0; i < study->sample.rows; i += 3) {
        const struct row row = sample_row(&study->sample, i);
        const struct life life = study_life(study, row.condition);
        const struct wear wear = wear_at(study, row.condition, row.time);
        CHECK_CLOSE(life_cumhaz(&life, row.time), wear.cumhaz, 1e-7);
        CHECK_CLOSE(life_log_hazard(&life, row.time), wear.log_hazard, 1e-7);
    }
}

/* In steps that the curvature makes alike, by Richardson's extrapolation. */
static void check_derivatives(const struct model *model, double *point)
{
    const size_t size = model->size;
    double gradient[MOST], hessian[MOST * MOST], moved[MOST], unused[MOST * MOST], scale[MOST];
    model_loglik(model, point, gradient, hessian);
    for (size_t c = 0; c < size; c++)
        scale[c] = 1 / sqrt(fabs(hessian[c * (size + 1)]) + square(gradient[c]) + 1 / square(model->unit[c]));
    for (size_t c = 0; c < size; c++) {
        static const double offset[] = {1, -1, 2, -2}, weight[] = {8, -8, -1, 1};
        const double centre = point[c], step = 1e-4 * scale[c];
        double first = 0, second[MOST] = {0};
        if (model_is_threshold(model, c))
            continue; /* it has kinks */
        for (size_t k = 0; k < COUNT_OF(offset); k++) {
            point[c] = centre + offset[k] * step;
            first += weight[k] / (12 * step) * model_loglik(model, point, NULL, NULL);
            model_loglik(model, point, moved, unused);
            for (size_t j = 0; j < size; j++)
                second[j] += weight[k] / (12 * step) * moved[j];
        }
        point[c] = centre;
        CHECK_CLOSE(gradient[c] * scale[c], first * scale[c], 1e-5);
        for (size_t j = 0; j < size; j++)
            CHECK_CLOSE(hessian[j * size + c] * scale[c] * scale[j], second[j] * scale[c] * scale[j], 1e-5);
    }
}

static void draw(struct study *study, enum setting setting, struct random *random)
{
    static double factor[] = {1, 1.2, 2, 2.5, 2};
    static const struct number_list load = {factor, COUNT_OF(factor)};
    struct specification *specification = &study->specification;
    if (setting == LOADED || setting == MISSED_RANKS) {
        study->plan = plan_named(setting == LOADED ? "type2:r=4" : "multiply:ranks=2,4");
        study_simulate(study, 1, (double)load.count, &load, random_bits(random));
        return;
    }
    study_watch(study, setting < COMMON ? 1 : 2, 3, setting != ALL_ROWS, random);
    for (size_t i = 0; i < study->law->parameters && setting >= COMMON; i++) {
        specification->common[i] = random_below(random, 2);
        if (setting == FIXED && !specification->common[i] && random_below(random, 2)) {
            specification->fixed.given[i] = true;
            specification->fixed.coordinate[i] = study->truth.coordinate[i];
        }
    }
    for (size_t s = 0; s < study->regression->slopes && setting >= COMMON; s++) {
        specification->common_slope[s] = random_below(random, 2);
        if (setting == FIXED && !specification->common_slope[s] && random_below(random, 2))
            specification->fixed.slope[s] = study->truth.slope[s];
    }
}

static bool model_of_study(struct model *model, const struct study *study)
{
    struct error error;
    return model_of_sample(model, &study->specification, &study->sample, study->arena, &error);
}

static bool check_study(struct study *study, enum setting setting, struct random *random)
{
    struct model model;
    draw(study, setting, random);
    CHECK(isfinite(study->sample.time[0]));
    if (!model_of_study(&model, study))
        return false;
    double *point = study_true_point(study, &model);
    if (setting != MISSED_RANKS)
        CHECK_CLOSE(model_loglik(&model, point, NULL, NULL), plain_loglik(study), 1e-7);
    if (setting == ALL_ROWS)
        check_lives(study);
    check_derivatives(&model, point);
    return true;
}

/* At the truth, the score has mean 0 under any plan. The first sample's centring serves for all. */
static void check_score(struct study *study, size_t turn, struct random *random)
{
    enum { SAMPLES = 50 };
    static double factor[] = {1, 1.5, 2, 3};
    static const struct number_list load = {factor, COUNT_OF(factor)};
    const double early = member_quantile(&study->typical, 0.3), late = member_quantile(&study->typical, 0.8);
    study->plan = turn == 0   ? plan_named("multiply:ranks=1,3")
                  : turn == 1 ? plan_named("interval:at=%.17g,%.17g", early, late)
                  : turn == 2 ? plan_named("hybrid2:r=9,t=%.17g", late)
                              : plan_named("doubly:s=2,r=11");
    struct model first, model;
    double sum[MOST] = {0}, squares[MOST] = {0}, gradient[MOST], hessian[MOST * MOST], *point = NULL;
    for (size_t i = 0; i < SAMPLES; i++) {
        study_simulate(study, 1, turn == 0 ? (double)load.count : 12, turn == 0 ? &load : NULL,
                       random_bits(random));
        if (i == 0 && !model_of_study(&first, study))
            return;
        point = point ? point : study_true_point(study, &first);
        model =
            model_with_strata(&first, strata_of_sample(&study->sample, first.law->whole_line, study->arena));
        model_loglik(&model, point, gradient, hessian);
        for (size_t c = 0; c < model.size; c++) {
            sum[c] += gradient[c];
            squares[c] += larger(square(gradient[c]), -hessian[c * (model.size + 1)]); /* for rare events */
        }
    }
    for (size_t c = 0; c < first.size; c++)
        CHECK(model_is_threshold(&first, c) || fabs(sum[c]) <= 4.5 * sqrt(squares[c]));
}

/* Under steps, only these two ways of acting are served, and a time on the whole line has no exposure. */
static bool may_step(const struct law *law, size_t target)
{
    if (target >= law->parameters)
        return target > law->parameters || !law->whole_line;
    return law->parameter[target].scales_hazard || law->parameter[target].stretches;
}

static void check_target(const struct law *law, const char *values, size_t target, struct arena *arena)
{
    struct random random = random_start(random_key(strlen(law->name), target));
    const bool is_refused =
        law->threshold != NO_PARAMETER && (target == law->threshold || target == law->parameters);
    size_t checked = 0;
    for (size_t round = 0; round < ((size_t)SETTINGS + 1) * (may_step(law, target) ? 2 : 1); round++) {
        const enum setting setting = round % (SETTINGS + 1);
        const bool has_steps = round > SETTINGS,
                   has_both = target <= law->parameters && (round + target) % 3 == 0;
        struct study study = {law, .arena = arena};
        study.typical = values ? member_named(law, values) : member_at_random(law, 100, 0.7, &random);
        const struct study_outline outline = {target_name(law, target),
                                              !has_both   ? NULL
                                              : has_steps ? "hazard~sin(3e7*x)"
                                                          : "hazard~z",
                                              has_steps ? 3 : 0,
                                              8,
                                              0.8,
                                              0.7};
        if (CHECK(study_design(&study, &outline, &random) != is_refused) && !is_refused) {
            checks_about("%s, %s, round %zu", law->name, study.terms->text, round);
            if (setting < SETTINGS)
                checked += check_study(&study, setting, &random);
            else if (law_has_closed_quantile(law)) /* the others are slow to draw from */
                check_score(&study, random_below(&random, 4), &random);
        }
        study_free(&study);
        arena_reset(arena);
    }
    CHECK(is_refused || checked >= SETTINGS - 2);
}

static void check_law(struct law *law, const char *values, struct arena *arena)
{
    for (size_t target = 0; target_name(law, target); target++)
        check_target(law, values, target, arena);
    law_free(law);
}

int main(void)
{
    checks_begin();
    struct arena arena = {0};
    for (size_t i = 0; families[i]; i++)
        check_law(law_of_family(families[i]), NULL, &arena);
    check_law(law_named("cdf:(1-exp(-b*t))^a"), "a=2,b=0.05", &arena);
    check_law(law_named("cumhaz:a*t+(t/s)^2"), "a=0.1,s=8", &arena);
    check_law(law_named("sf:1/(1+exp(k*log(t)-m));m=-inf,inf"), "k=2,m=3", &arena);
    arena_free(&arena);
    return checks_end();
}
