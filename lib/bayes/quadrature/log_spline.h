/* A density on the line, known at knots and interpolated between them on the log scale, where it is
 * nearly a parabola. */
#ifndef CENSOR_BAYES_QUADRATURE_LOG_SPLINE_H
#define CENSOR_BAYES_QUADRATURE_LOG_SPLINE_H

#include "base/memory.h"
#include "bayes/moment_status.h"
#include "bayes/quadrature/trapezoid.h"

enum { STENCIL = 8 };

/* From one knot to the next: Newton's form of the polynomial, in a variable that runs from 0 to 1. */
struct spline_piece {
    double x, width;
    double node[STENCIL], coefficient[STENCIL];
};

struct log_spline {
    struct spline_piece *piece; /* and one more, which marks the end */
    double *knot, *below;       /* where each of those begins, and the share of the mass before it */
    size_t pieces;              /* 0 if the density was 0 at the start */
    double log_mass;            /* of the function fitted, which the pieces have had taken off */
    double error;               /* as a share of the mass */
    double lost[2];             /* the share that would lie beyond each end, if it did not stop it */
    bool has_edge[2];           /* the density stops short at its lower or upper end */
};

struct spline_request {
    log_function *function;
    void *context;
    struct peak_guess guess;
    double tolerance; /* of each piece's mass, as a share of all */
    /* The logarithm of how many times more the mass at x weighs in the means that will be taken than it does
     * at the peak. May be NULL. */
    double (*log_emphasis)(const void *context, double x);
};

struct log_spline spline_fit(const struct spline_request *request, struct arena *arena);

/* The integral alone. It costs more than the trapezoid rule's, but a kink or a step adds little. */
struct area spline_area(const struct spline_request *request);

/* Between the piece's start and x. */
double piece_mass(const struct spline_piece *piece, double x);

/* Continued as a straight line beyond an end that is no edge. */
double spline_log_density(const struct log_spline *spline, double x);
double spline_quantile(const struct log_spline *spline, double p);
size_t spline_piece_of_share(const struct log_spline *spline, double p);

struct spline_mean {
    double value;
    double remote; /* how much of it lies beyond the cut */
    double doubt;  /* how much more the tails might add */
    bool diverges; /* a tail's contribution was not falling where the spline ends */
};

/* A function at x, times exp(log_weight). Either factor alone may be beyond a double. */
typedef double weighted_function(const void *context, double x, double log_weight);

struct spline_mean spline_mean(const struct log_spline *spline, weighted_function *function,
                               const void *context);

#endif
