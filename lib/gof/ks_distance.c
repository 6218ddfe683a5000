#include "gof/ks_distance.h"

#include "model/terms.h"
#include "num/logspace.h"
#include "num/vector.h"

enum { FALLS_AT_ONCE = 512 };

/* The law's F at each time, given survival to where ln S is `log_start`. */
static double *fitted_cdf(const struct law *law, const double *coordinate, struct points *times,
                          double log_start, struct arena *arena)
{
    double *cdf = arena_doubles(arena, padded(times->count));
    points_finish(times, law->whole_line);
    program_map(law->term[LOG_SURVIVAL][VALUE_ONLY], coordinate, times, cdf);
    for (size_t i = 0; i < times->count; i++)
        cdf[i] = times->t[i] > (law->whole_line ? -INFINITY : 0) ? cdf[i] - log_start : 0;
    vector_pad(cdf, times->count);
    vector_expm1(cdf, cdf, times->count);
    return cdf;
}

/* The estimate is level between falls and the law rises, so the largest gap is at an end of one. */
static double largest_gap(const struct empirical *empirical, size_t first, size_t end, const struct law *law,
                          const double *coordinate, double log_start, struct arena *arena)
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
    const double *fitted = fitted_cdf(law, coordinate, &times, log_start, arena);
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

static double log_survival(const struct law *law, const double *coordinate, double t)
{
    return t == -INFINITY ? 0 : law_value(law, LOG_SURVIVAL, coordinate, t);
}

double distance_to_law(const struct empirical *empirical, const struct law *law, const double *coordinate,
                       struct arena *arena)
{
    if (empirical->fault)
        return NAN;
    const size_t falls = empirical->falls;
    const double log_start = log_survival(law, coordinate, empirical->origin);
    const bool ends_level = falls == 0 || empirical->fall[falls - 1].to < empirical->end;
    double largest = ends_level ? fabs(expm1(log_survival(law, coordinate, empirical->end) - log_start) -
                                       expm1(-empirical_cumhaz_before(empirical, falls)))
                                : 0;
    for (size_t first = 0; first < falls && !isnan(largest); first += FALLS_AT_ONCE) {
        const struct arena_mark mark = arena_mark(arena);
        const size_t end = falls - first < FALLS_AT_ONCE ? falls : first + FALLS_AT_ONCE;
        largest = larger(largest_gap(empirical, first, end, law, coordinate, log_start, arena), largest);
        arena_release(arena, mark);
    }
    return largest;
}
