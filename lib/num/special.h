/* Special functions. Tails and quantiles come from R's maths library, since GSL's fail for large shapes. */
#ifndef CENSOR_NUM_SPECIAL_H
#define CENSOR_NUM_SPECIAL_H

#include "num/jet.h"

enum tail { TAIL_LOWER, TAIL_UPPER };

double normal_log_cdf(double z);
double normal_quantile(double p);
double normal_quantile_of_log(double log_p);

/* ln(Phi(-z) / phi(z)), the logarithm of Mills' ratio, or its derivative of order up to 4. */
double normal_log_mills(int order, double z);

/* Of the gamma law with rate 1. */
double gamma_quantile(double p, double shape);
double beta_cdf(double x, double a, double b);
double beta_quantile(double p, double a, double b);
double binomial_log_mass(double successes, double trials, double p, double one_minus_p);
double log_beta(double a, double b);

/* The derivative of ln Gamma of this order; 0 is ln Gamma itself. */
double log_gamma_derivative(int order, double x);

/* The coefficients of 1 / a, 1 / a^3 and so on in ln Gamma(a); enough for a >= 16. */
enum { STIRLING_TERMS = 7 };
extern const double stirling_series[STIRLING_TERMS];

/* a ln a - a - ln Gamma(a), the height of the gamma density along ln x, or its first or second derivative. */
double gamma_log_peak(int order, double shape);

/* The logarithm of a tail of the gamma law with rate 1, or its derivative in the shape of order up to 3. */
double gamma_log_tail(enum tail tail, int order, double shape, double log_x);
struct taylor gamma_log_tail_taylor(enum tail tail, double shape, double log_x);

/* In beta_tail.c. ln I_x(a, b) at ln(x / (1 - x)), or a derivative in the shapes of order up to 3. */
double beta_log_tail(int by_a, int by_b, double log_odds, double a, double b);

/* In prentice.c, each with its first or second derivative in the first argument: (exp(y) - 1 - y) / y^2; and
 * for the standard law of the generalised gamma's log time, its log density at 0 and its log CDF. */
double exp_remainder(int order, double y);
double prentice_log_height(int order, double q);
double prentice_log_cdf(int order, double q, double w);

#endif
