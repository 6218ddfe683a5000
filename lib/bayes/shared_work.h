/* What the Bayesian methods share in their work on one sample. */
#ifndef CENSOR_BAYES_SHARED_WORK_H
#define CENSOR_BAYES_SHARED_WORK_H

#include "base/parallel.h"
#include "bayes/loss.h"
#include "bayes/posterior.h"

struct sampling {
    size_t draws, chains; /* the draws are in all */
    size_t burn;          /* for each chain */
};

/* Points drawn from one part's posterior. */
struct draws {
    size_t count;
    size_t chains;     /* 0 for independent draws. Earlier chains have any draws that are left over. */
    double *point;     /* one after another */
    double *weight;    /* NULL for equal ones */
    const char *fault; /* why there are none */
};

/* An independent part of the model, with its posterior. */
struct bayes_part {
    struct posterior posterior;
    size_t number;

    /* Work that its observables share, made in the inference's arena when it is first needed. */
    struct draws draws;
    const struct tail_points *tail_points;
    const struct posterior_integral *integral;
    const struct weighted_grid *grid;
    const struct expansion *expansion;
};

struct inference {
    const struct analysis *analysis;
    struct priors priors;
    struct report report;
    struct sampling sampling;
    uint64_t key;
    const struct threads *threads;
    struct arena *arena;
    struct bayes_part *part; /* from inference_find_modes() */
};

typedef struct draws draw_function(const struct inference *inference, const struct bayes_part *part);

/* Sets up each part's posterior, and finds its mode. */
void inference_find_modes(struct inference *inference);
void inference_progress(const struct inference *inference, size_t done, size_t all);

/* A function of the parameters of one part, or of two for a contrast between separate groups. */
struct observable {
    size_t parts;
    struct bayes_part *part[2]; /* the second is the first again if there is one */
    /* A coordinate on `range`, from a point in each of those parts. */
    double (*coordinate)(const struct observable *observable, const double *const *point);
    const struct range *range;
    const struct inference *inference;
    const struct target *target; /* NULL for one that the parameters do not settle, which has the next two */
    /* The coordinate that chance leaves this probability beyond, going up (direction 1) or down (-1). */
    double (*by_chance)(const struct observable *observable, const double *point, double tail, int direction);
    const void *context;
};

struct observable observable_of_target(const struct inference *inference, const struct target *target);

/* False, with the result set to say why, if a part has no posterior. */
bool observable_exists(const struct observable *observable, struct result *result);

/* Flags the result if a part's posterior is in doubt. */
void observable_doubt(const struct observable *observable, struct result *result);

#endif
