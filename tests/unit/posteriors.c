/* Posterior densities against their own derivatives, the methods against one another on every family, and
 * the summaries of draws against series whose laws are known. */
#include "bayes/method.h"
#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/draw_summary.h"
#include "support/check.h"
#include "support/trial.h"

static struct inference inquire(const struct analysis *analysis, struct priors priors, struct arena *arena)
{
    static const struct threads threads = {.jobs = 1};
    struct inference inference = {
        analysis,       priors, {{LOSS_SQUARED, 0}, confidence_at(0.9, SIDE_TWO), false},
        {6000, 2, 300}, 7,      &threads,
        arena,          NULL};
    inference_find_modes(&inference);
    return inference;
}

static struct prior prior_named(const struct law *law, const char *text)
{
    struct prior prior = {0};
    struct error error;
    CHECK(prior_parse(span_of(text), &(struct specification){.law = law}, &prior, &error));
    return prior;
}

static void check_derivatives(const struct posterior *posterior)
{
    const size_t size = posterior->size;
    const struct block block = posterior_block(posterior, 0);
    double point[3], gradient[3], hessian[9], moved[2][3], unused[9];
    for (size_t i = 0; i < size; i++)
        point[i] = posterior->mode[i] + 0.5 * posterior->spread[i];
    posterior_block_derivatives(posterior, &block, point, gradient, hessian);
    for (size_t i = 0; i < size; i++) {
        const double middle = point[i], h = 1e-4 * posterior->spread[i];
        double value[2];
        for (int side = 0; side < 2; side++) {
            point[i] = middle + (side ? h : -h);
            value[side] = posterior_log_density(posterior, point);
            posterior_block_derivatives(posterior, &block, point, moved[side], unused);
        }
        point[i] = middle;
        CHECK_CLOSE(gradient[i], (value[1] - value[0]) / (2 * h), 1e-6);
        for (size_t j = 0; j < size; j++)
            CHECK_CLOSE(hessian[i * size + j], (moved[1][j] - moved[0][j]) / (2 * h), 1e-5);
    }
}

static void check_priors(struct arena *arena)
{
    static const char *const text[][3] = {{"exp2", "location=tilted:1.5,12", "scale=invgamma:2,20"},
                                          {"exp2", "location=gamma:3,0.5", "scale=uniform:40,70"},
                                          {"normal", "mean=lognormal:4,0.2", "sd=normal:30,5"},
                                          {"normal", "mean=invgamma:5,300", "sd=flat"},
                                          {"exp", "rate=uniform:0.01,0.02", NULL},
                                          {"exp", "rate=normal:0.01,0.002", NULL}};
    struct sample sample = {0};
    sample_from_list(&sample, "bearings.txt");
    for (size_t i = 0; i < COUNT_OF(text); i++) {
        checks_about("%s with %s", text[i][0], text[i][1]);
        struct law *law = law_named(text[i][0]);
        struct prior prior[2];
        for (size_t p = 0; p < law->parameters; p++)
            prior[p] = prior_named(law, text[i][1 + p]);
        const struct specification specification = {.law = law};
        struct analysis analysis;
        analysis_init(&analysis, &specification, &sample, arena, &(struct error){0});
        const struct inference inference = inquire(&analysis, (struct priors){prior, law->parameters}, arena);
        if (CHECK(inference.part->posterior.flag == FLAG_OK))
            check_derivatives(&inference.part->posterior);
        law_free(law);
    }
    sample_free(&sample);
}

/* Each sampler is within 4.5 of its own standard errors of quadrature. */
static void check_agreement(const struct inference *inference, const struct member *member,
                            struct arena *arena)
{
    const struct law *law = member->law;
    const char *survival = arena_printf(arena, "survival:%g", member_quantile(member, 0.3));
    struct quantity *quantity = arena_take(arena, law->parameters + 1, sizeof *quantity);
    struct result exact[MAX_PARAMETERS + 1], drawn[MAX_PARAMETERS + 1];
    struct targets targets;
    struct error error;
    for (size_t i = 0; i <= law->parameters; i++)
        quantity_parse(span_of(i < law->parameters ? law->parameter[i].name : survival), law, &quantity[i],
                       &error);
    analysis_targets(inference->analysis, quantity, law->parameters + 1, &(struct wanted_conditions){0},
                     &targets, arena, &error);
    CHECK(bayes_estimate(&bayes_quad, inference, targets, exact, &error));
    for (int is_chain = 0; is_chain < 2; is_chain++) {
        CHECK(bayes_estimate(is_chain ? &bayes_mcmc : &bayes_is, inference, targets, drawn, &error));
        for (size_t i = 0; i < targets.count; i++) {
            const double unit = exact[i].se / sqrt(drawn[i].ess);
            CHECK(exact[i].flag == FLAG_OK && drawn[i].flag == FLAG_OK && drawn[i].ess > 1000);
            CHECK(fabs(drawn[i].estimate - exact[i].estimate) <= 4.5 * unit);
            CHECK(fabs(drawn[i].se - exact[i].se) <= 8 * unit);
            CHECK(fabs(drawn[i].lower - exact[i].lower) <= 20 * unit);
            CHECK(fabs(drawn[i].upper - exact[i].upper) <= 20 * unit);
        }
    }
}

static void check_family(const struct family *family, uint64_t key, struct arena *arena)
{
    checks_about("%s", family->name);
    struct law *law = law_of_family(family);
    struct random random = random_start(key);
    const struct member member = member_at_random(law, 1, 0.3, &random);
    struct sample sample = {0};
    struct plan *plan = plan_named("doubly:s=2,r=16");
    sample_simulate(&sample, &member, plan, 20, key);
    struct prior prior[MAX_PARAMETERS];
    for (size_t i = 0; i < law->parameters; i++)
        prior[i] = prior_named(
            law, arena_printf(arena, "%s=%s:%g,0.4", law->parameter[i].name,
                              range_is_positive(&law->parameter[i].range) ? "lognormal" : "normal",
                              member.coordinate[i]));
    const struct specification specification = {.law = law};
    struct analysis analysis;
    analysis_init(&analysis, &specification, &sample, arena, &(struct error){0});
    const struct inference inference = inquire(&analysis, (struct priors){prior, law->parameters}, arena);
    if (CHECK(inference.part->posterior.flag == FLAG_OK)) {
        check_derivatives(&inference.part->posterior);
        check_agreement(&inference, &member, arena);
    }
    sample_free(&sample);
    plan_free(plan);
    law_free(law);
}

/* An autoregression with correlation r has an effective share of (1 - r) / (1 + r). */
static void check_mixing(struct arena *arena)
{
    enum { COUNT = 80000 };
    checks_about("mixing");
    struct random random = random_start(1);
    struct result result = result_empty(FLAG_OK, NULL);
    double *value = arena_doubles(arena, COUNT), last = 0;
    for (size_t i = 0; i < COUNT; i++)
        value[i] = last = 0.8 * last + 0.6 * random_normal(&random);
    chains_judge(value, COUNT, 4, &result, arena);
    CHECK_RELATIVE(result.ess, COUNT / 9.0, 0.1);
    CHECK_RELATIVE(result.rhat, 1, 2e-3);
    for (size_t i = 0; i < COUNT / 8; i++) /* one of the 8 halves, a standard deviation off */
        value[i] += 1;
    chains_judge(value, COUNT, 4, &result, arena);
    CHECK_RELATIVE(result.rhat, sqrt(1 + 1 / 8.0), 0.01);
    CHECK(result.ess < 400);
}

/* Weights on an even grid of the quantiles of a Pareto law of shape k, with `least` added to each. */
static struct result judge_pareto(double k, double least, double *fitted, struct arena *arena)
{
    enum { COUNT = 40000 };
    struct result result = result_empty(FLAG_OK, NULL);
    double *weight = arena_doubles(arena, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        weight[i] = least + (pow(((double)i + 0.5) / COUNT, -k) - 1) / k;
    *fitted = weights_pareto_k(weight, COUNT, arena);
    weights_judge(weight, COUNT, &result, arena);
    return result;
}

static void check_weights(struct arena *arena)
{
    checks_about("weights");
    static const double shape[] = {-0.5, 0.2, 0.65, 0.75, 1};
    for (size_t i = 0; i < COUNT_OF(shape); i++) {
        double fitted = 0;
        const struct result result = judge_pareto(shape[i], 1e3, &fitted, arena);
        CHECK(fabs(fitted - shape[i]) < 0.025);
        CHECK(result.ess > 20000 && (result.flag == FLAG_OK) == (shape[i] < 0.7));
    }
    enum { COUNT = 10000 };
    double *weight = arena_zeroed(arena, COUNT, sizeof *weight);
    for (size_t kept = 990; kept <= 1010; kept += 20) {
        struct result result = result_empty(FLAG_OK, NULL);
        for (size_t i = 0; i < kept; i++)
            weight[i] = 1;
        weights_judge(weight, COUNT, &result, arena);
        CHECK_RELATIVE(result.ess, (double)kept, 1e-15);
        CHECK(result.flag == (kept < COUNT / 10 ? FLAG_LOW_ESS : FLAG_OK));
    }
}

/* An even grid, weighted by the normal density, is a normal sample. */
static void check_weighted_draws(struct arena *arena)
{
    enum { COUNT = 16001 };
    checks_about("weighted draws");
    double *value = arena_doubles(arena, COUNT), *weight = arena_doubles(arena, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        value[i] = 8 - (double)i / 1000;
        weight[i] = exp(-value[i] * value[i] / 2);
    }
    const struct confidence confidence = confidence_at(0.95, SIDE_TWO);
    for (int shortest = 0; shortest < 2; shortest++) {
        struct result result;
        draws_summarise(value, weight, COUNT, &confidence, shortest, &(struct range)RANGE_REAL, &result,
                        arena);
        CHECK_CLOSE(result.estimate, 0, 1e-12);
        CHECK_RELATIVE(result.se, 1, 1e-3);
        CHECK_RELATIVE(result.lower, -1.959964, shortest ? 0.01 : 1e-6);
        CHECK_RELATIVE(result.upper - result.lower, 2 * 1.959964, 1e-3);
    }
}

int main(void)
{
    struct arena arena = {0};
    checks_begin();
    check_priors(&arena);
    for (size_t i = 0; families[i]; i++)
        check_family(families[i], i, &arena);
    check_mixing(&arena);
    check_weights(&arena);
    check_weighted_draws(&arena);
    arena_free(&arena);
    return checks_end();
}
