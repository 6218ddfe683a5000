/* The law of the K-th failure among independent units that have different hazards. */
#ifndef CENSOR_PREDICT_UNLIKE_RANKS_H
#define CENSOR_PREDICT_UNLIKE_RANKS_H

#include "predict/lives.h"

struct rank_law {
    double log_odds; /* that the failure has come, to about 5 digits of either tail */
    double log_density;
};

/* At the time that the lives have been advanced to. Its cost is linear in the cohorts, whatever the rank. */
struct rank_law rank_law_of(const struct lives *lives, double rank, struct arena *arena);

#endif
