/* A pdf: or hazard: formula against the same law in closed form: every term and its derivatives, through both
 * tails. As the closed forms use the special functions, each side checks the other. */
#include "support/check.h"
#include "support/trial.h"

#include "law/member.h"
#include "num/logspace.h"

#define GAMMA "pdf:b^a*t^(a-1)*exp(-b*t)/gamma(a)", "cdf:pgamma(b*t,a);t=0,inf"
#define WEIBULL "hazard:k/s*(t/s)^(k-1)", "cumhaz:(t/s)^k"
#define NORMAL "pdf:exp(-((t-m)/s)^2/2)/s/sqrt(2*pi);m=-inf,inf", "cdf:pnorm((t-m)/s);m=-inf,inf"
#define BETA "pdf:t^(a-1)*(1-t)^(b-1)*exp(lgamma(a+b)-lgamma(a)-lgamma(b));t=0,1", "cdf:pbeta(t,a,b);t=0,1"

static const struct twins {
    const char *integrated, *closed, *values;
    double least, most; /* of the cumulative hazard, where times have too few digits beyond */
} all_twins[] = {
    {GAMMA, "a=3,b=2", 1e-200, 500},
    {GAMMA, "a=0.02,b=1e-12", 1e-5, 500},
    {GAMMA, "a=900,b=1e12", 1e-200, 500},
    {WEIBULL, "k=0.01,s=1", 1e-2, 500},
    {WEIBULL, "k=300,s=1e-9", 1e-200, 500},
    {NORMAL, "m=-3,s=2", 1e-200, 500},
    {NORMAL, "m=1e9,s=1e7", 1e-200, 500},
    {NORMAL, "m=1e-12,s=1e-12", 1e-200, 500},
    {BETA, "a=0.3,b=0.2", 1e-50, 2},
    {BETA, "a=40,b=3", 1e-200, 20},
    {"pdf:exp(-(log(t/m)/s)^2/2)/t/s/sqrt(2*pi)", "cdf:pnorm(log(t/m)/s)", "m=1e6,s=1e-3", 1e-200, 500},
    {"pdf:a*s^a/(s+t)^(a+1)", "sf:(1+t/s)^-a", "a=0.01,s=3", 1e-200, 5},
    {"pdf:1/s/pi/(1+(t/s)^2)", "cdf:1/2+atan(t/s)/pi", "s=3", 1e-3, 7},
    {"pdf:2/s/sqrt(pi)*exp(-(t/s)^2)", "cdf:erf(t/s)", "s=3", 1e-100, 500},
    {"pdf:1/s/cosh(t/s)^2", "cdf:tanh(t/s)", "s=3", 1e-100, 500},
    {"hazard:tanh(t/s)/s", "sf:1/cosh(t/s)", "s=3", 1e-100, 500},
    {"hazard:a*cosh(t/s)/s", "cumhaz:a*sinh(t/s)", "a=2,s=3", 1e-100, 500},
    {"pdf:a/pi*t^(a/2-1)/sqrt(1-t^a);t=0,1", "cdf:2/pi*asin(t^(a/2));t=0,1", "a=3", 1e-100, 4},
    {"hazard:a*exp(t/s)/s;t=-inf,inf", "cumhaz:a*exp(t/s)", "a=2,s=3", 1e-200, 500},
    {"hazard:a+b*exp(-((t-50)/s)^2)/s", "cumhaz:a*t+b*sqrt(pi)*pnorm((t-50)/s*sqrt(2))", "a=0.01,b=1,s=0.1",
     1e-9, 500},
    {"pdf:a/m*(m/t)^(a+1);t=m,inf", "sf:(m/t)^a;t=m,inf", "a=2,m=3", 1e-3, 500},
    {"hazard:k/s*((t-m)/s)^(k-1);t=m,inf", "cumhaz:((t-m)/s)^k;t=m,inf", "k=0.5,s=2,m=3", 0.1, 500},
    {"pdf:c/b*(1-t/b)^(c-1);t=0,b", "sf:(1-t/b)^c;t=0,b", "c=0.3,b=7", 1e-100, 2},
    {"pdf:(1-t^2)^(a-1)*gamma(a+0.5)/gamma(a)/sqrt(pi);t=-1,1", "cdf:pbeta((1+t)/2,a,a);t=-1,1", "a=0.4",
     1e-2, 4},
    {"hazard:c/(5-t);t=2,5", "sf:((5-t)/3)^c;t=2,5", "c=0.3", 1e-3, 2},
    {"pdf:exp((t-b)/s)/s;t=-inf,b", "cdf:exp((t-b)/s);t=-inf,b", "b=-2,s=3", 1e-200, 5},
    {"shift(pdf:a*exp(-a*t))", "shift(cumhaz:a*t)", "a=2,threshold=3", 1e-3, 500},
    {"cure(hazard:a*t)", "cure(cumhaz:a*t^2/2)", "a=2,fraction=0.7", 1e-100, 1},
    {"mix(pdf:a*exp(-a*t),hazard:b*t)", "mix(sf:exp(-a*t),cumhaz:b*t^2/2)", "a1=2,b2=3,weight=0.3", 1e-100,
     500},
    {"min(pdf:a*exp(-a*t),hazard:b*t)", "min(sf:exp(-a*t),cumhaz:b*t^2/2)", "a1=2,b2=3", 1e-100, 500},
};

/* Where each of one law's parameters is among the other's. */
static void match(const struct law *law, const struct law *other, size_t *place)
{
    for (size_t i = 0; i < law->parameters; i++) {
        struct parameter_name name;
        CHECK(law_has_name(other, span_of(law->parameter[i].name), &name));
        place[i] = name.parameter;
    }
}

static void check_same_jet(const struct jet *found, const struct jet *wanted, const size_t *place)
{
    const size_t size = found->variables;
    double unit[MAX_PARAMETERS];
    CHECK_CLOSE(jet_value(found), jet_value(wanted), 1e-10);
    for (size_t i = 0; i < size; i++) {
        unit[i] =
            1e-3 + fabs(jet_first(wanted, place[i])) + sqrt(fabs(jet_second(wanted, place[i], place[i])));
        CHECK_CLOSE(jet_first(found, i) / unit[i], jet_first(wanted, place[i]) / unit[i], 1e-8);
        for (size_t j = 0; j <= i; j++)
            CHECK_CLOSE(jet_second(found, i, j) / unit[i] / unit[j],
                        jet_second(wanted, place[i], place[j]) / unit[i] / unit[j], 1e-6);
    }
}

static void test_twins(const struct twins *twins)
{
    static const double cumhaz[] = {1,     1e-200, 500, 1e-50, 20, 1e-9, 1e-5, 1e-3,
                                    0.019, 0.021,  0.1, 1.001, 2,  4,    60};
    struct law *law = law_named(twins->integrated), *closed = law_named(twins->closed);
    const struct member member = member_named(law, twins->values), twin = member_named(closed, twins->values);
    size_t place[MAX_PARAMETERS] = {0};
    match(law, closed, place);
    double t[BLOCK], x[BLOCK], together[BLOCK];
    struct points points = {.t = t, .x = x};
    for (size_t i = 0; i < COUNT_OF(cumhaz); i++) {
        if (cumhaz[i] < twins->least || cumhaz[i] > twins->most)
            continue;
        const double at = x[points.count] = member_place(&twin, cumhaz[i]);
        t[points.count++] = law_time(law, at);
        checks_about("%s at %s, where H is %g", twins->integrated, twins->values, cumhaz[i]);
        CHECK_CLOSE(member_place(&member, cumhaz[i]), at, 1e-9);
        for (enum term term = 0; term <= LOG_CUMHAZ; term++) {
            struct jet found, wanted;
            member_jet(&member, term, at, term == LOG_HAZARD ? VALUE_ONLY : WITH_DERIVATIVES, &found);
            member_jet(&twin, term, at, WITH_DERIVATIVES, &wanted);
            check_same_jet(&found, &wanted, place);
        }
    }
    member_map(&member, LOG_CUMHAZ, VALUE_ONLY, &points, together);
    for (size_t i = 0; i < points.count; i++)
        CHECK_CLOSE(together[i], member_value(&twin, LOG_CUMHAZ, t[i]), 1e-10);
    law_free(law);
    law_free(closed);
}

/* pgamma and pbeta with a shape that grows with time, whose density's curvature is a third derivative. */
static void test_shape_in_time(const char *formula)
{
    struct law *law = law_named(formula);
    const struct member member = member_named(law, "a=0.7,b=2");
    checks_about("%s", formula);
    struct jet here, side[2];
    member_jet(&member, LOG_DENSITY, 0.4, WITH_DERIVATIVES, &here);
    const double step = 1e-5, t = exp(0.4);
    CHECK_RELATIVE(
        exp(jet_value(&here)),
        (exp(member_value(&member, LOG_CDF, t + step)) - exp(member_value(&member, LOG_CDF, t - step))) /
            (2 * step),
        1e-8);
    for (size_t i = 0; i < 2; i++) {
        for (int s = 0; s < 2; s++) {
            struct member moved = member;
            moved.coordinate[i] += s ? step : -step;
            member_jet(&moved, LOG_DENSITY, 0.4, WITH_DERIVATIVES, &side[s]);
        }
        CHECK_CLOSE(jet_first(&here, i), (jet_value(&side[1]) - jet_value(&side[0])) / (2 * step), 1e-7);
        for (size_t j = 0; j < 2; j++)
            CHECK_CLOSE(jet_second(&here, i, j),
                        (jet_first(&side[1], j) - jet_first(&side[0], j)) / (2 * step), 1e-6);
    }
    law_free(law);
}

/* Where a is below 1 this is still positive, but has no integral. */
static void test_no_gain_from_total(void)
{
    struct law *law = law_named("pdf:(a-1)^2*log(1+t)/(1+t)^a");
    static const double absurd[] = {-0.7, -1e300, 1e300, NAN};
    checks_about("a density whose total is not always 1");
    CHECK(isfinite(member_value(&(struct member){law, .coordinate = {0.7}}, LOG_DENSITY, 2)));
    for (size_t i = 0; i < COUNT_OF(absurd); i++)
        for (enum term term = 0; term < TERMS; term++)
            CHECK(isnan(member_value(&(struct member){law, .coordinate = {absurd[i]}}, term, 2)));
    law_free(law);
}

int main(void)
{
    checks_begin();
    for (size_t i = 0; i < COUNT_OF(all_twins); i++)
        test_twins(&all_twins[i]);
    test_shape_in_time("cdf:1-pgamma(b,a*t)");
    test_shape_in_time("cdf:1-pbeta(b/(1+b),a*t,b)");
    test_shape_in_time("cdf:pbeta(t/(b+t),b,a*t)");
    test_no_gain_from_total();
    return checks_end();
}
