/* A density on the line, known at knots and interpolated between them on the log scale, where it is
 * nearly a parabola. */
#ifndef CENSOR_BAYES_QUADRATURE_LOG_SPLINE_H
#define CENSOR_BAYES_QUADRATURE_LOG_SPLINE_H

#include "base/memory.h"
#include "bayes/moment_status.h"
#include "bayes/quadrature/trapezoid.h"

enum { STENCIL = 8 };

/* From one knot to the next: Newton's form of the polynomial, in a variable that runs from 0 to 1. */
struct cell {
    double x, width;
    double node[STENCIL], coefficient[STENCIL];
    double below; /* the share of the mass before it */
};

struct curve {
    struct cell *cell; /* and one more, which marks the end */
    size_t cells;      /* 0 if the density was 0 at the start */
    double log_mass;   /* of the function traced, which the cells have had taken off */
    double error;      /* as a share of the mass */
    double lost[2];    /* the share that would lie beyond each end, if it did not stop it */
    bool has_edge[2];  /* the density stops short at its lower or upper end */
};

struct tracing {
    log_function *function;
    void *context;
    struct guess guess;
    double tolerance; /* of each cell's mass, as a share of all */
    /* The logarithm of how many times more the mass at x weighs in the means that will be taken than it does
     * at the peak. May be NULL. */
    double (*log_emphasis)(const void *context, double x);
};

struct curve curve_trace(const struct tracing *tracing, struct arena *arena);

/* The integral alone. It costs more than the trapezoid rule's, but a kink or a step adds little. */
struct area curve_area(const struct tracing *tracing);

/* Between the cell's start and x. */
double cell_mass(const struct cell *cell, double x);

/* Continued as a straight line beyond an end that is no edge. */
double curve_log_density(const struct curve *curve, double x);
double curve_quantile(const struct curve *curve, double p);
size_t curve_cell_of_share(const struct curve *curve, double p);

struct mean {
    double value;
    double remote; /* how much of it lies beyond the cut */
    double doubt;  /* how much more the tails might add */
    bool diverges; /* a tail's contribution was not falling where the curve ends */
};

/* A function at x, times exp(log_weight). Either factor alone may be beyond a double. */
typedef double weighted_function(const void *context, double x, double log_weight);

struct mean curve_mean(const struct curve *curve, weighted_function *function, const void *context);

#endif
