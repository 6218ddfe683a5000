/* Special functions. Tails and quantiles come from R's maths library, since GSL's fail for large shapes. */
#ifndef CENSOR_NUM_SPECIAL_H
#define CENSOR_NUM_SPECIAL_H

enum tail { TAIL_LOWER, TAIL_UPPER };

double normal_log_cdf(double z);
double normal_quantile(double p);
double normal_quantile_of_log(double log_p);

/* Of the gamma law with rate 1. */
double gamma_quantile(double p, double shape);
double beta_cdf(double x, double a, double b);
double beta_quantile(double p, double a, double b);
double binomial_log_mass(double successes, double trials, double p, double one_minus_p);
double log_beta(double a, double b);

/* The derivative of ln Gamma of this order; 0 is ln Gamma itself. */
double log_gamma_derivative(int order, double x);

/* a ln a - a - ln Gamma(a), the height of the gamma density along ln x, or its first or second derivative. */
double gamma_log_peak(int order, double shape);

/* The logarithm of a tail of the gamma law with rate 1, or its first or second derivative in the shape. */
double gamma_log_tail(enum tail tail, int order, double shape, double log_x);

#endif
