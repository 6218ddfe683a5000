/* The test of moment_status.h for a method that fits no marginal. Rough quantiles settle most cases by a wide
 * margin, and the rest go to quad's marginal, so the verdict owes nothing to method or seed. */
#ifndef CENSOR_BAYES_TAILS_TAIL_CHECK_H
#define CENSOR_BAYES_TAILS_TAIL_CHECK_H

#include "bayes/moment_status.h"
#include "bayes/shared_work.h"

/* Decades of mass: the cut's, those between which rough quantiles can be trusted to place it, and all. */
enum { SHORT_OF_CUT = 10, AT_CUT = 12, PAST_CUT = 15, DECADES = 17 };
enum { MOST_STEPS = 60 };

#define LAST_DROP (M_LN10 * (DECADES - 1))

/* Steps away from a peak, over each of which the log density falls by about a decade. */
struct descent {
    double distance, step, drop;
};

/* Given the drop one step on. False if that is too far to take; the step is then shortened. */
bool descend(struct descent *descent, double drop);

struct tail_points {
    struct tail_point *of;
    size_t count;
    int decades; /* through which every ridge could be followed */
};

const struct tail_points *part_tail_points(struct bayes_part *part, struct arena *arena);

struct rough_quantiles {
    /* The least and the greatest with about 10^-k of the mass beyond them, or more. */
    double coordinate[2][DECADES];
    double typical;
    int decades;      /* that were seen; the rest are carried on from them */
    bool is_reliable; /* enough were seen to carry on from, from a finite value at the only peak */
};

struct rough_quantiles rough_quantiles_of(const struct observable *observable);

struct tail_check {
    struct moment_status status;
    bool is_estimate_sure, is_variance_sure; /* by such a margin that a marginal would say the same */
    struct rough_quantiles rough;
};

/* From the rough quantiles alone. */
struct tail_check tails_rough(const struct observable *observable);

/* For a target: the rough verdict, or quad's where that leaves doubt. */
struct tail_check quad_tails(const struct observable *observable, bool with_variance);

/* How the moments stand against the tails that so many draws do not reach. */
struct moment_status tails_beyond_draws(const struct tail_check *tails, const struct observable *observable,
                                        double draws);

#endif
