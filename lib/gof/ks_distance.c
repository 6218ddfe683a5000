/* The Kolmogorov-Smirnov distance. */
#include "gof/gof.h"

#include "fit/residuals.h"
#include "model/stratum.h"
#include "num/logspace.h"
#include "num/vector.h"

enum { FALLS_AT_ONCE = 512 };

/* The law's F at each time, given survival to where ln S is `log_start`. Here and below, no member means the
 * unit exponential. */
static double *fitted_cdf(const struct member *member, struct points *times, double log_start,
                          struct arena *arena)
{
    double *cdf = arena_doubles(arena, padded(times->count));
    const bool whole_line = member && member->law->whole_line;
    if (member) {
        points_finish(times, whole_line);
        member_map(member, LOG_SURVIVAL, VALUE_ONLY, times, cdf);
    }
    for (size_t i = 0; i < times->count; i++)
        cdf[i] =
            times->t[i] > (whole_line ? -INFINITY : 0) ? (member ? cdf[i] : -times->t[i]) - log_start : 0;
    vector_pad(cdf, times->count);
    vector_expm1(cdf, cdf, times->count);
    return cdf;
}

/* The estimate is level between falls and the law rises, so the largest gap is at an end of one. */
static double largest_gap(const struct empirical *empirical, size_t first, size_t end,
                          const struct member *member, double log_start, struct arena *arena)
{
    struct points times = points_new(2 * (end - first), arena);
    double *level = arena_doubles(arena, padded(end - first + 1));
    for (size_t j = first; j <= end; j++)
        level[j - first] = -empirical_cumhaz_before(empirical, j);
    vector_pad(level, end - first + 1);
    vector_expm1(level, level, end - first + 1);
    for (const struct fall *fall = empirical->fall + first; fall < empirical->fall + end; fall++) {
        if (fall->from != fall->to)
            points_add(&times, fall->from, 1);
        points_add(&times, fall->to, 1);
    }
    const double *fitted = fitted_cdf(member, &times, log_start, arena);
    double largest = 0;
    for (size_t j = first; j < end; j++) {
        const double before = fabs(*fitted - level[j - first]);
        fitted += empirical->fall[j].from != empirical->fall[j].to;
        const double after = fabs(*fitted++ - level[j - first + 1]);
        if (isnan(before + after))
            return NAN;
        largest = larger(largest, larger(before, after));
    }
    return largest;
}

static double log_survival(const struct member *member, double t)
{
    return t == -INFINITY ? 0 : member ? member_value(member, LOG_SURVIVAL, t) : -t;
}

static double distance_to_law(const struct empirical *empirical, const struct member *member,
                              struct arena *arena)
{
    if (empirical->fault)
        return NAN;
    const size_t falls = empirical->falls;
    const double log_start = log_survival(member, empirical->origin);
    const bool ends_level = falls == 0 || empirical->fall[falls - 1].to < empirical->end;
    double largest = ends_level ? fabs(expm1(log_survival(member, empirical->end) - log_start) -
                                       expm1(-empirical_cumhaz_before(empirical, falls)))
                                : 0;
    for (size_t first = 0; first < falls && !isnan(largest); first += FALLS_AT_ONCE) {
        const struct arena_mark mark = arena_mark(arena);
        const size_t end = falls - first < FALLS_AT_ONCE ? falls : first + FALLS_AT_ONCE;
        largest = larger(largest_gap(empirical, first, end, member, log_start, arena), largest);
        arena_release(arena, mark);
    }
    return largest;
}

const struct empirical *ks_empirical(const struct analysis *analysis, const struct fit *fits,
                                     const struct empirical *own, struct arena *arena)
{
    if (!ks_needs_residuals(analysis->sample, analysis->specification))
        return own ? own : empirical_of_sample(analysis->sample, arena);
    struct sample residuals = {0};
    residuals_find(analysis, fits, analysis->sample, ALL_CAUSES, &residuals, arena);
    const struct empirical *empirical = empirical_of_sample(&residuals, arena);
    sample_free(&residuals);
    return empirical;
}

double ks_distance(const struct analysis *analysis, const struct fit *fit, const struct empirical *empirical,
                   struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct sample *sample = analysis->sample;
    const bool of_residuals = ks_needs_residuals(sample, analysis->specification);
    const struct rows *rows = sample->frame.causes > 1 ? sample_split(sample, BY_GROUP, arena) : NULL;
    double largest = flag_has_estimate(fit->flag) ? 0 : NAN;
    for (size_t row = 0; row < fit->model->strata && !isnan(largest); row++) {
        const size_t group = fit->model->first_row + row;
        const struct empirical *own = &empirical[group];
        const struct member member = model_at(fit->model, fit->point, row);
        largest = larger(distance_to_law(own, of_residuals ? NULL : &member, arena), largest);
        /* Times the share that failed, it is on the scale of the causes' incidence curves. */
        if (rows && !isnan(largest))
            largest = larger(-expm1(-empirical_cumhaz_before(own, own->falls)) *
                                 split_distance(fit, row, rows[group], arena),
                             largest);
    }
    arena_release(arena, mark);
    return largest;
}
