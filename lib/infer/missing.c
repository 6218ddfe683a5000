/* The missing-information principle (Orchard and Woodbury 1972; Louis 1982). The information of a law is
 * the variance of its score, and conditioning on a range only shifts the score. */
#include "infer/estimator.h"

#include "infer/conditional.h"
#include "num/vector.h"

struct tally {
    const struct problem *problem;
    size_t group;
    struct inverse model;
    double *information;
};

static void add_information(const struct tally *tally, double from, double to, double count)
{
    const struct law *law = tally->model.law;
    const struct hazard_range range = hazard_range(&tally->model, from, to);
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
        const double mean = vector_dot(score + i * nodes, weight, nodes);
        for (size_t k = 0; k < nodes; k++)
            score[i * nodes + k] = (score[i * nodes + k] - mean) * sqrt(weight[k]);
    }
    for (size_t i = 0; i < law->parameters; i++)
        for (size_t j = 0; j < law->parameters; j++) {
            const size_t row = problem_slot(tally->problem, tally->group, i),
                         column = problem_slot(tally->problem, tally->group, j);
            if (row != NO_SLOT && column != NO_SLOT)
                tally->information[row * tally->problem->size + column] +=
                    count * vector_dot(score + i * nodes, score + j * nodes, nodes);
        }
}

static void add_group(const struct tally *tally, struct rows rows)
{
    double from_birth = 0;
    for (const struct row *row = rows.row; row < rows.row + rows.count; row++) {
        if (row->entry == NO_ENTRY)
            from_birth += row->count;
        else
            add_information(tally, row->entry, INFINITY, row->count);
        if (row->status == STATUS_LEFT)
            add_information(tally, row->entry, row->time, -row->count);
        else if (row->status != STATUS_FAIL)
            add_information(tally, row->time, row->status == STATUS_RIGHT ? INFINITY : row->upper,
                            -row->count);
    }
    add_information(tally, -INFINITY, INFINITY, from_birth);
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
