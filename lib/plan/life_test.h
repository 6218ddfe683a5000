/* A life test under way: the moves that a plan can make, each of which writes rows. */
#ifndef CENSOR_PLAN_LIFE_TEST_H
#define CENSOR_PLAN_LIFE_TEST_H

#include "num/random.h"
#include "sample/sample.h"

/* Units that are alike. */
struct cell {
    uint32_t group, condition;
};

struct test {
    /* The earliest lifetimes, in order. Units beyond them outlast the test. */
    const double *time;
    const uint32_t *cell_of; /* each; NULL with one cell */
    const uint32_t *causes;  /* of each, as a row has them; NULL if none is known */
    size_t listed;
    bool seen_only; /* the list holds just the failures that the plan lets one see */

    size_t cells;
    const struct cell *cell;
    double *on_test; /* in each */
    uint32_t system;
    struct random *random;
    struct sample *sample;
    struct arena *arena;

    size_t next;
    struct risk_pool *pool; /* made at the first random withdrawal */
    struct losses *losses;  /* made when units first leave unseen */
    bool is_endless;        /* it waited for a failure that comes at no time that a double can hold */
    const char *fault;      /* with seen_only, why the list does not suit the plan */
};

/* A unit's cell and causes as one number, by which units can be sorted. */
static inline double unit_key(size_t cell, uint32_t causes)
{
    return (double)((uint64_t)cell << MAX_CAUSES | causes);
}

static inline uint32_t unit_key_cell(double key)
{
    return (uint32_t)((uint64_t)key >> MAX_CAUSES);
}

static inline uint32_t unit_key_causes(double key)
{
    return (uint32_t)((uint64_t)key % (UINT64_C(1) << MAX_CAUSES));
}

/* When the next failure comes, or inf. */
double test_peek(struct test *test);

/* How many of the units on test will have failed by this time. For plans that withdraw none. */
double test_failures_by(const struct test *test, double time);

/* The next failures are seen. Returns the time of the last. */
double test_see(struct test *test, double count);

/* The next failures pass unseen, after a failure seen at `since` (or -inf) and before the next one seen.
 * Their causes are not known. */
void test_miss(struct test *test, double count, double since);

/* An inspection at `time` finds the units that failed after the one at `since` (or -inf), and their causes.
 * For plans that withdraw none. */
void test_inspect(struct test *test, double since, double time);

/* Takes units off test at random. */
void test_withdraw(struct test *test, double count, double time);

/* Takes the unit that would fail next off test. */
void test_withdraw_next(struct test *test, double time);

/* Takes every unit off test. */
void test_stop(struct test *test, double time);

#endif
