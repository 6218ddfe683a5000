/* With M for Mills' ratio, F = phi(a) (M(-a) + M(b)) and S = phi(a) (M(a) - M(b)), where a and b lie r to
 * either side of m. Where they are close, the fall in ln M is the integral of its slope, by Gauss's rule.
 * A branch that is not taken is given NaN, which costs nothing. */
#include "law/family.h"

static const struct family levy = {
    .name = "Levy",
    .parameter = {{"scale", PARAMETER_SCALE}},
    .law = "sf:erf(sqrt(scale/t/2))",
    .one_peak = true,
};

const struct family family_invgauss = {
    .name = "invgauss",
    .title = "inverse Gaussian",
    .parameter = {{"mean", PARAMETER_TIME}, {"shape", PARAMETER_TIME}},
    .where = "r = exp((log(shape)-x)/2); m = exp((log(shape)+x)/2 - log(mean)); b = m+r;"
             "y = x-log(mean); a = below(y, r*expm1(y), -m*expm1(-y)); d = sqrt(0.6)*r;"
             "closeness = r - (1+m)/100; c = below(closeness, m, log(-1)); e = below(a+6, a, log(-1));"
             "fall = below(closeness, r*(5*(logmillsslope(c-d) + logmillsslope(c+d)) + 8*logmillsslope(c))/9,"
             " logmills(b) - logmills(a));"
             "early = log(pnorm(e)) + log1pexp(logmills(b) - logmills(-e))",
    .law = "cumhaz:exp(below(early+40, early, log(-log(pnorm(-a)) - log1mexp(fall))))",
    .log_density = "log(r) - x - (log(2*pi) + a*a)/2",
    .mean = "mean",
    .concentrates = true,
    .one_peak = true,
    .limit = {{&levy, .parameter = 0, .direction = {1, 0}}},
};
