/* Searches from several starts, of which the highest is kept. */
#ifndef CENSOR_FIT_MULTISTART_H
#define CENSOR_FIT_MULTISTART_H

#include "fit/estimate.h"

#define NOISE 1e-11 /* of a log-likelihood, as a share of its size */

/* The best of the searches so far. */
struct multistart {
    struct fit *fit;
    double tolerance;
    struct optimum best, trial;
    double *best_start;
    bool *trial_edge;
    bool best_is_spike; /* or under a law that takes a local peak, anything but an admissible one */

    /* What became of that law's other searches. */
    const char *peak_fault; /* of the highest peak that is not admissible */
    double faulty_height;
    int threshold_course;
    size_t runaway; /* the threshold that took that course */
};

struct multistart multistart_new(struct fit *fit, double tolerance, struct arena *arena);

void try_start(struct multistart *multistart, const double *start, struct arena *arena);

/* Whether the best height can be had with a coefficient held at a start, as it can along a ridge. */
bool is_as_high_with(struct multistart *multistart, const double *start, size_t coefficient,
                     struct arena *arena);

/* In regression_peaks.c. Looks for the other peaks and the ridges that only a regression has. */
void try_regression_peaks(struct multistart *multistart, struct arena *arena);

/* In local_peak.c, for a law that takes one. The first tries every start, and returns why there is no maximum
 * if one of them shows it. The second puts the best peak's parts in order. */
const char *seek_local_peak(struct multistart *multistart, struct arena *arena);
void order_local_peak(struct multistart *multistart, struct arena *arena);

/* In no_local_peak.c. The first takes from the trial's end the rank of a peak, unless it is admissible. The
 * second gives NULL if only the best search's path can tell. */
void judge_local_peak(struct multistart *multistart, struct arena *arena);
const char *why_no_local_peak(const struct multistart *multistart, struct arena *arena);

#endif
