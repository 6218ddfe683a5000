/* The number of survivors that fail within a horizon, given the parameters. */
#ifndef CENSOR_PREDICT_COUNT_GIVEN_PARAMETERS_H
#define CENSOR_PREDICT_COUNT_GIVEN_PARAMETERS_H

#include "law/member.h"
#include "predict/lives.h"

/* The survivors, made ready for many members of a family. */
struct at_risk {
    const struct law *law;
    const struct survivors *survivors;
    struct points now, then; /* their ages, and those at the horizon */
    double *chance, *spared; /* room for each age's probability of failing, and of not */
    double *room;
    double work; /* what the arithmetic of loaded systems may yet cost; below 0 if it ran out */
};

struct at_risk at_risk_new(const struct law *law, const struct survivors *survivors,
                           struct age_cohorts cohorts, double horizon, struct arena *arena);

/* Among very many ages, merges those that a typical member of the family can barely tell apart. */
void at_risk_pool(struct at_risk *at_risk, const struct member *typical);

/* One of these sets the parameters anew before each call below. */
void at_risk_under_member(const struct at_risk *at_risk, const struct member *member);
void at_risk_under_lives(const struct at_risk *at_risk, const struct lives *lives);

struct count_law {
    double mean, variance, third, fourth; /* cumulants */
    double first;                         /* the number that `below` begins with */
    double *below;                        /* the distribution function; NULL if the cumulants serve */
    size_t length;
};

/* The cumulants alone, as if no load were shared. */
struct count_law count_cumulants(const struct at_risk *at_risk);
struct count_law count_law_of(struct at_risk *at_risk, struct arena *arena);

/* The probability of at most so many failures. */
double count_at_most(const struct count_law *law, double number);

#endif
