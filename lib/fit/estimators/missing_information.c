/* The missing-information principle (Orchard and Woodbury 1972; Louis 1982). The information of a law is
 * the variance of its score, and conditioning on a range only shifts the score. */
#include "fit/estimators/estimator.h"

#include "fit/estimators/unseen_lifetime.h"
#include "num/vector.h"

struct tally {
    const struct problem *problem;
    size_t group;
    struct inverse model;
    double *information;
};

/* `values` has a run of `length` for each parameter. */
static void add_products(const struct tally *tally, const double *values, size_t length, double factor)
{
    const struct problem *problem = tally->problem;
    for (size_t i = 0; i < problem->law->parameters; i++)
        for (size_t j = 0; j < problem->law->parameters; j++) {
            const size_t row = problem_slot(problem, tally->group, i),
                         column = problem_slot(problem, tally->group, j);
            if (row != NO_SLOT && column != NO_SLOT)
                tally->information[row * problem->size + column] +=
                    factor * vector_dot(values + i * length, values + j * length, length);
        }
}

/* Adds `count` times the variance of the score over a range, and gives its mean there. */
static void add_information(const struct tally *tally, struct hazard_range range, double count,
                            double mean[MAX_PARAMETERS])
{
    const struct law *law = tally->model.law;

    double x[CONDITIONAL_NODES], t[CONDITIONAL_NODES], weight[CONDITIONAL_NODES],
        jets[JET_ROOM * CONDITIONAL_NODES];
    const size_t nodes = conditional_nodes(range.before, range.rise, x, weight);
    vector_pad(x, nodes);
    inverse_places(&tally->model, x, nodes);
    for (size_t k = 0; k < nodes; k++)
        t[k] = law_time(law, x[k]);
    program_map(law->term[LOG_DENSITY][WITH_DERIVATIVES], tally->model.coordinate,
                &(struct points){.count = nodes, .t = t, .x = x}, jets);
    double *score = jets + nodes;
    for (size_t i = 0; i < law->parameters; i++) {
        mean[i] = vector_dot(score + i * nodes, weight, nodes);
        for (size_t k = 0; k < nodes; k++)
            score[i * nodes + k] = (score[i * nodes + k] - mean[i]) * sqrt(weight[k]);
    }
    add_products(tally, score, nodes, count);
}

/* Survivors that could hardly have failed yet would have their information added and nearly all taken off
 * again. The law of total variance gives the difference itself. */
static void add_early_survivors(const struct tally *tally, struct hazard_range lived, double count)
{
    const double expected = -count * expm1(-lived.rise);
    double early[MAX_PARAMETERS], late[MAX_PARAMETERS];
    if (!(expected > 0))
        return;
    add_information(tally, lived, expected, early);
    add_information(tally, (struct hazard_range){lived.before + lived.rise, INFINITY}, -expected, late);
    for (size_t i = 0; i < tally->model.law->parameters; i++)
        early[i] -= late[i];
    add_products(tally, early, 1, expected * exp(-lived.rise));
}

static void add_group(const struct tally *tally, struct rows rows)
{
    const struct inverse *model = &tally->model;
    double from_birth = 0, unused[MAX_PARAMETERS];
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        const bool survived = row->status == STATUS_RIGHT;
        const struct hazard_range lived = survived || row->status == STATUS_LEFT
                                              ? hazard_range(model, row->entry, row->time)
                                              : (struct hazard_range){0};
        if (survived && !(lived.rise > 1e-3)) {
            add_early_survivors(tally, lived, row->count);
            continue;
        }
        if (row->entry == NO_ENTRY)
            from_birth += row->count;
        else
            add_information(tally, hazard_range(model, row->entry, INFINITY), row->count, unused);
        if (row->status != STATUS_FAIL)
            add_information(tally,
                            row->status == STATUS_LEFT
                                ? lived
                                : hazard_range(model, row->time, survived ? INFINITY : row->upper),
                            -row->count, unused);
    }
    add_information(tally, (struct hazard_range){0, INFINITY}, from_birth, unused);
}

bool use_missing_information(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                             struct error *error)
{
    if (sample_has_load(analysis->sample))
        return bad_usage(error, "--info missing counts units as independent, which they are not under loads; "
                                "use --info observed");
    const struct rows *rows = sample_split(analysis->sample, BY_GROUP, arena);
    for (size_t part = 0; part < analysis->parts; part++) {
        struct fit *fit = &fits[part];
        const struct problem *problem = fit->problem;
        if (fit->flag != FLAG_OK)
            continue;
        struct tally tally = {problem,
                              0,
                              {.law = problem->law},
                              arena_zeroed(arena, problem->size * problem->size, sizeof(double))};
        for (; tally.group < problem->groups; tally.group++) {
            problem_coordinates(problem, tally.group, fit->point, tally.model.coordinate);
            add_group(&tally, rows[part + tally.group]);
        }
        for (size_t s = 0; s < problem->size; s++)
            if (problem_parameter(problem, s)->kind == PARAMETER_EARLIEST && !fit->edge[s])
                tally.information[s * (problem->size + 1)] =
                    0; /* it moves the support, so it has no such information */
        if (!fit_invert(fit, 1, tally.information, arena))
            fit_refuse(fit, FLAG_UNSTABLE,
                       "the missing-information matrix is not positive definite here; use --info observed");
    }
    return true;
}
