/* The missing-information principle (Orchard and Woodbury 1972; Louis 1982). The information of a law is
 * the variance of its score, and conditioning on a range only shifts the score. */
#include "fit/estimators/missing_information.h"

#include "fit/estimators/unseen_lifetime.h"
#include "law/combined/parts.h"
#include "num/logspace.h"
#include "num/vector.h"

#include <stdlib.h>

struct information_sums {
    const struct model *model;
    struct predictor predictor;
    struct member member;
    struct derivatives information; /* as its Hessian */
};

/* `values` has a run of `length` for each parameter. */
static void add_products(const struct information_sums *sums, const double *values, size_t length,
                         double factor)
{
    const struct model *model = sums->model;
    struct jet products;
    jet_constant(&products, model->law->parameters, 0);
    for (size_t i = 0; i < products.variables; i++)
        for (size_t j = 0; j <= i; j++)
            products.part[jet_second_index(products.variables, i, j)] =
                vector_dot(values + i * length, values + j * length, length);
    predictor_add_jet(sums->predictor, factor, &products, &sums->information);
}

/* Adds `count` times the variance of the score over a range, and gives its mean there. */
static void add_information(const struct information_sums *sums, struct hazard_range range, double count,
                            double mean[MAX_PARAMETERS])
{
    const struct law *law = sums->member.law;
    double x[CONDITIONAL_NODES], t[CONDITIONAL_NODES], weight[CONDITIONAL_NODES],
        jets[JET_ROOM * CONDITIONAL_NODES];
    const size_t nodes = conditional_nodes(range.before, range.rise, x, weight);
    vector_pad(x, nodes);
    member_places(&sums->member, x, nodes);
    for (size_t k = 0; k < nodes; k++)
        t[k] = law_time(law, x[k]);
    member_map(&sums->member, LOG_DENSITY, WITH_DERIVATIVES, &(struct points){.count = nodes, .t = t, .x = x},
               jets);
    double *score = jets + nodes;
    for (size_t i = 0; i < law->parameters; i++) {
        mean[i] = vector_dot(score + i * nodes, weight, nodes);
        for (size_t k = 0; k < nodes; k++)
            score[i * nodes + k] = (score[i * nodes + k] - mean[i]) * sqrt(weight[k]);
    }
    add_products(sums, score, nodes, count);
}

/* Survivors that could hardly have failed yet would have their information added and nearly all taken off
 * again. The law of total variance gives the difference itself. */
static void add_early_survivors(const struct information_sums *sums, struct hazard_range lived, double count)
{
    const double expected = -count * expm1(-lived.rise);
    double early[MAX_PARAMETERS] = {0}, late[MAX_PARAMETERS] = {0};
    if (!(expected > 0))
        return;
    add_information(sums, lived, expected, early);
    add_information(sums, (struct hazard_range){lived.before + lived.rise, INFINITY}, -expected, late);
    for (size_t i = 0; i < sums->member.law->parameters; i++)
        early[i] -= late[i];
    add_products(sums, early, 1, expected * exp(-lived.rise));
}

static void add_stratum(const struct information_sums *sums, struct rows rows)
{
    const struct member *member = &sums->member;
    double from_birth = 0, unused[MAX_PARAMETERS];
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        if (row->status == STATUS_RIGHT) {
            const struct hazard_range lived = hazard_range(member, row->entry, row->time);
            if (!(lived.rise > 1e-3)) {
                add_early_survivors(sums, lived, row->count);
                continue;
            }
        }
        if (row->entry == NO_ENTRY)
            from_birth += row->count;
        else
            add_information(sums, hazard_range(member, row->entry, INFINITY), row->count, unused);
        if (row->status != STATUS_FAIL)
            add_information(sums, hazard_range(member, row_earliest(row), row_latest(row)), -row->count,
                            unused);
    }
    add_information(sums, (struct hazard_range){0, INFINITY}, from_birth, unused);
}

static int by_condition(const void *first, const void *second)
{
    const struct row *a = first, *b = second;
    return a->condition != b->condition ? (a->condition > b->condition) - (a->condition < b->condition)
                                        : (a->time > b->time) - (a->time < b->time);
}

static void add_group(struct information_sums *sums, const double *point, size_t row, struct rows rows,
                      struct arena *arena)
{
    const struct model *model = sums->model;
    const struct covariates *covariates = model->covariates;
    if (covariates)
        qsort(rows.row, rows.count, sizeof *rows.row, by_condition);
    for (struct rows alike = {rows.row, 0}; alike.row < rows.row + rows.count;
         alike = (struct rows){alike.row + alike.count, 0}) {
        const uint32_t condition = alike.row->condition;
        while (alike.row + alike.count < rows.row + rows.count &&
               (!covariates || alike.row[alike.count].condition == condition))
            alike.count++;
        const struct arena_mark mark = arena_mark(arena);

        sums->predictor =
            covariates ? model_predictor(model, row, stage_regressors(covariates, condition, arena), arena)
                       : design_predictor(&model->design, row);
        sums->member = predictor_member(sums->predictor, model->law, point);
        if (!model->stratum[row].spared || !model->stratum[row].spared[condition])
            add_stratum(sums, alike);
        arena_release(arena, mark);
    }
}

bool use_missing_information(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                             struct error *error)
{
    if (analysis->specification->cause || sample_has_horizon(analysis->sample))
        return bad_usage(error, "--info missing completes one lifetime for each unit, which is not all that "
                                "is missing with causes or a horizon; use --info observed");
    if (sample_has_load(analysis->sample))
        return bad_usage(error, "--info missing counts units as independent, which they are not under loads; "
                                "use --info observed");
    if (analysis->model->covariates && analysis->model->covariates->steps)
        return bad_usage(error, "--info missing takes each unit's distribution to stay the same, which it "
                                "does not under steps; use --info observed");
    if (law_takes_local_peak(analysis->specification->law))
        return bad_usage(
            error, "--info missing integrates over the lifetimes, which is not reliable where they have "
                   "a threshold or several parts, or may not end; use --info observed");
    const struct rows *rows = sample_split(analysis->sample, BY_GROUP, arena);
    for (size_t part = 0; part < analysis->parts; part++) {
        struct fit *fit = &fits[part];
        const struct model *model = fit->model;
        if (fit->flag != FLAG_OK)
            continue;
        const struct optimum sum = optimum_new(model->size, arena);
        struct information_sums sums = {
            model, .information = derivatives_zeroed(0, model->size, sum.gradient, sum.hessian)};

        for (size_t row = 0; row < model->strata; row++)
            add_group(&sums, fit->point, row, rows[model->first_row + row], arena);
        for (size_t s = 0; model->pinned && s < model->size; s++)
            sum.hessian[s * (model->size + 1)] += model->pinned[s] / square(model->unit[s]);
        for (size_t s = 0; s < model->size;
             s++) /* a threshold moves the support, so it has no such information */
            if (model_is_threshold(model, s) && !fit->edge[s])
                sum.hessian[s * (model->size + 1)] = 0;
        if (!fit_invert(fit, 1, sum.hessian, arena))
            fit_refuse(fit, FLAG_UNSTABLE,
                       "the missing-information matrix is not positive definite here; use --info observed");
    }
    fits_join(analysis, fits, arena);
    return true;
}
