/* Maximisation by Newton's method inside a trust region. It tells a peak from a slope that only levels off.
 */
#ifndef CENSOR_NUM_NEWTON_H
#define CENSOR_NUM_NEWTON_H

#include "base/memory.h"

#include <stdbool.h>

struct objective {
    size_t size;
    /* Returns the value, and fills the gradient and the whole Hessian. Anything but finite is out of bounds.
     */
    double (*evaluate)(const void *context, const double *point, double *gradient, double *hessian);
    const void *context;
    const double *unit; /* for each coordinate, a change that is neither tiny nor huge */
    double mass;        /* how many observations are summed, which sets the rounding noise */
    /* False where a point is too far out to report. May be NULL. */
    bool (*in_range)(const void *context, const double *point);
};

struct tracer {
    void (*visit)(void *listener, const double *point, double value);
    void *listener;
};

/* The point is found to about the square of a tolerance, and the Hessian to about the tolerance. */
#define NEWTON_EXACT 1e-13 /* so that a standard error has the 12 digits that are printed */
#define NEWTON_ROUGH 1e-5

struct newton_options {
    const bool *held; /* coordinates that stay as they are; may be NULL */
    double tolerance;
    const struct tracer *tracer; /* may be NULL */
};

enum ascent {
    ASCENT_PEAK,
    ASCENT_LEVEL,   /* the value stopped rising but the point did not settle: a ridge or a limit */
    ASCENT_ESCAPED, /* still rising at the edge of the range */
    ASCENT_STUCK
};

/* A point and what is known there. The arrays are the caller's. */
struct optimum {
    enum ascent ascent;
    bool is_hemmed_in; /* the climb ended short of a peak, next to points that have no value */
    double value;
    double *point, *gradient, *hessian;
};

struct optimum optimum_new(size_t size, struct arena *arena);
void optimum_copy(size_t size, struct optimum *to, const struct optimum *from);

/* Climbs from optimum->point. */
void newton_climb(const struct objective *objective, const struct newton_options *options,
                  struct optimum *optimum, struct arena *arena);

#endif
