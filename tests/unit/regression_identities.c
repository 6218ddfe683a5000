/* One model, written in two ways, has one answer. */
#include "support/check.h"
#include "support/study.h"

#include "bayes/method.h"
#include "interval/profile/profile.h"

enum { UNITS = 12 };

/* Units at each value of x, whose lives are stretched by exp(x - 1) or, on the whole line, moved. */
static void draw(struct sample *sample, const struct law *law, size_t levels)
{
    struct random random = random_start(strlen(law->name));
    const struct member member = member_at_random(law, 10, 0.5, &random);
    for (uint32_t level = 0; level < levels; level++)
        for (size_t i = 0; i < UNITS; i++) {
            const double time = member_quantile(&member, ((double)i + random_uniform(&random)) / UNITS);
            struct row row = row_at(law->whole_line ? time + level : time * exp(0.3 * level),
                                    i == UNITS - 2 ? STATUS_RIGHT : STATUS_FAIL, 1);
            row.condition = level;
            sample_add(sample, &row);
        }
}

static struct result with_profile(const struct fitted *fitted, struct target target, struct arena *arena)
{
    const struct confidence confidence = confidence_at(0.95, SIDE_TWO);
    struct result result = target_result(&target, fitted->fit, arena);
    if (flag_has_estimate(result.flag))
        profile_interval(&fitted->fit[target.part], &target, &confidence, &result, arena);
    return result;
}

static struct result by_quad(const struct fitted *fitted, struct target target, struct arena *arena)
{
    struct inference inference = {
        .analysis = &fitted->analysis, .threads = &(struct threads){.jobs = 1}, .arena = arena};
    inference.report.confidence = confidence_at(0.95, SIDE_TWO);
    inference_find_modes(&inference);
    struct result result;
    struct error error;
    require(bayes_estimate(&bayes_quad, &inference, (struct targets){&target, 1}, &result, &error), &error);
    return result;
}

static void check_same(struct result found, double factor, struct result wanted, double tolerance)
{
    CHECK(found.flag == wanted.flag);
    CHECK_CLOSE(found.estimate * factor, wanted.estimate, tolerance);
    CHECK_RELATIVE(found.se * factor, wanted.se, tolerance);
    CHECK_CLOSE(found.lower * factor, wanted.lower, tolerance);
    CHECK_CLOSE(found.upper * factor, wanted.upper, tolerance);
}

static const struct fitted *fit_on(struct study *study, const char *target, const struct covariate *x,
                                   size_t levels)
{
    study->covariates.conditions = (struct conditions){levels, 1, x};
    draw(&study->sample, study->law, levels);
    const struct fitted *fitted =
        study_set_terms(study, arena_printf(study->arena, "%s~x", target)) ? study_fit(study) : NULL;
    require(fitted, &(struct error){.text = "the terms are refused"});
    return fitted;
}

/* The slope, and a quantile beyond the data. False where there is no estimate to compare. */
static bool check_units_and_origin(const struct law *law, const char *target, struct arena *arena)
{
    static const double unit[] = {1, 1e9, 1e-8, 10}, origin[] = {0, 0, 0, 1990};
    struct result first[2] = {{.flag = FLAG_OK}, {.flag = FLAG_OK}};
    for (size_t i = 0; i < COUNT_OF(unit) - !target_has_intercept(law, target) && first->flag == FLAG_OK;
         i++) {
        checks_about("%s, %s~x in units of %g from %g", law->name, target, unit[i], origin[i]);
        const double x[] = {origin[i], origin[i] + unit[i], origin[i] + 2 * unit[i],
                            origin[i] + 2.5 * unit[i]};
        const struct covariate column = {span_of("x"), .value = x};
        struct study study = {law, .arena = arena};
        const struct fitted *fitted = fit_on(&study, target, &column, 3);
        const char *const name[] = {study.regression->slope->named.name, "quantile:0.2"};
        for (size_t j = 0; j < COUNT_OF(name); j++) {
            const struct target asked = study_target(&study, fitted, name[j], &x[3]);
            struct result result = target_result(&asked, fitted->fit, arena);
            result.lower = result.upper = 0;
            if (law->peaks == ONE_PEAK && target_has_intercept(law, target))
                result = with_profile(fitted, asked, arena);
            if (i == 0)
                first[j] = result;
            else
                check_same(result, j == 0 ? unit[i] : 1, first[j], 1e-5);
        }
        study_free(&study);
    }
    return first->flag == FLAG_OK;
}

/* Flat priors on the intercept and slope are the groups' default ones. */
static void check_two_groups(const char *family, bool with_quad, struct arena *arena)
{
    static const double x[] = {300, 340};
    static const struct span label[] = {{"a", 1}, {"b", 1}};
    struct law *law = law_named(family);
    const struct covariate column = {span_of("x"), .value = x};
    struct study study = {law, .arena = arena};
    const struct fitted *regression = fit_on(&study, law->parameter[law->usual_target].name, &column, 2);
    struct sample grouped = {.frame = {2, .group_label = label}};
    for (size_t i = 0; i < study.sample.rows; i++) {
        struct row row = sample_row(&study.sample, i);
        row.group = row.condition;
        row.condition = 0;
        sample_add(&grouped, &row);
    }
    struct specification shared = {.law = law};
    shared.common[1 - law->usual_target] = true;
    const struct fitted *groups = fit_specified(&shared, &grouped, arena);
    const char *const name[] = {"quantile:0.1", "ratio:median", "survival:8",
                                law->parameter[1 - law->usual_target].name};
    for (size_t i = 0; i < COUNT_OF(name); i++) {
        checks_about("%s, %s at two levels", family, name[i]);
        const struct target one = study_target(&study, regression, name[i], x),
                            other = target_named(groups, name[i], arena);
        check_same(with_profile(regression, one, arena), 1, with_profile(groups, other, arena), 1e-6);
        if (with_quad && i < 2)
            check_same(by_quad(regression, one, arena), 1, by_quad(groups, other, arena), 1e-4);
    }
    sample_free(&grouped);
    study_free(&study);
    law_free(law);
}

int main(void)
{
    checks_begin();
    struct arena arena = {0};
    size_t compared = 0, tried = 0;
    for (size_t i = 0; families[i]; i++) {
        struct law *law = law_of_family(families[i]);
        for (size_t target = 0; target_name(law, target); target++, arena_reset(&arena)) {
            if (law_has_edge(law, EDGE_EARLIEST) ? target != law->scale
                                                 : law->parameters > 2 && target != law->parameters)
                continue;
            compared += check_units_and_origin(law, target_name(law, target), &arena);
            tried++;
        }
        law_free(law);
    }
    checks_about("%zu of %zu had an estimate", compared, tried);
    CHECK(compared > tried * 3 / 4);
    check_two_groups("weibull", true, &arena);
    check_two_groups("lognormal", true, &arena);
    check_two_groups("ge", false, &arena);
    check_two_groups("loglogistic", false, &arena);
    arena_free(&arena);
    return checks_end();
}
