/* What the trapezoid rule of line.h falls back on when a guess is far out or a function has edges. */
#ifndef CENSOR_BAYES_QUADRATURE_TRAPEZOID_PEAK_H
#define CENSOR_BAYES_QUADRATURE_TRAPEZOID_PEAK_H

#include "bayes/quadrature/trapezoid.h"

#define BEND (STEP_PER_SPREAD * STEP_PER_SPREAD) /* of a normal log density, over a step */

struct sounding {
    double x, log;
};

enum peak_search { PEAK_FOUND, PEAK_AT_EDGE, PEAK_NONE };

/* Corrects the guess. At an edge, its centre is inside and `outside` is not. */
enum peak_search line_search_peak(const struct line *line, struct guess *guess, double *outside);

/* The last place at which the function is not 0, to within a small share of the way. */
double line_find_edge(const struct line *line, double inside, double outside);

#endif
