/* Identities that every family in the table must keep. */
#include "support/check.h"
#include "support/trial.h"

#include "law/member.h"
#include "model/stratum_loglik.h"
#include "num/logspace.h"
#include "num/vector.h"

#include <float.h>
#include <gsl/gsl_integration.h>

enum { MEMBERS = 12 };

static bool has_threshold(const struct law *law)
{
    bool has = law->threshold != NO_PARAMETER;
    for (size_t p = 0; p < law->parts; p++)
        has = has || has_threshold(law->part[p].law);
    return has;
}

/* Finite if some units never fail. */
static double last_cumhaz(const struct member *member)
{
    return member->law->may_be_defective ? -member_value(member, LOG_SURVIVAL, 1e30) : INFINITY;
}

static double term_at(const struct member *member, enum term term, double x)
{
    struct jet jet;
    member_jet(member, term, x, VALUE_ONLY, &jet);
    return jet_value(&jet);
}

/* Something with derivatives in a member's coordinates. */
struct function {
    void (*jet)(const struct function *function, const struct member *member, enum order order,
                struct jet *jet);
    enum term term;
    double argument;
    const struct stratum *stratum;
    const struct quantity *quantity;
};

static void term_jet(const struct function *function, const struct member *member, enum order order,
                     struct jet *jet)
{
    member_jet(member, function->term, function->argument, order, jet);
}

static void kind_jet(const struct function *function, const struct member *member, enum order order,
                     struct jet *jet)
{
    function->quantity->kind->jet(function->quantity, member, order, jet);
}

static void loglik_jet(const struct function *function, const struct member *member, enum order order,
                       struct jet *jet)
{
    stratum_loglik(function->stratum, member, order, jet);
}

static void check_derivatives(const struct function *function, const struct member *member)
{
    const double step = 2e-6;
    struct jet here, plain;
    function->jet(function, member, WITH_DERIVATIVES, &here);
    function->jet(function, member, VALUE_ONLY, &plain);
    CHECK_CLOSE(jet_value(&here), jet_value(&plain), 1e-13);
    for (size_t i = 0; i < here.variables && isfinite(jet_value(&here)); i++) {
        struct jet side[2];
        for (int s = 0; s < 2; s++) {
            struct member moved = *member;
            moved.coordinate[i] += s ? step : -step;
            function->jet(function, &moved, WITH_DERIVATIVES, &side[s]);
        }
        const double size = 1 + fabs(jet_value(&here));
        CHECK_CLOSE(jet_first(&here, i) / size,
                    (jet_value(&side[1]) - jet_value(&side[0])) / (2 * step) / size, 1e-6);
        for (size_t j = 0; j < here.variables; j++)
            CHECK_CLOSE(jet_second(&here, i, j) / size,
                        (jet_first(&side[1], j) - jet_first(&side[0], j)) / (2 * step) / size, 3e-5);
    }
}

static void test_derivatives(const struct member *member, uint64_t key)
{
    static const double cumhaz[] = {1e-30, 1e-6, 0.01, 0.7, 4, 30, 300};
    for (size_t i = has_threshold(member->law) ? 2 : 0;
         i < COUNT_OF(cumhaz) && cumhaz[i] < last_cumhaz(member); i++) {
        for (enum term term = 0; term < TERMS; term++)
            check_derivatives(&(struct function){term_jet, term, .argument = member_place(member, cumhaz[i])},
                              member);
        for (const struct quantity_kind *kind = quantity_kinds; kind->form; kind++) {
            const double argument =
                strstr(kind->form, ":T") ? law_time(member->law, member_place(member, cumhaz[i])) : cumhaz[i];
            const bool is_new = strchr(kind->form, ':') || i + 1 == COUNT_OF(cumhaz);
            if (kind->jet && is_new && isfinite(argument))
                check_derivatives(
                    &(struct function){kind_jet,
                                       .quantity = &(struct quantity){.kind = kind, .argument = argument}},
                    member);
        }
    }
    struct member uncured = *member;
    for (size_t i = 0; i < member->law->parameters; i++)
        if (member->law->parameter[i].edge == EDGE_CLOSED)
            uncured.coordinate[i] = COORDINATE_EDGE;
    struct sample sample = {0};
    struct arena arena = {0};
    sample_of_all_rows(&sample, last_cumhaz(member) < INFINITY ? &uncured : member, 20, true, key);
    check_derivatives(
        &(struct function){loglik_jet, .stratum = strata_of_sample(&sample, member->law->whole_line, &arena)},
        member);
    sample_free(&sample);
    arena_free(&arena);
}

static void test_quantile_after_cdf(const struct member *member)
{
    double cumhaz[] = {1e-200, 1e-60, 1e-17, 1e-9, 1e-3, 0.1, 0.69, 1, 3, 10, 36, 40, 90, 200, 400, 600},
           many[COUNT_OF(cumhaz)];
    memcpy(many, cumhaz, sizeof many);
    member_places(member, many, COUNT_OF(many));
    double time[COUNT_OF(cumhaz)];
    memcpy(time, cumhaz, sizeof time);
    member_times(member, time, LANES); /* apart, as a kernel may decline the far tail */
    member_times(member, time + LANES, LANES);
    for (size_t i = has_threshold(member->law) ? 1 : 0; i < COUNT_OF(cumhaz); i++)
        CHECK_RELATIVE(time[i] + DBL_MIN, law_time(member->law, many[i]) + DBL_MIN, 1e-11);
    for (size_t i = has_threshold(member->law) ? 4 : 0; i < COUNT_OF(cumhaz); i++) {
        const double x = member_place(member, cumhaz[i]);
        CHECK_CLOSE(many[i], x, 1e-12);
        if (cumhaz[i] > last_cumhaz(member)) {
            CHECK(x == INFINITY);
            continue;
        }
        CHECK_RELATIVE(term_at(member, LOG_SURVIVAL, x), -cumhaz[i], 1e-10);
        CHECK_RELATIVE(term_at(member, LOG_CDF, x), log_one_minus_exp(-cumhaz[i]), 1e-9);
        CHECK_CLOSE(term_at(member, LOG_CUMHAZ, x), log(cumhaz[i]), 1e-10);
        CHECK_CLOSE(term_at(member, LOG_HAZARD, x) - cumhaz[i], term_at(member, LOG_DENSITY, x), 1e-10);
    }
}

/* Over all the times that a double holds, nothing is NaN and both tails move the right way. */
static void test_far_tails(const struct member *member)
{
    double last_survival = 0, last_cdf = -INFINITY;
    for (int i = -138; i <= 138; i++) {
        const double x = member->law->whole_line ? sinh(2.5 * i) : 5.0 * i;
        const double log_survival = term_at(member, LOG_SURVIVAL, x), log_cdf = term_at(member, LOG_CDF, x);
        CHECK(log_survival <= last_survival && log_cdf >= last_cdf && log_cdf <= 0);
        CHECK_CLOSE(log_add(log_survival, log_cdf), 0, 1e-13);
        CHECK(!isnan(term_at(member, LOG_CUMHAZ, x)));
        CHECK(log_survival == -INFINITY || term_at(member, LOG_DENSITY, x) < INFINITY);
        last_survival = log_survival;
        last_cdf = log_cdf;
    }
}

struct integrand {
    const struct member *member;
    int power; /* of the time that multiplies the density */
};

static double density_along_axis(double x, void *context)
{
    const struct integrand *integrand = context;
    const double log_density = term_at(integrand->member, LOG_DENSITY, x);
    return integrand->member->law->whole_line ? pow(x, integrand->power) * exp(log_density)
                                              : exp(log_density + (1 + integrand->power) * x);
}

static double integrate(const struct member *member, int power, double from_cumhaz, double to_cumhaz)
{
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(200);
    double value = NAN, error = 0;
    gsl_integration_qag(&(gsl_function){density_along_axis, &(struct integrand){member, power}},
                        member_place(member, from_cumhaz), member_place(member, to_cumhaz), 0, 1e-11, 200,
                        GSL_INTEG_GAUSS21, workspace, &value, &error);
    gsl_integration_workspace_free(workspace);
    return value;
}

static void test_integrals(const struct member *member)
{
    static const double cumhaz[] = {1e-14, 1e-4, 0.1, 1, 5, 30, 100, 300};
    double mean = 0, last = 0;
    for (size_t i = 1; i < COUNT_OF(cumhaz) && cumhaz[i] < last_cumhaz(member); i++) {
        CHECK_RELATIVE(integrate(member, 0, cumhaz[i - 1], cumhaz[i]),
                       exp(-cumhaz[i - 1]) * -expm1(cumhaz[i - 1] - cumhaz[i]), 1e-9);
        mean += last = integrate(member, 1, cumhaz[i - 1], cumhaz[i]);
    }
    struct jet place;
    member_mean_jet(member, VALUE_ONLY, &place);
    if (last_cumhaz(member) < INFINITY)
        CHECK(jet_value(&place) == INFINITY);
    else if (fabs(last) < 1e-9 * fabs(mean))
        CHECK_RELATIVE(law_time(member->law, jet_value(&place)), mean, 1e-8);
    else
        CHECK(law_time(member->law, jet_value(&place)) >= mean);
}

/* Hand kernels and the vector interpreter, against one point at a time. */
static void test_sums(const struct member *member, size_t count, struct random *random)
{
    struct arena arena = {0};
    struct points points = points_new(count, &arena);
    while (points.count < count)
        points_add(&points,
                   member_quantile(member, -expm1(-last_cumhaz(member)) * pow(random_uniform(random), 3)),
                   0.5 + random_uniform(random));
    points_finish(&points, member->law->whole_line);
    for (enum term term = 0; term < TERMS; term++)
        for (enum order order = 0; order < ORDERS; order++) {
            struct jet fast, plain, one;
            jet_constant(&fast, law_variables(member->law, order), 0);
            plain = fast;
            member_sum(member, term, &points, &fast);
            for (size_t i = 0; i < count; i++) {
                member_jet(member, term, points.x[i], order, &one);
                jet_add(&plain, points.weight[i], &one);
            }
            for (size_t i = 0; i < jet_parts(fast.variables); i++)
                CHECK_CLOSE(fast.part[i], plain.part[i], 1e-10);
        }
    arena_free(&arena);
}

static void test_member(const struct member *member, size_t number, struct random *random)
{
    test_derivatives(member, number);
    test_quantile_after_cdf(member);
    test_far_tails(member);
    test_integrals(member);
    test_sums(member, number < 3 ? number + 1 : 13 * number, random);
}

static void test_combined(void)
{
    static const char *const members[][2] = {
        {"weibull3", "shape=2.5,scale=4,threshold=1"},
        {"lognormal3", "meanlog=1,sdlog=0.7,threshold=-2"},
        {"gamma3", "shape=3,rate=0.5,threshold=2"},
        {"loglogistic3", "shape=3,scale=4,threshold=1"},
        {"shift(exp)", "scale=4,threshold=1"},
        {"cure(weibull)", "shape=0.7,scale=4,fraction=0.6"},
        {"cure(weibull3)", "shape=3,scale=4,threshold=1,fraction=0.99"},
        {"mix(weibull,weibull)", "shape1=0.8,scale1=2,shape2=5,scale2=9,weight=0.3"},
        {"mix(normal,sev)", "mean1=-1,sd1=2,location2=4,scale2=1,weight=0.6"},
        {"mix(weibull3,lognormal)", "shape1=4,scale1=2,threshold1=1,meanlog2=2,sdlog2=0.5,weight=0.4"},
        {"mix(mix(exp,gamma),lomax)",
         "scale11=1,shape21=4,rate21=1,weight1=0.5,shape2=3,scale2=5,weight=0.7"},
        {"min(weibull,exp)", "shape1=4,scale1=5,scale2=12"},
        {"min(loglogistic3,lomax)", "shape1=2.5,scale1=4,threshold1=1,shape2=0.5,scale2=5"},
        {"min(mix(weibull,lognormal),exp)",
         "shape11=30,scale11=1,meanlog21=4,sdlog21=0.1,weight1=0.5,scale2=90"},
        {"min(cure(exp),weibull)", "scale1=1,fraction1=0.2,shape2=3,scale2=9"},
        {"min(cure(exp),cure(gamma3))", "scale1=1,fraction1=0.2,shape2=4,rate2=1,threshold2=1,fraction2=0.9"},
        {"shift(mix(weibull,gamma))", "shape1=3,scale1=2,shape2=6,rate2=1,weight=0.5,threshold=1"}};
    struct random random = random_start(0);
    for (size_t m = 0; m < COUNT_OF(members); m++) {
        struct law *law = law_named(members[m][0]);
        const struct member member = member_named(law, members[m][1]);
        checks_about("%s", law->name);
        test_member(&member, m, &random);
        law_free(law);
    }
}

int main(void)
{
    checks_begin();
    for (size_t f = 0; families[f]; f++) {
        struct law *law = law_of_family(families[f]);
        struct random random = random_start(f);
        for (size_t m = 0; m < MEMBERS; m++) {
            const struct member member = member_at_random(law, 3, 0.25 * (double)m, &random);
            checks_about("%s at coordinates %g, %g, %g", law->name, member.coordinate[0],
                         member.coordinate[1], member.coordinate[2]);
            test_member(&member, m, &random);
        }
        law_free(law);
    }
    test_combined();
    return checks_end();
}
