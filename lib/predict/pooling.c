#include "predict/pooling.h"

#include "num/logspace.h"

#include <stdlib.h>

#define TIGHTEST 0.002

enum { SMALLEST_POOL = 8 }; /* fewer may have no member near their middle */

struct risk_profile {
    struct age_cohort cohort;
    double log_rise[PROBES];
};

struct risk_profiles risk_profiles_new(struct age_cohorts cohorts, struct arena *arena)
{
    const struct risk_profiles risk_profiles = {
        cohorts, arena_take(arena, cohorts.count, sizeof(struct risk_profile))};
    for (size_t i = 0; i < cohorts.count; i++)
        risk_profiles.of[i].cohort = cohorts.of[i];
    return risk_profiles;
}

/* Beyond these bounds a unit is sure to be spared, or to fail. */
void risk_profiles_record(const struct risk_profiles *risk_profiles, size_t probe, const struct lives *lives)
{
    for (size_t i = 0; i < risk_profiles->cohorts.count; i++)
        risk_profiles->of[i].log_rise[probe] = clamp(log(lives->rise[i]), -60, 4);
}

struct scatter {
    double units, mean[PROBES];
    double variance; /* on average over the probes */
    size_t widest;
};

static struct scatter scatter_of(const struct risk_profile *risk_profile, size_t count)
{
    struct scatter scatter = {0};
    double squares[PROBES] = {0};
    for (const struct risk_profile *own = risk_profile; own < risk_profile + count; own++) {
        scatter.units += own->cohort.count;
        for (size_t j = 0; j < PROBES; j++) {
            const double distance = own->log_rise[j] - scatter.mean[j];
            scatter.mean[j] += distance * own->cohort.count / scatter.units;
            squares[j] += own->cohort.count * distance * (own->log_rise[j] - scatter.mean[j]);
        }
    }
    for (size_t j = 0; j < PROBES; j++) {
        scatter.variance += squares[j] / scatter.units / PROBES;
        scatter.widest = squares[j] > squares[scatter.widest] ? j : scatter.widest;
    }
    return scatter;
}

/* The member nearest the mean takes all the units, as a mean of conditions need be no condition. */
static struct risk_profile representative(const struct risk_profile *risk_profile, size_t count,
                                          const struct scatter *scatter)
{
    struct risk_profile nearest = *risk_profile;
    double least = INFINITY;
    for (const struct risk_profile *own = risk_profile; own < risk_profile + count; own++) {
        double distance = 0;
        for (size_t j = 0; j < PROBES; j++)
            distance += square(own->log_rise[j] - scatter->mean[j]);
        nearest = distance < least ? *own : nearest;
        least = smaller(least, distance);
    }
    nearest.cohort.count = scatter->units;
    return nearest;
}

/* Puts those below the mean first, and returns their number. */
static size_t partition(struct risk_profile *risk_profile, size_t count, const struct scatter *scatter)
{
    size_t below = 0;
    for (size_t i = 0; i < count; i++)
        if (risk_profile[i].log_rise[scatter->widest] < scatter->mean[scatter->widest]) {
            const struct risk_profile other = risk_profile[below];
            risk_profile[below++] = risk_profile[i];
            risk_profile[i] = other;
        }
    return below;
}

/* Returns the end of the pools that it adds. */
static struct risk_profile *add_pools(struct risk_profile *risk_profile, size_t count, double spread,
                                      struct risk_profile *pool)
{
    while (count >= SMALLEST_POOL) {
        const struct scatter scatter = scatter_of(risk_profile, count);
        if (scatter.variance <= square(spread)) {
            *pool = representative(risk_profile, count, &scatter);
            return pool + 1;
        }
        const size_t below = partition(risk_profile, count, &scatter);
        if (below == 0 || below == count)
            break;
        pool = add_pools(risk_profile, below, spread, pool);
        risk_profile += below;
        count -= below;
    }
    for (size_t i = 0; i < count; i++)
        *pool++ = risk_profile[i];
    return pool;
}

static int by_risk(const void *first, const void *second)
{
    const struct risk_profile *a = first, *b = second;
    const double gap = vector_sum(a->log_rise, PROBES) - vector_sum(b->log_rise, PROBES);
    return gap != 0 ? (gap > 0) - (gap < 0) : cohorts_compare(&a->cohort, &b->cohort);
}

struct age_cohorts risk_profiles_pool(const struct risk_profiles *risk_profiles, size_t wanted,
                                      double loosest, struct arena *arena)
{
    size_t count = risk_profiles->cohorts.count;
    struct risk_profile *pool = count > wanted ? arena_take(arena, count, sizeof *pool) : risk_profiles->of;
    for (double spread = TIGHTEST; count > wanted && spread <= loosest;) {
        count = (size_t)(add_pools(risk_profiles->of, risk_profiles->cohorts.count, spread, pool) - pool);
        spread *= 2;
    }
    qsort(pool, count, sizeof *pool, by_risk);
    const struct age_cohorts pooled = {arena_take(arena, count, sizeof(struct age_cohort)), count};
    for (size_t i = 0; i < count; i++)
        pooled.of[i] = pool[i].cohort;
    return pooled;
}
