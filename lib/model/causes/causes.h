/* Competing causes: a unit has an independent lifetime for each, and fails at the least. */
#ifndef CENSOR_MODEL_CAUSES_CAUSES_H
#define CENSOR_MODEL_CAUSES_CAUSES_H

#include "model/term_sums.h"

/* In loglik.c. */
void causes_add_loglik(const struct equation *equation, const struct stratum *stratum,
                       struct term_sums *sums);

/* In incidence.c. The log odds of failing from a cause by a time, which may be inf. */
void member_incidence_jet(const struct member *member, size_t cause, double t, enum order order,
                          struct jet *log_odds);

/* The chance that each cause is to blame, for a unit that failed between two times, or at one if they are
 * equal. All are 0 if it could not have. */
void equation_cause_shares(const struct equation *equation, size_t condition, double from, double to,
                           double *share, struct arena *arena);

/* The law, or its first cause's, that cannot give a negative time; else NULL. */
static inline const struct law *law_of_positive_times(const struct law *law)
{
    for (size_t j = 0; j < law_causes(law); j++)
        if (!law->part[j].law->whole_line)
            return law->part[j].law;
    return law->whole_line ? NULL : law;
}

/* The rest is for this folder alone. */

/* An equation, taken apart. */
struct cause_equations {
    const struct equation *whole;
    size_t causes;
    uint32_t present; /* a bit for each cause that is not absent */
    struct equation *own;
    size_t first[MAX_CAUSES]; /* of each one's free terms, among the whole's */
    size_t condition;         /* of the unit in hand */
    double *scratch;          /* for one cause's derivatives */
    struct arena arena;
};

void cause_equations_init(struct cause_equations *equations, const struct equation *whole);

/* With all of it 0. It lasts until the arena is released. */
struct term_sums cause_sums_like(struct cause_equations *equations, const struct term_sums *like);

void causes_add_own_loglik(const struct cause_equations *equations, size_t cause, const struct stratum *own,
                           struct term_sums *sums);

/* Adds the unit's ln S, as a survival_adder whose context is the equations. */
void causes_add_survival(const void *context, double t, double factor, struct term_sums *sums);

/* One of the ways in which a failure may have come about. */
struct failure_way {
    size_t cause;
    enum term term; /* of that cause, whose derivatives are the way's; unless it is ln h, the others' ln S go
                       with it */
    double t, log_chance;
};

/* Adds the logarithm of the ways' total chance. */
void causes_add_ways(struct cause_equations *equations, const struct failure_way *way, size_t ways,
                     double factor, struct term_sums *sums);

/* In interval.c. Adds the logarithm of the chance of failing within a gap, from one of its causes. */
void causes_add_interval(struct cause_equations *equations, const struct gap *gap, struct term_sums *sums);

#endif
