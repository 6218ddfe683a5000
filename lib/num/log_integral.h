/* Integrals of exp(g(u)) from one end of the line, as logarithms, with the averages of weights under them. */
#ifndef CENSOR_NUM_LOG_INTEGRAL_H
#define CENSOR_NUM_LOG_INTEGRAL_H

#include "num/special.h"
#include "num/vector.h"

enum { MOST_WEIGHTS = 63, PANEL_NODES = 24 };

/* Gauss's rule on (0, 1), between two nodes of no weight at the ends. What the inner nodes foretell of those
 * shows whether the integrand is resolved. */
struct panel_rule {
    size_t nodes;
    double node[PANEL_NODES], weight[PANEL_NODES], miss[2][PANEL_NODES];
};

struct panel_rules {
    struct panel_rule narrow, wide;
};

struct panel_rules panel_rules_new(void);

struct log_integrand {
    const struct panel_rules *rules;
    void (*evaluate)(void *context,
                     size_t count); /* fills the rows, at the places in `u`, which it may spoil */
    void *context;
    double *u;
    size_t weights;
    const double *row[1 + MOST_WEIGHTS]; /* g, then each weight */
};

/* Over one tail of each of up to BLOCK limits. The logarithm goes to out[0][i], and the averages to the rows
 * after. They are NaN if g is, unless it has died away first, or if it is too rough to integrate. */
void log_integrals(const struct log_integrand *integrand, enum tail tail, const double *limit, size_t count,
                   double (*out)[BLOCK]);

#endif
