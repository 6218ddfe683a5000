/* Families typed as formulas: they get the built-in's fit with no start at any scale of time, and those that
 * are no law, or whose parameters cannot be told apart, are turned away. */
#include "support/check.h"
#include "support/rival.h"
#include "support/trial.h"

#include "law/member.h"
#include "num/logspace.h"

#include <stdlib.h>

/* Each as a textbook has it, with the built-in's names for the parameters. */
static const struct typed {
    const char *family, *values, *formula;
} typed[] = {
    {"exp", "scale=2", "cdf:1-exp(-t/scale)"},
    {"exp", "scale=2", "sf:exp(-rate*t)"},
    {"weibull", "shape=2.5,scale=2", "cdf:1-exp(-(t/scale)^shape)"},
    {"weibull", "shape=0.4,scale=2", "sf:exp(-(t/scale)^shape)"},
    {"weibull", "shape=12,scale=2", "cumhaz:t^shape/scale^shape"},
    {"ge", "shape=7,rate=0.5", "cdf:(1-exp(-rate*t))^shape"},
    {"ge", "shape=0.4,rate=0.5", "sf:1-(1-exp(-rate*t))^shape"},
    {"epl", "alpha=2,beta=1,theta=2", "sf:(1+beta*theta*t^alpha/(theta+beta))*exp(-beta*t^alpha)"},
    {"power-lindley", "alpha=1.5,beta=0.5", "cdf:1-(1+beta*t^alpha/(beta+1))*exp(-beta*t^alpha)"},
    {"lindley2", "beta=1,theta=3", "sf:(theta+beta+beta*theta*t)/(theta+beta)*exp(-beta*t)"},
    {"lindley", "beta=0.5", "cdf:1-(1+beta+beta*t)/(1+beta)*exp(-beta*t)"},
    {"lognormal", "meanlog=1,sdlog=0.7", "cdf:pnorm((log(t)-meanlog)/sdlog);meanlog=-inf,inf"},
    {"lognormal", "meanlog=1,sdlog=3", "sf:1-pnorm((log(t)-meanlog)/sdlog);meanlog=-inf,inf"},
    {"loglogistic", "shape=3,scale=2", "sf:1/(1+(t/scale)^shape)"},
    {"loglogistic", "shape=3,scale=2", "cdf:t^shape/(scale^shape+t^shape)"},
    {"loglogistic", "shape=0.7,scale=2", "cdf:1/(1+(t/scale)^(-shape))"},
    {"rayleigh", "scale=2", "cdf:1-exp(-t^2/(2*scale^2))"},
    {"frechet", "shape=2,scale=2", "cdf:exp(-(scale/t)^shape)"},
    {"frechet", "shape=2,scale=2", "sf:1-exp(-(t/scale)^-shape)"},
    {"lomax", "shape=1,scale=2", "cdf:1-(1+t/scale)^(-shape)"},
    {"lomax", "shape=0.6,scale=2", "sf:(scale/(scale+t))^shape"},
    {"burr12", "c=3,k=0.7,scale=2", "cdf:1-(1+(t/scale)^c)^(-k)"},
    {"burr12", "c=3,k=0.7,scale=2", "cumhaz:k*log(1+(t/scale)^c)"},
    {"gompertz", "shape=1,rate=0.1", "cdf:1-exp(-(rate/shape)*(exp(shape*t)-1))"},
    {"gompertz", "shape=1,rate=0.1", "sf:exp(rate*(1-exp(shape*t))/shape)"},
    {"exp-weibull", "shape=1.5,scale=2,power=2", "cdf:(1-exp(-(t/scale)^shape))^power"},
    {"gamma", "shape=3,rate=2", "cdf:pgamma(rate*t,shape)"},
    {"gamma", "shape=0.4,rate=2", "pdf:rate^shape*t^(shape-1)*exp(-rate*t)/gamma(shape)"},
    {"weibull", "shape=0.4,scale=2", "hazard:shape/scale*(t/scale)^(shape-1)"},
    {"lomax", "shape=0.6,scale=2", "pdf:shape*scale^shape/(scale+t)^(shape+1)"},
    {"normal", "mean=5,sd=2", "pdf:exp(-((t-mean)/sd)^2/2)/sd/sqrt(2*pi);mean=-inf,inf"},
    {"normal", "mean=5,sd=2", "cdf:(1+erf((t-mean)/sd/sqrt(2)))/2"},
    {"logistic", "location=5,scale=2", "cdf:(1+tanh((t-location)/scale/2))/2"},
    {"normal", "mean=5,sd=2", "cdf:pnorm((t-mean)/sd)"},
    {"normal", "mean=-1,sd=2", "cdf:pnorm((t-mean)/sd);mean=-inf,inf"},
    {"sev", "location=5,scale=2", "cdf:1-exp(-exp((t-location)/scale));location=-inf,inf"},
    {"sev", "location=50,scale=2", "sf:exp(-exp((t-location)/scale))"},
};

static void draw(struct sample *sample, const struct member *member, uint64_t round)
{
    struct plan *plan = plan_named("%s", round % 3 ? "type2:r=45" : "complete");
    if (round % 3 == 2)
        sample_of_all_rows(sample, member, 90, false, round);
    else
        sample_simulate(sample, member, plan, 60, round);
    sample->frame.plan = NULL;
    plan_free(plan);
}

static bool is_on_edge(const struct fit *fit)
{
    return memchr(fit->edge, true, fit->model->size) != NULL;
}

/* Else the peak is so flat that its curvature has few sure digits. */
static bool is_well_determined(const struct fit *fit)
{
    const size_t size = fit->model->size;
    for (size_t i = 0; i < size; i++)
        if (sqrt(fit->covariance[i * (size + 1)]) > 100 * fit->model->unit[i])
            return false;
    return true;
}

static void check_same_fit(const struct law *built_in, const struct law *formula, const struct sample *sample,
                           bool thorough, struct arena *arena)
{
    const struct fitted *wanted = fit_sample(built_in, sample, arena),
                        *found = fit_specified(&(struct specification){.law = formula, .thorough = thorough},
                                               sample, arena);
    if (wanted->fit->flag != FLAG_OK ||
        is_on_edge(wanted->fit)) { /* a formula's range has no edge to sit on */
        CHECK(found->fit->flag == FLAG_NO_MLE);
        return;
    }
    if (!CHECK(found->fit->flag == FLAG_OK) || !CHECK_CLOSE(found->fit->loglik, wanted->fit->loglik, 1e-10))
        return;
    static const char *const derived[] = {"quantile:0.001", "median", "mean"};
    for (size_t i = 0; i < formula->parameters + COUNT_OF(derived); i++) {
        const char *name =
            i < formula->parameters ? formula->parameter[i].name : derived[i - formula->parameters];
        const struct result own = estimate_of(found, name, arena), other = estimate_of(wanted, name, arena);
        CHECK_RELATIVE(own.estimate, other.estimate, 1e-6);
        if (other.flag == FLAG_OK && is_well_determined(wanted->fit))
            CHECK_RELATIVE(own.se, other.se, 1e-5);
    }
}

static void check_same_tails(const struct member *member, const struct law *formula)
{
    static const double cumhaz[] = {1e-100, 1e-20, 1e-9, 1, 30, 50, 500};
    struct member twin = {.law = formula};
    for (size_t i = 0; i < formula->parameters; i++) {
        struct parameter_name name;
        CHECK(law_has_name(member->law, span_of(formula->parameter[i].name), &name));
        const double value =
            range_value(&member->law->parameter[name.parameter].range, member->coordinate[name.parameter]);
        twin.coordinate[i] =
            range_coordinate(&formula->parameter[i].range, name.reciprocal ? 1 / value : value);
    }
    for (size_t i = 0; i < COUNT_OF(cumhaz); i++) {
        const double x = member_place(member, cumhaz[i]), t = law_time(member->law, x);
        CHECK_CLOSE(member_place(&twin, cumhaz[i]), x, 1e-9);
        for (enum term term = 0; term < TERMS; term++)
            CHECK_CLOSE(member_value(&twin, term, t), member_value(member, term, t), 1e-9);
    }
}

static void test_typed(const struct typed *pair, uint64_t rounds)
{
    struct law *built_in = law_named(pair->family), *formula = law_named(pair->formula);
    const struct member member = member_named(built_in, pair->values);
    struct sample sample = {0};
    struct arena arena = {0};
    checks_about("%s in the tails", pair->formula);
    check_same_tails(&member, formula);
    for (uint64_t round = 0; round < rounds; round++) {
        const double factor = pow(1000, (double)(round % 7) - 3);
        checks_about("%s in round %d, times scaled by %g", pair->formula, (int)round, factor);
        draw(&sample, &member, round);
        sample_rescale(&sample, factor);
        check_same_fit(built_in, formula, &sample, round % 2, &arena);
        arena_reset(&arena);
    }
    sample_free(&sample);
    arena_free(&arena);
    law_free(built_in);
    law_free(formula);
}

/* Families from the literature that are not built in. */
static const struct published {
    const char *formula, *values;
} published[] = {
    {"cumhaz:a*(exp(t^b)-1)", "a=0.2,b=0.5"},                           /* Chen */
    {"sf:exp(1-(1+b*t)^a)", "a=0.5,b=2"},                               /* Nadarajah and Haghighi */
    {"sf:a*exp(-b*t)/(1-(1-a)*exp(-b*t))", "a=5,b=1"},                  /* Marshall and Olkin */
    {"cdf:pnorm((sqrt(t/b)-sqrt(b/t))/a)", "a=0.5,b=2"},                /* Birnbaum and Saunders */
    {"cumhaz:a*t+b*t^2/2", "a=0.5,b=1"},                                /* linear failure rate */
    {"cdf:(1-exp(-(b*t)^2))^a", "a=0.6,b=1"},                           /* Burr X */
    {"cdf:(1+(t/b)^(-a))^(-p)", "a=4,b=2,p=0.6"},                       /* Dagum */
    {"cdf:1-exp(-exp(a*t-b/t))", "a=0.5,b=1"},                          /* flexible Weibull */
    {"cumhaz:a*t^b*exp(c*t)", "a=0.3,b=0.5,c=0.5"},                     /* modified Weibull */
    {"cdf:2*pnorm(t/s)-1", "s=2"},                                      /* half-normal */
    {"cdf:2/pi*atan(t/s)", "s=2"},                                      /* half-Cauchy */
    {"cdf:(1-exp(-t/s))/(1+exp(-t/s))", "s=2"},                         /* half-logistic */
    {"cdf:sin(pi/2*(1-exp(-(t/s)^a)))", "a=2,s=2"},                     /* sine Weibull */
    {"cdf:(a^(1-exp(-b*t))-1)/(a-1)", "a=20,b=1"},                      /* alpha power exponential */
    {"cdf:(1+c)*(1-exp(-b*t))-c*(1-exp(-b*t))^2;c=-1,1", "b=1,c=-0.5"}, /* transmuted exponential */
    {"sf:p*exp(-t/a)+(1-p)*exp(-t/b);p=0,1", "p=0.5,a=0.2,b=5"},        /* a mixture */
    {"cdf:pnorm(sqrt(l/t)*(t/m-1))+exp(2*l/m)*pnorm(-sqrt(l/t)*(t/m+1))", "l=3,m=2"}, /* inverse Gaussian */
    {"cdf:1/(1+exp(-(t-m)/s));m=-inf,inf", "m=1,s=2"},                                /* logistic */
    {"cdf:exp(-exp(-(t-m)/s));m=-inf,inf", "m=1,s=2"},                                /* Gumbel */
};

static void test_published(const struct published *family, uint64_t rounds)
{
    struct law *law = law_named(family->formula);
    const struct member member = member_named(law, family->values);
    struct sample sample = {0};
    struct arena arena = {0};
    uint64_t fitted = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        checks_about("%s in round %d", family->formula, (int)round);
        draw(&sample, &member, round);
        const struct fit *fit = fit_sample(law, &sample, &arena)->fit;
        struct random random = random_start(round);
        struct rival rival = rival_search(fit->model, member.coordinate, 2, &random);
        fitted += fit->flag == FLAG_OK;
        CHECK(fit->flag != FLAG_NO_CONVERGENCE);
        if (fit->flag == FLAG_OK || rival_is_peak(fit->model, &rival))
            CHECK(fit->loglik > rival.loglik - 1e-6 &&
                  (fit->flag == FLAG_OK || fit->loglik > rival.loglik + 1e-6));
        arena_reset(&arena);
    }
    CHECK(2 * fitted > rounds);
    sample_free(&sample);
    arena_free(&arena);
    law_free(law);
}

static void test_refusals(void)
{
    static const char *const refused[][2] = {
        {"cdf:exp(-a*t)", "falls"},
        {"sf:1-exp(-a*t)", "falls"},
        {"cumhaz:a/t", "falls"},
        {"cumhaz:-a*t", "0 to 1"},
        {"cdf:a*t", "0 to 1"},
        {"sf:(b/t)^a", "law"},
        {"cdf:2*(1-exp(-a*t))", "0 to 1"},
        {"cdf:a*exp(-a*t)", "law"},
        {"sf:exp(a*t)", "0 to 1"},
        {"cdf:sin(a*t)^2", "falls"},
        {"cumhaz:a*t+2*sin(a*t)", "falls"},
        {"cdf:t*exp(-a*t)", "falls"},
        {"sf:exp(-a*t)/2", "start from 0"},
        {"cdf:1-exp(-a*t)*(1+sin(20*a*t)/10)", "law"},
        {"cdf:a+0*t", "law"},
        {"cdf:1-exp(-a)", "no t"},
        {"cdf:1-exp(-t)", "no parameter"},
        {"cdf:1-exp(-t/", "column 14"},
        {"cdf:1-ex(-a*t)", "column 7"},
        {"cdf:1-exp(-a t)", "column 14"},
        {"density:a*exp(-a*t)", "starts with"},
        {"pdf:t*exp(-b*t)", "integrate to 1"},
        {"pdf:2*a*exp(-a*t)", "total is 2;"},
        {"pdf:a/(1+t)", "total is inf"},
        {"pdf:a*(2-a*t)*exp(-a*t)", "negative"},
        {"pdf:a*exp(-a*t);t=0,1", "integrate to 1"},
        {"hazard:a/t", "start from 0"},
        {"hazard:a*(t-1)", "law"},
        {"hazard:a;t=0,1", "integrate to 1"},
        {"cdf:t^a/2;t=0,1", "total is 0.5;"},
        {"cdf:1-exp(-a*t);t=1,inf", "integrate to 1"},
        {"cdf:t^a;t=1,0", "no support"},
        {"cdf:t^a;t=0", "no support"},
        {"cdf:t^a;t=0,2*a", "no support"},
        {"cdf:t/a;t=a,a", "no support"},
        {"cdf:t^a;t=0,1;t=0,1", "twice"},
        {"cdf:t/a;t=0,a;a=1,2", "end of the support"},
        {"cumhaz:t*(a+b+c+d+e+f+g+h+i)", "limit of 8"},
        {"cumhaz:a*t;b=0,1", "lacks"},
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        struct error error = {0};
        struct law *law = law_new(span_of(refused[i][0]), &error);
        checks_about("%s, which gave '%.300s'", refused[i][0], error.text);
        CHECK(!law && error.status == EXIT_USAGE && strstr(error.text, refused[i][1]));
        law_free(law);
    }
}

static void test_inseparable(void)
{
    static const char *const formula[] = {
        "cumhaz:a*b*t",   "cumhaz:(a+b)*t",         "cumhaz:a*(t/b)^c",         "cdf:((1-exp(-c*t))^a)^b",
        "cumhaz:a*t+0*b", "sf:exp(-t/a)*exp(-t/b)", "cdf:pnorm((log(t/a)-b)/c)"};
    struct sample sample = {0};
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(formula); i++) {
        struct law *law = law_named(formula[i]);
        sample_from_list(&sample, "bearings.txt");
        for (int round = 0; round < 4; round++, sample_rescale(&sample, 1000)) {
            const struct fit *fit = fit_sample(law, &sample, &arena)->fit;
            checks_about("%s in round %d", formula[i], round);
            CHECK(fit->flag == FLAG_NO_MLE && strstr(fit->reason, "cannot separate"));
        }
        law_free(law);
    }
    sample_free(&sample);
    arena_free(&arena);
}

static void test_means(void)
{
    static const struct {
        const char *formula, *values;
        double mean;
    } known[] = {
        {"cdf:2*pnorm(t/s)-1", "s=1", M_2_SQRTPI / M_SQRT2},
        {"sf:(s/(s+t))^a", "s=1,a=1.01", 100},
        {"cdf:2/pi*atan(t/s)", "s=1", INFINITY},
        {"cdf:2/pi*atan((t/s)^a)", "s=1,a=1.5", 2}, /* 1 / cos(pi / (2 a)) */
        {"cdf:p*(1-exp(-t/s))", "p=0.999,s=1", INFINITY},
        {"cdf:1/2+(t-m)/2/sqrt(2+(t-m)^2)", "m=3", 3}, /* Student, with 2 degrees of freedom */
        {"cdf:1/2+atan(t-m)/pi", "m=3", NAN},
        {"sf:(m/t)^a;t=m,inf", "m=2,a=1.01", 202},
        {"pdf:1/b;t=0,b", "b=3", 1.5},
        {"cdf:pbeta(t,a,b);t=0,1", "a=0.5,b=0.25", 2.0 / 3},
        {"cdf:tan(pi/4)*(1-exp(-t/s))", "s=1", 1},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        struct law *law = law_named(known[i].formula);
        struct jet place;
        checks_about("the mean of %s", known[i].formula);
        const struct member member = member_named(law, known[i].values);
        member_mean_jet(&member, VALUE_ONLY, &place);
        if (isnan(known[i].mean))
            CHECK(isnan(jet_value(&place)));
        else
            CHECK_RELATIVE(law_time(law, jet_value(&place)), known[i].mean, 1e-7);
        law_free(law);
    }
}

/* An argument asks for more rounds than the tests can afford. */
int main(int argc, char **argv)
{
    const uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 21;
    checks_begin();
    for (size_t i = 0; i < COUNT_OF(typed); i++)
        test_typed(&typed[i], rounds);
    for (size_t i = 0; i < COUNT_OF(published); i++)
        test_published(&published[i], rounds / 3);
    test_means();
    test_refusals();
    test_inseparable();
    return checks_end();
}
