/* Designs other than groups: the methods must know the data only through the model. */
#include "support/check.h"
#include "support/trial.h"

#include "bayes/method.h"
#include "interval/profile/profile.h"

enum { SHAPE, SCALE };

static struct sample sample_of(size_t groups)
{
    /* Survivors are negative. */
    static const double time[][5] = {
        {310, 520, 700, -900, -900}, {140, 205, 330, 415, -600}, {44, 80, 95, 160, 210}};
    struct sample sample = {.frame.groups = groups};
    for (uint32_t g = 0; g < groups; g++)
        for (size_t i = 0; i < COUNT_OF(time[g]); i++) {
            struct row row = row_at(fabs(time[g][i]), time[g][i] > 0 ? STATUS_FAIL : STATUS_RIGHT, 1);
            row.group = g;
            sample_add(&sample, &row);
        }
    return sample;
}

/* The same sample, with the logarithm of the scale linear in each group's x. */
static struct analysis regression_on(const struct analysis *groups, const double *x, struct arena *arena)
{
    const struct model *whole = &groups->model[groups->parts];
    struct design_column *column = arena_take(arena, 3, sizeof *column);
    for (size_t c = 0; c < 3; c++)
        column[c] =
            (struct design_column){c == 0 ? SHAPE : SCALE, ALL_GROUPS, 0, whole->strata, c == 2 ? x : NULL};
    struct analysis regression = *groups;
    regression.model = arena_take(arena, 2, sizeof *regression.model);
    regression.model[0] = regression.model[1] =
        model_new(groups->specification, design_new(whole->strata, whole->design.offset, column, 3, arena),
                  whole->stratum, arena);
    return regression;
}

static void test_against_survreg(const struct analysis *groups, struct arena *arena)
{
    static const double x[] = {-1.5, 0.25, 2};
    /* survreg(Surv(time, status) ~ x): minus the logarithm of its scale, the intercept and the slope. */
    static const double estimate[] = {0.664727560456, 6.062454265220, -0.565552802142},
                        se[] = {0.233798865220, 0.160868829172, 0.116159697899};
    const struct analysis regression = regression_on(groups, x, arena);
    const struct fit *fit = fits_by_likelihood(&regression, NEWTON_EXACT, NULL, arena);
    CHECK(fit->flag == FLAG_OK);
    CHECK_RELATIVE(fit->loglik, -78.097239429393, 1e-10);
    for (size_t c = 0; c < 3; c++) {
        CHECK_RELATIVE(fit->point[c], estimate[c], 1e-8);
        CHECK_RELATIVE(sqrt(fit->covariance[4 * c]), se[c], 1e-8);
    }
}

static void find_results(const struct analysis *analysis, const struct target *target,
                         struct result result[2], struct arena *arena)
{
    const struct confidence confidence = confidence_at(0.9, SIDE_TWO);
    const struct fit *fit = fits_by_likelihood(analysis, NEWTON_EXACT, NULL, arena);
    result[0] = target_result(target, fit, arena);
    profile_interval(fit, target, &confidence, &result[0], arena);
    struct inference inference = {.analysis = analysis,
                                  .report = {{LOSS_ABSOLUTE, 0}, confidence, false},
                                  .threads = &(struct threads){.jobs = 1},
                                  .arena = arena};
    struct error error;
    inference_find_modes(&inference);
    CHECK(bayes_estimate(&bayes_quad, &inference, (struct targets){(struct target[]){*target}, 1}, &result[1],
                         &error));
}

/* A line through two groups is any pair of scales, and the default priors are flat in both designs. */
static void test_same_as_groups(const struct analysis *groups, const char *name, struct arena *arena)
{
    static const double x[] = {-0.5, 2};
    const struct analysis regression = regression_on(groups, x, arena);
    struct quantity quantity;
    struct error error;
    struct result wanted[2], found[2];
    checks_about("%s", name);
    CHECK(quantity_parse(span_of(name), groups->specification->law, &quantity, &error));
    const struct target target = analysis_target(groups, &quantity, quantity.contrast == CONTRAST_NONE);
    find_results(groups, &target, wanted, arena);
    find_results(&regression, &target, found, arena);
    for (size_t i = 0; i < 2; i++) {
        CHECK(found[i].flag == FLAG_OK);
        CHECK_RELATIVE(found[i].estimate, wanted[i].estimate, 1e-5);
        CHECK_RELATIVE(found[i].lower, wanted[i].lower, 1e-5);
        CHECK_RELATIVE(found[i].upper, wanted[i].upper, 1e-5);
    }
}

int main(void)
{
    checks_begin();
    struct law *law = law_named("weibull");
    const struct specification specification = {.law = law, .common[SHAPE] = true};
    struct sample two = sample_of(2), three = sample_of(3);
    struct arena arena = {0};
    struct analysis groups;
    analysis_init(&groups, &specification, &three, &arena);
    test_against_survreg(&groups, &arena);
    analysis_init(&groups, &specification, &two, &arena);
    test_same_as_groups(&groups, "scale", &arena);
    test_same_as_groups(&groups, "ratio:median", &arena);
    arena_free(&arena);
    sample_free(&two);
    sample_free(&three);
    law_free(law);
    return checks_end();
}
