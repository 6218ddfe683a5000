/* The integrators under censor-bayes, on functions whose integrals are known. */
#include "bayes/quadrature/change_of_variable.h"
#include "num/logspace.h"
#include "num/special.h"
#include "support/check.h"

typedef double plain_function(double x);

static struct area plain(void *function, double x, double slack)
{
    (void)slack;
    return (struct area){(*(plain_function **)function)(x), 0};
}

static double normal(double x)
{
    return -x * x / 2;
}

static double cauchy(double x)
{
    return -log1p(x * x);
}

/* The logarithm of a gamma variate of shape 0.001: a cliff, and a plain a thousand long. */
static double cliff(double x)
{
    return x / 1000 - exp(x);
}

static double two_peaks(double x)
{
    return log_add(normal(x), normal((x - 5) * 4));
}

static double exponential(double x)
{
    return x > 1 ? 1 - x : -INFINITY;
}

static double cut_normal(double x)
{
    return x > -1 && x < 2.5 ? normal(x) : -INFINITY;
}

static void check_lines(void)
{
    const double root = sqrt(2 * M_PI);
    struct {
        plain_function *function;
        double area;
    } known[] = {
        {normal, root},        {cauchy, M_PI},
        {cliff, tgamma(1e-3)}, {two_peaks, 1.25 * root},
        {exponential, 1},      {cut_normal, root * (exp(normal_log_cdf(2.5)) - exp(normal_log_cdf(-1)))}};
    static const struct peak_guess guesses[] = {{0, 0.7}, {2, 1e-3}, {-3, 1}, {1.5, 40}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        for (size_t g = 0; g < COUNT_OF(guesses); g++) {
            checks_about("line %zu from guess %zu", i, g);
            struct peak_guess guess = guesses[g];
            struct trapezoid_rule rule;
            const struct area area = trapezoid_integrate(
                &(struct log_integrand){plain, &known[i].function, 20, 20, 6000}, &guess, &rule);
            CHECK_RELATIVE(exp(area.log), known[i].area, 2e-7);
            CHECK(area.error < 1e-7);
        }
}

/* Neal's funnel, bent: x is normal, and y given x is normal about x^2 with deviation exp(x). */
static double funnel(const void *context, const double *point)
{
    (void)context;
    return normal(point[0]) + normal((point[1] - square(point[0])) * exp(-point[0])) - point[0];
}

static void check_grid(struct arena *arena)
{
    checks_about("the funnel's lattice");
    const struct joint_density joint = {2, funnel, NULL, (double[]){-1, 1}, (double[]){1, 1}, 1e-14, 1, 0};
    const struct weighted_grid grid = nested_grid(&joint, 1, (double[]){1, 1}, arena);
    double mean = 0;
    for (size_t i = 0; i < grid.count; i++)
        mean += grid.weight[i] * grid.point[2 * i + 1];
    CHECK_RELATIVE(mean, 1, 1e-7);
    CHECK(grid.error < 1e-7);
}

/* The logarithms of gamma variates of shapes 2, 3 and 4. */
static double log_gammas(const void *context, const double *point)
{
    (void)context;
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += (i + 2) * point[i] - exp(point[i]);
    return sum;
}

static double log_of_sum(const void *context, const double *point, double *gradient)
{
    (void)context;
    const double sum = log_add(log_add(point[0], point[1]), point[2]);
    for (int i = 0; gradient && i < 3; i++)
        gradient[i] = exp(point[i] - sum);
    return sum;
}

static double folded(const void *context, const double *point, double *gradient)
{
    (void)context;
    for (int i = 0; gradient && i < 3; i++)
        gradient[i] = i == 0 ? 2 * point[0] : 0;
    return square(point[0]);
}

static void check_change_of_variable(struct arena *arena)
{
    checks_about("a sum of gamma variates");
    const struct joint_density joint = {
        3, log_gammas, NULL, (double[]){0.7, 1.1, 1.4}, (double[]){0.7, 0.6, 0.5}, 1e-14, 20000, 0};
    const struct report report = {{LOSS_SQUARED, 0}, confidence_at(0.9, SIDE_TWO), false};
    struct derived derived = {&joint, log(12), log_of_sum, NULL, RANGE_POSITIVE, (bool[3]){false}, false};
    struct marginal marginal;
    if (CHECK(derived_marginal(&derived, &report.loss, &marginal, arena))) {
        const struct result result = marginal_result(&marginal, &report, &derived.range);
        CHECK_RELATIVE(result.estimate, 9, 1e-6);
        CHECK_RELATIVE(result.se, 3, 1e-6);
        CHECK_RELATIVE(result.lower, gamma_quantile(0.05, 9), 1e-6);
        CHECK_RELATIVE(result.upper, gamma_quantile(0.95, 9), 1e-6);
    }
    checks_about("a function that turns back");
    derived.coordinate = folded;
    derived.range = (struct range)RANGE_REAL;
    CHECK(!derived_marginal(&derived, &report.loss, &marginal, arena));
}

static void check_support_maps(void)
{
    static const struct support_map supports[] = {
        {0, INFINITY, 2}, {-INFINITY, 3, 1}, {1, 1.001, 1}, {-50, 50, 0.5}};
    for (size_t i = 0; i < COUNT_OF(supports); i++)
        for (int k = -3; k <= 3; k++) {
            checks_about("support map %zu at %d", i, 2 * k);
            const struct support_map *support = &supports[i];
            const double x = 2 * k, h = 1e-3;
            const struct taylor here = support_log_slope(support, x), up = support_log_slope(support, x + h),
                                down = support_log_slope(support, x - h);
            CHECK(support_value(support, x) > support->low && support_value(support, x) < support->high);
            CHECK_RELATIVE(exp(here.value),
                           (support_value(support, x + h) - support_value(support, x - h)) / (2 * h), 1e-5);
            CHECK_CLOSE(here.first, (up.value - down.value) / (2 * h), 1e-6);
            CHECK_CLOSE(here.second, (up.first - down.first) / (2 * h), 1e-6);
        }
}

int main(void)
{
    struct arena arena = {0};
    checks_begin();
    check_support_maps();
    check_lines();
    check_grid(&arena);
    check_change_of_variable(&arena);
    arena_free(&arena);
    return checks_end();
}
