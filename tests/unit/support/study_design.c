/* Terms, conditions, steps and true coefficients at random. */
#include "study.h"

#include "num/logspace.h"

static const struct span labels[] = {{"a", 1}, {"b", 1}, {"c", 1}, {"d", 1}};

struct covariate factor_column(const char *name, const double *level, size_t levels)
{
    static const double words[] = {NAN, NAN, NAN, NAN};
    return (struct covariate){span_of(name), level, levels, labels, words};
}

const char *target_name(const struct law *law, size_t number)
{
    static const char *const added[] = {"time", "hazard", NULL};
    return number < law->parameters ? law->parameter[number].name : added[number - law->parameters];
}

static size_t stretching_parameter(const struct law *law)
{
    for (size_t i = 0; i < law->parameters; i++)
        if (law->parameter[i].stretches)
            return i;
    return NO_PARAMETER;
}

bool target_has_intercept(const struct law *law, const char *target)
{
    const bool stretches = stretching_parameter(law) != NO_PARAMETER;
    return strcmp(target, "time") == 0     ? stretches
           : strcmp(target, "hazard") == 0 ? stretches && (law->straight || law->linear_cumhaz)
                                           : true;
}

/* How x is recorded, and the term that reads it. Those with an origin of 0 come first. */
static const struct gauge {
    const char *term;
    double origin, width;
} gauges[] = {{"x", 0, 1},     {"x", 0, 1e9},   {"x", 0, 1e-7},     {"1/x", 400, 100},
              {"x", 1990, 30}, {"x", 5e9, 1e9}, {"log(x)", 20, 30}, {"arrhenius(x)", 120, 100}};

enum { GAUGES_FROM_ZERO = 3 };

/* In the terms, @ stands for that of x. With no levels, each condition has an x of its own. */
static const struct layout {
    const char *terms;
    size_t least_levels, most_levels;
    bool has_makers, has_z;
} layouts[] = {
    {"@", 2, 4, false, false}, {"@,maker", 2, 3, true, false},  {"@,z", 2, 3, false, true},
    {"@", 2, 2, false, false}, {"maker", 1, 1, true, false},    {"@,(@)^2", 3, 5, false, false},
    {"@", 0, 0, false, false}, {"@,z,maker", 0, 0, true, true}, {"@,maker,(@)*maker", 2, 3, true, false}};

enum { LAYOUTS_FOR_STEPS = 4 };

static size_t between(size_t least, size_t most, struct random *random)
{
    return least + random_below(random, most - least + 1);
}

/* Each profile has the same times, and the second takes the stresses in reverse. */
static const struct steps *steps_at_random(const struct study *study, const struct study_outline *outline,
                                           const struct gauge *gauge, size_t profiles)
{
    const size_t each = outline->steps;
    double *from = arena_doubles(study->arena, 2 * each), *x = arena_doubles(study->arena, 2 * each);
    for (size_t j = 0; j < each; j++) {
        from[j] = from[each + j] =
            j ? member_quantile(&study->typical, outline->share * (double)j / (double)each) : 0;
        x[j] = x[2 * each - 1 - j] = gauge->origin + gauge->width * (double)j / (double)(each - 1);
    }
    struct {
        struct steps steps;
        struct covariate column;
        size_t first[3];
    } *made = arena_take(study->arena, 1, sizeof *made);
    made->column = (struct covariate){span_of("x"), .value = x};
    for (size_t i = 0; i < COUNT_OF(made->first); i++)
        made->first[i] = i * each;
    made->steps = (struct steps){
        "", {profiles * each, 1, &made->column}, from, factor_column("profile", NULL, profiles), made->first};
    return &made->steps;
}

static void lay_out(struct study *study, const struct study_outline *outline, const struct layout *layout,
                    const struct gauge *gauge, struct random *random)
{
    const size_t levels = outline->steps ? between(1, 2, random)
                                         : between(layout->least_levels, layout->most_levels, random),
                 makers = layout->has_makers ? between(2, layout->most_levels == 1 ? 4 : 3, random) : 2,
                 count = levels ? levels * (layout->has_makers                 ? makers
                                            : layout->has_z || outline->second ? 2
                                                                               : 1)
                                : between(6, outline->most_conditions, random);
    double *x = arena_doubles(study->arena, 4 * count), *z = x + count, *maker = z + count,
           *profile = maker + count;
    for (size_t c = 0; c < count; c++) {
        const size_t level = levels ? c % levels : 0, run = levels ? c / levels : c;
        x[c] = gauge->origin +
               gauge->width * (levels > 1 ? (double)level / (double)(levels - 1) : random_uniform(random));
        z[c] = levels ? (double)(run % 2) : random_normal(random);
        maker[c] = (double)(run % makers);
        profile[c] = (double)level;
    }
    struct covariate *column = arena_take(study->arena, 3, sizeof *column);
    column[0] = outline->steps ? factor_column("profile", profile, levels)
                               : (struct covariate){span_of("x"), .value = x};
    column[1] = (struct covariate){span_of("z"), .value = z};
    column[2] = factor_column("maker", maker, makers);
    study->covariates = (struct covariates){
        {count, 3, column}, .steps = outline->steps ? steps_at_random(study, outline, gauge, levels) : NULL};
}

/* The change in a coordinate that moves ln H by 1 at the median, or for a shape, a modest one. */
static double telling_change(const struct member *member, size_t parameter)
{
    const struct parameter *own = &member->law->parameter[parameter];
    struct jet log_cumhaz;
    member_jet(member, LOG_CUMHAZ, member_place(member, M_LN2), WITH_DERIVATIVES, &log_cumhaz);
    return smaller(1 / fabs(jet_first(&log_cumhaz, parameter)), own->is_place ? INFINITY
                                                                : own->stretches || own->scales_hazard ? 3
                                                                                                       : 0.4);
}

static void choose_truth(struct study *study, const struct study_outline *outline, struct random *random)
{
    const struct regression *regression = study->regression;
    const size_t stages = study->covariates.stages.count;
    const struct member typical = member_of(regression->law, study->typical.coordinate);
    struct member at_mean = typical;
    struct values *truth = &study->truth;
    *truth = regression_no_values(regression, study->arena);
    memcpy(truth->coordinate, typical.coordinate, sizeof truth->coordinate);
    for (size_t s = 0; s < regression->slopes; s++) {
        const double *x = study->covariates.regressor[s].x;
        const size_t parameter = regression->slope[s].parameter;
        double mean = 0, variance = 0;
        for (size_t i = 0; i < stages; i++)
            mean += x[i] / (double)stages;
        for (size_t i = 0; i < stages; i++)
            variance += square(x[i] - mean) / (double)stages;
        truth->slope[s] = outline->strength * telling_change(&typical, parameter) * random_normal(random) /
                          sqrt(4 * variance);
        if (law_has_added(regression->law, parameter))
            at_mean.coordinate[parameter] += truth->slope[s] * mean;
        else
            truth->coordinate[parameter] -= truth->slope[s] * mean;
    }
    const size_t scale = stretching_parameter(study->law);
    if (scale != NO_PARAMETER)
        truth->coordinate[scale] -=
            study->law->parameter[scale].lengthens * (member_place(&at_mean, 1) - member_place(&typical, 1));
}

bool study_design(struct study *study, const struct study_outline *outline, struct random *random)
{
    const struct layout *layout =
        &layouts[random_below(random, outline->steps ? LAYOUTS_FOR_STEPS : COUNT_OF(layouts))];
    const struct gauge *gauge = &gauges[random_below(
        random, target_has_intercept(study->law, outline->target) ? COUNT_OF(gauges) : GAUGES_FROM_ZERO)];
    lay_out(study, outline, layout, gauge, random);
    const char *terms = arena_printf(study->arena, "%s~", outline->target);
    for (const char *c = layout->terms; *c; c++)
        terms = arena_printf(study->arena, "%s%s", terms, *c == '@' ? gauge->term : (char[]){*c, '\0'});
    if (!study_set_terms(study, outline->second ? arena_printf(study->arena, "%s;%s", terms, outline->second)
                                                : terms))
        return false;
    choose_truth(study, outline, random);
    return true;
}
