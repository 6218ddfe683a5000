/* Integrals over a few variables, one inside another. Each one's peak and width are guessed from those
 * of its neighbours, so the nodes follow a ridge however it bends or narrows. */
#ifndef CENSOR_BAYES_QUADRATURE_NESTED_H
#define CENSOR_BAYES_QUADRATURE_NESTED_H

#include "base/memory.h"
#include "bayes/quadrature/trapezoid.h"

enum { MOST_NESTED = 4, HISTORY_ROOM = 192 };

/* A density over a few variables, with a rough idea of where its mass lies. */
struct joint_density {
    size_t size;
    double (*log_density)(const void *context, const double *point); /* never NaN */
    const void *context;
    const double *centre, *spread;
    double noise;   /* the rounding error of the log density */
    size_t cost;    /* of one density, in points of a likelihood */
    unsigned kinks; /* a bit for each variable along which the density is not smooth */
};

/* The guesses that held at the places visited along one variable, for the variables inside it. */
struct guess_history {
    size_t count;
    double x[HISTORY_ROOM];
    struct peak_guess guess[HISTORY_ROOM][MOST_NESTED];
};

enum effort { EFFORT_USUAL, EFFORT_CAREFUL };

struct nested_integral {
    const struct joint_density *joint;
    size_t held;                     /* the variable that is not summed over; may be the size */
    size_t depth, axis[MOST_NESTED]; /* the others, outermost first */
    double point[MOST_NESTED];
    double precision;
    size_t budget; /* the densities that it may yet take; 0 if it gave up */
};

struct nested_integral nested_new(const struct joint_density *joint, size_t held, enum effort effort);

/* The integral with the held variable at x. The history starts with a count of 0. */
struct area nested_slice(struct nested_integral *nested, struct guess_history *history, double x,
                         double slack);

/* Points with weights that sum to 1. */
struct weighted_grid {
    size_t count;
    double *point, *weight;
    double error;
};

/* The nodes of a rule over all the variables, at least `fineness[1]` times as close as the density needs
 * along `innermost`, and `fineness[0]` times along the rest. */
struct weighted_grid nested_grid(const struct joint_density *joint, size_t innermost,
                                 const double fineness[2], struct arena *arena);

#endif
