/* What the Bayesian methods share in their work on one sample. */
#ifndef CENSOR_BAYES_INQUIRY_H
#define CENSOR_BAYES_INQUIRY_H

#include "base/parallel.h"
#include "bayes/loss.h"
#include "bayes/posterior.h"

struct sampling {
    size_t draws, chains; /* the draws are in all */
    size_t burn;          /* for each chain */
};

struct inquiry {
    const struct analysis *analysis;
    struct priors priors;
    struct report report;
    struct sampling sampling;
    uint64_t key;
    const struct threads *threads;
    struct arena *arena;
    struct posterior *posterior; /* of each part, from inquiry_survey() */
};

void inquiry_survey(struct inquiry *inquiry);
void inquiry_progress(const struct inquiry *inquiry, size_t done, size_t all);

/* A function of the parameters of one part, or of two for a contrast between separate groups. */
struct observable {
    size_t parts, part[2]; /* the second is the first again if there is one */
    /* A coordinate on `range`, from a point in each of those parts. */
    double (*coordinate)(const struct observable *observable, const double *const *point);
    const struct range *range;
    const struct inquiry *inquiry;
    const struct target *target; /* NULL for one that the parameters do not settle, which has the next two */
    /* The coordinate that chance leaves this probability beyond, going up (direction 1) or down (-1). */
    double (*by_chance)(const struct observable *observable, const double *point, double tail, int direction);
    const void *subject;
};

struct observable observable_of_target(const struct inquiry *inquiry, const struct target *target);

/* False, with the result set to say why, if a part has no posterior. */
bool observable_exists(const struct observable *observable, struct result *result);

#endif
