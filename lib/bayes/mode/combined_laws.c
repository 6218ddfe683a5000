#include "bayes/mode/combined_laws.h"

#include "law/combined/parts.h"
#include "num/logspace.h"

#define PUSH 3.0 /* in units, towards the members whose density is steepest at a threshold */

bool model_has_pair(const struct model *model)
{
    for (size_t c = 0; c < model->size; c++)
        if (law_has_in_pair(model->law, model_column(model, c)->parameter))
            return true;
    return false;
}

const char *improper_for_part(const struct posterior *posterior, struct arena *arena)
{
    const struct model *model = posterior->model;
    const char *names = NULL;
    for (size_t c = 0, found = 0; c < posterior->size && found < MAX_COMBINED_PARAMETERS; c++)
        if (law_has_in_pair(model->law, model_column(model, c)->parameter) &&
            (prior_is_open(&posterior->prior[c], -1) || prior_is_open(&posterior->prior[c], 1))) {
            names = arena_printf(arena, "%s%s%s", found ? names : "", found ? ", " : "",
                                 posterior_coefficient_name(posterior, c, arena));
            found++;
        }
    return names
               ? arena_printf(arena,
                              "under mix and min one part can account for every failure, and then the other "
                              "keeps its prior, so that must be proper; use --prior or --fix for %s",
                              names)
               : NULL;
}

/* An earliest time, or a latest. */
static bool is_gradual_threshold(const struct model *model, size_t coefficient)
{
    const struct parameter *parameter = model_parameter(model, coefficient);
    return parameter_side(parameter) && parameter->is_gradual;
}

/* The place at which a threshold is short of its bound by about this much of the bound's own size. */
static double place_near_bound(const struct posterior *posterior, size_t threshold, double gap)
{
    const struct support_map *support = &posterior->support[threshold];
    const bool is_early = model_is_threshold(posterior->model, threshold);
    const double bound = is_early ? support->high : support->low;
    return bound - (is_early ? 1 : -1) * support->width * log(gap * (1 + fabs(bound) / support->width));
}

static bool rises_at_bound(const struct posterior *posterior, size_t threshold, double *point)
{
    point[threshold] = place_near_bound(posterior, threshold, 1e-10);
    const double before = posterior_log_density(posterior, point);
    point[threshold] = place_near_bound(posterior, threshold, 1e-13);
    return before > -INFINITY && posterior_log_density(posterior, point) > before + 0.1 + 1e-6 * fabs(before);
}

/* A density has a finite integral up to its threshold, but its square need not. */
const char *improper_at_threshold(const struct posterior *posterior, struct arena *arena)
{
    const struct model *model = posterior->model;
    double *point = arena_copy(arena, posterior->mode, posterior->size);
    for (size_t threshold = 0; threshold < posterior->size; threshold++) {
        const struct block block = posterior_block(posterior, threshold);
        for (size_t c = block.begin; is_gradual_threshold(model, threshold) && c < block.end; c++)
            for (int sign = -1; sign <= 1; sign += 2) {
                point[c] += sign * PUSH * model->unit[c];
                if (rises_at_bound(posterior, threshold, point))
                    return arena_printf(
                        arena,
                        "failures are tied at the %s time, so the posterior has infinite mass as %s runs "
                        "into it; record them as intervals, or keep it away with a uniform prior",
                        model_is_threshold(model, threshold) ? "earliest" : "latest",
                        posterior_coefficient_name(posterior, threshold, arena));
                point[c] = posterior->mode[c];
                point[threshold] = posterior->mode[threshold];
            }
    }
    return NULL;
}

const char *doubt_at_threshold(const struct posterior *posterior)
{
    for (const struct tail_point *far = posterior->far_point;
         far < posterior->far_point + posterior->far_points; far++)
        if (is_gradual_threshold(posterior->model, far->coefficient) && far->share > 3e-3 &&
            (far->point[far->coefficient] > place_near_bound(posterior, far->coefficient, 1e-9)) ==
                model_is_threshold(posterior->model, far->coefficient))
            return "some of the posterior has a threshold nearer to a failure than a double can tell; give "
                   "it with --fix, or keep it away with a uniform prior";
    return NULL;
}

/* A parameter's coefficients that begin in a row. Returns their number. */
static size_t run_of(const struct model *model, size_t row, size_t parameter, size_t *run)
{
    const struct predictor own = design_predictor(&model->design, row);
    size_t length = 0;
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        if (model_column(model, entry->column)->first_row == row && entry->parameter == parameter &&
            model_column(model, entry->column)->parameter == parameter)
            run[length++] = entry->column;
    return length;
}

static bool exchange_in(const struct model *model, const struct law *law, size_t first, size_t *number,
                        double *point)
{
    const bool has_twins = law_is_pair(law) && strcmp(law->part[0].law->name, law->part[1].law->name) == 0;
    if (!has_twins || (*number)-- > 0) {
        for (size_t p = 0; p < law->parts; p++)
            if (exchange_in(model, law->part[p].law, first + law->part[p].first, number, point))
                return true;
        return false;
    }
    const size_t each = law->part[0].law->parameters;
    for (size_t row = 0; row < model->strata; row++) {
        size_t one[MAX_COEFFICIENTS], other[MAX_COEFFICIENTS];
        for (size_t i = first; i < first + each; i++) {
            const size_t length = run_of(model, row, i, one);
            for (size_t k = 0, same = length == run_of(model, row, i + each, other); same && k < length;
                 k++) {
                const double kept = point[one[k]];
                point[one[k]] = point[other[k]];
                point[other[k]] = kept;
            }
        }
        for (size_t k = law->combiner == COMBINE_MIX ? run_of(model, row, first + 2 * each, one) : 0;
             k-- > 0;)
            point[one[k]] *= -1;
    }
    return true;
}

bool exchange_twins(const struct model *model, size_t number, double *point)
{
    return exchange_in(model, model->law, 0, &number, point);
}
