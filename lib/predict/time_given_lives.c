#include "predict/time_given_lives.h"

#include "num/logspace.h"
#include "num/root.h"
#include "predict/unlike_ranks.h"

void failure_among_cohorts(struct failure_time *failure, size_t cohorts)
{
    failure->by_odds = cohorts > 1 && failure->rank > 1;
    if (failure->by_odds) {
        failure->log_rise = 0;
        failure->spread = 1.6; /* the slope of a normal variate's log odds at its middle */
    }
}

static struct time_law by_mean_rise(const struct failure_time *failure, const struct lives *lives,
                                    double place)
{
    const double top = vector_max(lives->log_hazard, lives->cohorts.count);
    double rise = 0, hazard = 0;
    for (size_t i = 0; i < lives->cohorts.count; i++) {
        const double share = lives->cohorts.of[i].count / failure->units;
        rise += share * lives->rise[i];
        hazard += share * exp(lives->log_hazard[i] - top);
    }
    const double log_rise = log(rise), log_slope = top + log(hazard) + place;
    return (struct time_law){log_rise, exp(log_slope - log_rise),
                             failure_log_density_of_rise(failure, log_rise) + log_slope};
}

static struct time_law by_odds(const struct failure_time *failure, const struct lives *lives, double place,
                               struct arena *arena)
{
    const struct rank_law law = rank_law_of(lives, failure->rank, arena);
    const double log_density = law.log_density + place;
    return (struct time_law){
        law.log_odds, exp(log_density + log_one_plus_exp(law.log_odds) + log_one_plus_exp(-law.log_odds)),
        log_density};
}

struct time_law lives_time_law(const struct failure_time *failure, const struct lives *lives, double place,
                               struct arena *arena)
{
    lives_advance(lives, place);
    struct time_law law =
        failure->by_odds ? by_odds(failure, lives, place, arena) : by_mean_rise(failure, lives, place);
    law.log_density = isfinite(law.log_density) ? law.log_density : -INFINITY;
    return law;
}

double lives_place(const struct failure_time *failure, const struct lives *lives, double chance, double guess,
                   struct arena *arena)
{
    struct root_search search = root_search_new(-INFINITY, INFINITY, 1e5);
    search.tolerance = 1e-3; /* the last step squares it */
    double place = isfinite(guess) ? guess : 0;
    while (!search.done) {
        const struct time_law law = lives_time_law(failure, lives, place, arena);
        place = root_search_next(&search, place, chance - law.chance, law.slope);
    }
    return place;
}
