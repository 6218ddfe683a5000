#include "fit/admissible.h"

#include "law/combined/parts.h"
#include "model/life.h"
#include "num/logspace.h"
#include "num/special.h"

#define ENOUGH_FAILURES 5.0
#define ENOUGH_SHARE 0.2
#define MOST_SPREAD_RATIO 10.0

enum { NODES = 24 };

static double per_time(const struct member *member)
{
    return member->law->time == NO_PARAMETER ? 1 : exp(-member->coordinate[member->law->time]);
}

/* Here a gap with no width holds failures that were timed. This is the member under which they happened,
 * whose ages they are given. */
static struct member member_for(const struct equation *equation, struct gap *failures, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct life life = life_of(equation, failures->condition, arena);
    const struct life_step *step = life.step + life.steps - 1;
    while (step > life.step && !(step->from < failures->to))
        step--;
    const struct member member = step->member;
    failures->from += step->head_start;
    failures->to += step->head_start;
    arena_release(arena, mark);
    return member;
}

static double log_survival(const struct member *member, double t)
{
    return t == -INFINITY ? 0 : member_value(member, LOG_SURVIVAL, t);
}

/* The logarithm of a part's density or chance for the failures; under a minimum, of its hazard. */
static double log_claim(const struct member *part, struct gap failures, bool is_mixed)
{
    if (failures.from == failures.to)
        return part->law->whole_line || failures.to > 0
                   ? larger(-INFINITY, member_value(part, is_mixed ? LOG_DENSITY : LOG_HAZARD, failures.to))
                   : -INFINITY;
    const double before = log_survival(part, failures.from), fall = log_survival(part, failures.to) - before;
    return larger(-INFINITY, is_mixed ? before + log_one_minus_exp(fall) : log(-fall));
}

/* Adds each family's posterior share of the failures to the total at its first parameter. */
static void apportion(const struct member *member, struct gap failures, double *total)
{
    const struct law *law = member->law;
    if (law->parts == 0)
        *total += failures.weight;
    const double onset = law->combiner == COMBINE_SHIFT ? member->coordinate[law_own_parameter(law)] : 0;
    failures.from = failures.from * per_time(member) - onset + NEAR_ZERO;
    failures.to = failures.to * per_time(member) - onset + NEAR_ZERO;
    double claim[MAX_CAUSES] = {0}, sum = law->parts > 1 ? -INFINITY : 0;
    for (size_t p = 0; p < law->parts && law->parts > 1; p++) {
        const struct member part = member_part(member, p);
        claim[p] = law_causes(law) && (member_lacks_cause(member, p) || !gap_may_be_from(&failures, p))
                       ? -INFINITY
                       : log_claim(&part, failures, law->combiner == COMBINE_MIX);
        claim[p] += law->combiner == COMBINE_MIX && p == 0 ? member->coordinate[law_own_parameter(law)] : 0;
        sum = log_add(sum, claim[p]);
    }
    for (size_t p = 0; p < law->parts; p++) {
        const struct member part = member_part(member, p);
        struct gap own = failures;
        own.weight *= claim[p] == sum ? 1 : exp(claim[p] - sum);
        if (claim[p] > -INFINITY)
            apportion(&part, own, total + law->part[p].first);
    }
}

static void apportion_gap(const struct equation *equation, const struct gap *gap, double *total,
                          struct arena *arena)
{
    struct gap failures = *gap;
    const struct member member = member_for(equation, &failures, arena);
    if (gap->weight > 0)
        apportion(&member, failures, total);
}

static void apportion_points(const struct equation *equation, const struct points *points, bool are_timed,
                             uint32_t causes, double *total, struct arena *arena)
{
    for (size_t i = 0; i < points->count; i++)
        apportion_gap(equation,
                      &(struct gap){are_timed ? points->t[i] : -INFINITY, points->t[i], points->weight[i],
                                    .condition = points_condition(points, i), .causes = causes},
                      total, arena);
}

static void apportion_row(const struct model *model, const double *point, size_t row, double *total,
                          struct arena *arena)
{
    const struct stratum *stratum = &model->stratum[row];
    struct equation equation;
    model_equation(model, point, row, &equation);
    if (stratum->causes) {
        for (size_t j = 0; j < model->law->parts; j++)
            apportion_points(&equation, &stratum->causes->own[j].fail, true, 1u << j, total, arena);
        for (size_t i = 0; i < stratum->causes->joints; i++)
            apportion_gap(&equation, &stratum->causes->joint[i], total, arena);
        return;
    }
    apportion_points(&equation, &stratum->fail, true, ANY_CAUSE, total, arena);
    apportion_points(&equation, &stratum->left, false, ANY_CAUSE, total, arena);
    for (size_t i = 0; i < stratum->gaps; i++)
        apportion_gap(&equation, &stratum->gap[i], total, arena);
}

/* The failures of each family, in one row and in all. */
struct tally {
    const struct model *model;
    size_t row;
    const double *own, *all;
};

static double sum_of(const double *total, const struct law *law, size_t first)
{
    double sum = 0;
    for (size_t i = 0; i < law->parameters; i++)
        sum += total[first + i];
    return sum;
}

/* A part that the groups share rests on the failures of them all, and one that is fixed needs none. */
static const double *totals_for(const struct tally *tally, const struct law *part, size_t first)
{
    const struct predictor own = design_predictor(&tally->model->design, tally->row);
    const double *total = NULL;
    for (const struct design_entry *entry = own.first; entry < own.end && total != tally->own; entry++)
        if (entry->parameter >= first && entry->parameter < first + part->parameters)
            total = model_is_shared(tally->model, entry->column) ? tally->all : tally->own;
    return total;
}

/* The failures that count are those of `whole`: the model's law, or one cause's. */
static bool has_enough(const struct tally *tally, const struct law *law, size_t first,
                       const struct law *whole, size_t whole_first)
{
    for (size_t p = 0; p < law->parts; p++) {
        const struct law *part = law->part[p].law;
        const size_t its_first = first + law->part[p].first;
        const bool is_cause = law->combiner == COMBINE_CAUSES;
        const double *total = law->parts > 1 && !is_cause ? totals_for(tally, part, its_first) : NULL;
        if ((total && !(sum_of(total, part, its_first) >=
                        smaller(ENOUGH_FAILURES, ENOUGH_SHARE * sum_of(total, whole, whole_first)) - 1e-9)) ||
            !has_enough(tally, part, its_first, is_cause ? part : whole, is_cause ? its_first : whole_first))
            return false;
    }
    return true;
}

static bool parts_have_enough_failures(const struct model *model, const double *point, struct arena *arena)
{
    double(*total)[MAX_PARAMETERS] = arena_zeroed(arena, model->strata + 1, sizeof *total),
    *all = total[model->strata];
    for (size_t row = 0; row < model->strata; row++) {
        apportion_row(model, point, row, total[row], arena);
        for (size_t i = 0; i < model->law->parameters; i++)
            all[i] += total[row][i];
    }
    for (size_t row = 0; row < model->strata; row++)
        if (!has_enough(&(struct tally){model, row, total[row], all}, model->law, 0, model->law, 0))
            return false;
    return true;
}

/* The least and the greatest variance among a mixture's parts: of their times, and of the logarithms. */
struct variances {
    double least[2], most[2];
    bool needs_plain_axis;
};

static bool is_for_lifetimes(const struct law *law)
{
    bool is = law->parts > 0 || !law->whole_line || law->threshold != NO_PARAMETER;
    for (size_t p = 0; p < law->parts; p++)
        is = is && is_for_lifetimes(law->part[p].law);
    return is;
}

/* By the trapezoid rule in normal scores, among the units that fail. */
static void add_variances(const struct member *member, struct variances *variances)
{
    if (member->law->combiner == COMBINE_MIX || member->law->combiner == COMBINE_CURE) {
        for (size_t p = 0; p < member->law->parts; p++) {
            const struct member part = member_part(member, p);
            add_variances(&part, variances);
        }
        return;
    }
    double place[NODES], weight[NODES];
    for (int i = 0; i < NODES; i++) {
        const double score = 0.45 * (i - (NODES - 1) / 2.0);
        place[i] = -normal_log_cdf(-score);
        weight[i] = exp(-square(score) / 2);
    }
    member_places(member, place, NODES);
    variances->needs_plain_axis |=
        member->law->whole_line && !(is_for_lifetimes(member->law) && place[0] > 0);
    for (int is_log = 0; is_log < 2; is_log++) {
        double mass = 0, mean = 0, squares = 0;
        for (int i = 0; i < NODES && place[i] < INFINITY; i++) {
            const double x = is_log != member->law->whole_line ? place[i]
                             : is_log                          ? log(place[i])
                                                               : exp(place[i]),
                         change = x - mean;
            mass += weight[i];
            mean += change * weight[i] / mass;
            squares += weight[i] * change * (x - mean);
        }
        variances->least[is_log] = smaller(variances->least[is_log], larger(0, squares / mass));
        variances->most[is_log] = larger(variances->most[is_log], squares / mass);
    }
}

/* The greatest over the mixtures within a member. */
static double spread_ratio(const struct member *member)
{
    double ratio = 1;
    if (member->law->combiner == COMBINE_MIX) {
        struct variances variances = {.least = {INFINITY, INFINITY}};
        add_variances(member, &variances);
        const bool is_log = !variances.needs_plain_axis;
        ratio = smaller(INFINITY, sqrt(variances.most[is_log] / variances.least[is_log]));
    }
    for (size_t p = 0; p < member->law->parts; p++) {
        const struct member part = member_part(member, p);
        ratio = member_lacks_cause(member, p) ? ratio : larger(ratio, spread_ratio(&part));
    }
    return ratio;
}

/* Spreads that the user has fixed are no sign of a spike. */
static bool spreads_are_close(const struct model *model, const double *point, size_t row)
{
    const struct member member = model_at(model, point, row);
    const struct predictor own = design_predictor(&model->design, row);
    const double ratio = spread_ratio(&member);
    for (const struct design_entry *entry = own.first; entry < own.end && ratio > MOST_SPREAD_RATIO;
         entry++) {
        struct member moved = member;
        moved.coordinate[entry->parameter] += 0.1 * model->unit[entry->column];
        if (!(fabs(spread_ratio(&moved) / ratio - 1) < 1e-9))
            return false;
    }
    return true;
}

const char *inadmissible_because(const struct model *model, const double *point, struct arena *arena)
{
    if (model->law->parts == 0 || !model->law->may_spike)
        return NULL;
    for (size_t row = 0; row < model->strata; row++)
        if (!spreads_are_close(model, point, row))
            return "one part is over 10 times as widely spread as another";
    const struct arena_mark mark = arena_mark(arena);
    const bool have_enough = parts_have_enough_failures(model, point, arena);
    arena_release(arena, mark);
    return have_enough ? NULL : "a part accounts for fewer than 5 failures, and under a fifth of them";
}

bool touches_failure(const struct model *model, const double *point, size_t coefficient, struct arena *arena)
{
    const struct design_column *column = model_column(model, coefficient);
    const struct law *owner = law_owner(model->law, &(size_t){column->parameter});
    for (size_t row = column->first_row; row < column->end_row; row++) {
        const struct points *fail = &model->stratum[row].fail;
        struct equation equation;
        model_equation(model, point, row, &equation);
        for (size_t i = 0; i < fail->count; i++) {
            struct gap failure = {fail->t[i], fail->t[i], .condition = points_condition(fail, i)};
            const struct member member = member_for(&equation, &failure, arena);
            const double x = law_axis(owner, failure.to * per_time(&member));
            if (fabs(x - member.coordinate[column->parameter]) <
                1e-13 * fabs(x) + 1e-9 * model->unit[coefficient])
                return true;
        }
    }
    return false;
}
