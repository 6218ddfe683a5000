/* The lower tail of the beta law, by the continued fraction of DLMF 8.17.22 taken on jets in a and b. */
#include "num/special.h"

#include "num/logspace.h"

enum { MOST_TERMS = 20000 };

static void set_line(struct jet *jet, size_t variables, double value, double by_a, double by_b)
{
    jet_constant(jet, variables, value);
    if (variables > 0) {
        jet->part[1] = by_a;
        jet->part[2] = by_b;
    }
}

static void invert(struct jet *jet)
{
    const double inverse = 1 / jet_value(jet);
    jet_chain(jet, (struct taylor){inverse, -inverse * inverse, 2 * inverse * inverse * inverse});
}

static void numerator(int n, double x, double a, double b, size_t variables, struct jet *jet)
{
    const int m = n / 2;
    struct jet factor;
    set_line(jet, variables, a + n - 1, 1, 0);
    set_line(&factor, variables, a + n, 1, 0);
    jet_multiply(jet, &factor);
    invert(jet);
    if (n % 2) {
        set_line(&factor, variables, a + m, 1, 0);
        jet_multiply(jet, &factor);
        set_line(&factor, variables, -x * (a + b + m), -x, -x);
    } else {
        set_line(&factor, variables, x * m * (b - m), 0, x * m);
    }
    jet_multiply(jet, &factor);
}

/* By Lentz's method. At a whole b the fraction ends, but its derivatives go on. */
static void log_fraction(double x, double a, double b, size_t variables, struct jet *sum)
{
    struct jet above, below; /* the reciprocals of the ratios of successive numerators and denominators */
    struct jet term;
    jet_constant(&above, variables, 1);
    jet_constant(&below, variables, 0);
    jet_constant(sum, variables, 1);
    for (int n = 1, settled = 0; settled < 2; n++) {
        numerator(n, x, a, b, variables, &term);
        jet_multiply(&above, &term);
        jet_multiply(&below, &term);
        above.part[0] += 1;
        below.part[0] += 1;
        double change = 0;
        for (size_t i = 0; i < jet_parts(variables); i++)
            change += fabs(above.part[i] - below.part[i]) / (fabs(above.part[i]) + fabs(above.part[0]));
        settled = change > 3e-15 ? 0 : settled + 1;
        invert(&below);
        jet_multiply(sum, &above);
        jet_multiply(sum, &below);
        invert(&above);
        if (n == MOST_TERMS) {
            jet_constant(sum, variables, NAN);
            return;
        }
    }
    jet_log(sum);
}

/* Where the fraction converges quickly. */
static void near_tail(double log_odds, double a, double b, size_t variables, struct jet *jet)
{
    const double log_x = -log_one_plus_exp(-log_odds), log_rest = -log_one_plus_exp(log_odds);
    set_line(jet, variables, a * log_x + b * log_rest - log(a) - log_beta(a, b), 0, 0);
    if (variables > 0) {
        const double first = log_gamma_derivative(1, a + b), second = log_gamma_derivative(2, a + b);
        jet->part[1] = log_x + first - log_gamma_derivative(1, a + 1);
        jet->part[2] = log_rest + first - log_gamma_derivative(1, b);
        jet->part[3] = second - log_gamma_derivative(2, a + 1);
        jet->part[4] = second;
        jet->part[5] = second - log_gamma_derivative(2, b);
    }
    struct jet fraction;
    log_fraction(exp(log_x), a, b, variables, &fraction);
    jet_add(jet, -1, &fraction);
}

double beta_log_tail(int by_a, int by_b, double log_odds, double a, double b)
{
    if (!(a > 1e-300 && b > 1e-300 && a + b < 1e15) || isnan(log_odds))
        return NAN;
    if (by_a + by_b > 2) {
        const bool in_a = by_a > 0;
        const double step = 1e-5 * (in_a ? a : b) / sqrt(1 + smaller(a, b));
        return (beta_log_tail(by_a - in_a, by_b - !in_a, log_odds, a + in_a * step, b + !in_a * step) -
                beta_log_tail(by_a - in_a, by_b - !in_a, log_odds, a - in_a * step, b - !in_a * step)) /
               (2 * step);
    }
    const size_t variables = by_a + by_b > 0 ? 2 : 0;
    const bool is_near = log_odds < log((a + 1) / (b + 1));
    struct jet jet;
    near_tail(is_near ? log_odds : -log_odds, is_near ? a : b, is_near ? b : a, variables, &jet);
    if (!is_near && jet_value(&jet) < -745)
        return 0;
    if (!is_near)
        jet_chain(&jet, log_one_minus_exp_taylor(jet_value(&jet)));
    return jet.part[(by_a + by_b) * (by_a + by_b + 1) / 2 + (is_near ? by_b : by_a)];
}
