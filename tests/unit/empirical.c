/* The Kaplan-Meier, Lynden-Bell and Turnbull estimates, against published values and the conditions for a
 * maximum. */
#include "nonparametric/empirical.h"
#include "num/logspace.h"
#include "num/random.h"
#include "support/check.h"

static double survival_at(const struct empirical *empirical, double time)
{
    size_t over = 0;
    while (over < empirical->falls && empirical->fall[over].to <= time)
        over++;
    return exp(-empirical_cumhaz_before(empirical, over));
}

/* The 6-MP arm of Freireich and others (1963), as worked in Klein and Moeschberger, table 4.1. */
static void check_remissions(struct arena *arena)
{
    static const double relapse[] = {6, 6, 6, 7, 10, 13, 16, 22, 23},
                        censored[] = {6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35};
    static const double survival[] = {0.857, 0.807, 0.753, 0.690, 0.627, 0.538, 0.448};
    static const double se[] = {0.076, 0.087, 0.096, 0.107, 0.114, 0.128, 0.135};
    struct sample sample = {.frame.groups = 1};
    checks_about("remissions");
    for (size_t i = 0; i < COUNT_OF(censored); i++)
        sample_add_plain(&sample, censored[i], STATUS_RIGHT, 1);
    for (size_t i = 0; i < COUNT_OF(relapse); i++)
        sample_add_plain(&sample, relapse[i], STATUS_FAIL, 1);
    const struct empirical *found = empirical_of_sample(&sample, arena);
    CHECK(found->falls == COUNT_OF(survival) && found->end == 35);
    for (size_t j = 0; j < COUNT_OF(survival) && j < found->falls; j++) {
        CHECK_CLOSE(exp(-found->fall[j].cumhaz), survival[j], 5e-4);
        CHECK_CLOSE(exp(-found->fall[j].cumhaz) * sqrt(found->fall[j].variance), se[j], 5e-4);
    }
    sample_free(&sample);
}

static struct row random_row(struct random *random, enum status status, double grain, bool enters_late)
{
    const double life = 1 + 10 * sqrt(-log(random_uniform(random)));
    const double below = grain * ceil(larger(0.5, life - 4 * random_uniform(random)) / grain);
    const double above = grain * (1 + ceil((life + 4 * random_uniform(random)) / grain));
    struct row row =
        row_at(status == STATUS_LEFT ? above : below, status, 1 + (double)random_below(random, 5));
    row.upper = status == STATUS_INTERVAL ? above : NAN;
    row.entry = enters_late && random_uniform(random) < 0.7
                    ? grain * floor(below * random_uniform(random) / grain)
                    : NO_ENTRY;
    return row;
}

/* The slope of the log-likelihood in a cumulative hazard added at one time, over the units at risk then.
 * The likelihood is concave in such hazards, so at its top the slope is 0 where there is any, and else
 * not above 0. */
static double slope_at(const struct sample *sample, const struct empirical *empirical, double time,
                       double grain)
{
    double slope = 0, units = 0;
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        const double upper = row.status == STATUS_INTERVAL ? row.upper : row.time;
        const double lower = row.status == STATUS_LEFT   ? row.entry
                             : row.status == STATUS_FAIL ? row.time - grain / 4
                                                         : row.time;
        const double before = survival_at(empirical, lower), after = survival_at(empirical, upper);
        if (time > row.entry && time <= lower)
            slope -= row.count;
        else if (time > lower && time <= upper)
            slope += row.count * after / (before - after);
        units += row.count;
    }
    return slope / units;
}

static void check_maximum(uint64_t key, size_t rows, double grain, struct arena *arena)
{
    struct random random = random_start(key);
    struct sample sample = {.frame.groups = 1};
    checks_about("sample %d of %zu rows", (int)key, rows);
    sample_add_plain(&sample, 100, STATUS_RIGHT, 1); /* so that the estimate stays above 0 */
    for (size_t i = 0; i < rows; i++) {
        const enum status status =
            i == 0 || key % 3 == 0 ? STATUS_INTERVAL : (enum status)random_below(&random, STATUSES);
        const struct row row = random_row(&random, status, grain, key % 2);
        sample_add(&sample, &row);
    }
    const struct empirical *found = empirical_of_sample(&sample, arena);
    CHECK(!found->fault && found->method == TURNBULL && found->falls > 0);
    for (size_t j = 0; j < found->falls; j += 1 + found->falls / 20)
        CHECK_CLOSE(slope_at(&sample, found, found->fall[j].to, grain), 0, 1e-9);
    for (int step = 1; step < 60; step++)
        CHECK(slope_at(&sample, found, step / 2.0, grain) < 1e-9);
    sample_free(&sample);
}

/* Every unit's span ends by its horizon, so a mass at one time has this slope in the log-likelihood, over the
 * units. At the top that is 0 where there is any mass, and else not above 0. */
static double slope_in_mass(const struct sample *sample, const struct empirical *empirical, double time)
{
    double slope = 0, units = 0;
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        const double lower = row.status == STATUS_FAIL ? row.time - 0.25 : row_earliest(&row),
                     upper = smaller(row_latest(&row), row.horizon);
        if (time > lower && time <= upper)
            slope += row.count /
                     (survival_at(empirical, lower) - (isinf(upper) ? 0 : survival_at(empirical, upper)));
        if (time <= row.horizon)
            slope -= row.count / (isinf(row.horizon) ? 1 : 1 - survival_at(empirical, row.horizon));
        units += row.count;
    }
    return slope / units;
}

static void check_horizons(uint64_t key, size_t rows, struct arena *arena)
{
    struct random random = random_start(key);
    struct sample sample = {.frame.groups = 1};
    checks_about("horizons %d", (int)key);
    struct row row = row_at(0.5, STATUS_FAIL, 1); /* so that the estimate of F stays above 0 */
    row.horizon = key % 2 ? NO_HORIZON : 100;
    sample_add(&sample, &row);
    for (size_t i = 0; i < rows; i++) {
        row = random_row(&random, key % 3 ? (enum status)random_below(&random, STATUSES) : STATUS_FAIL, 1,
                         false);
        row.horizon = key % 2 && i % 4 == 0
                          ? NO_HORIZON
                          : row.time + (row.status != STATUS_FAIL) + (double)random_below(&random, 8);
        sample_add(&sample, &row);
    }
    const struct empirical *found = empirical_of_sample(&sample, arena);
    CHECK(!found->fault && found->left_out == 0 && found->horizon == (key % 2 ? INFINITY : 100));
    for (size_t j = 0; j < found->falls; j++)
        CHECK_CLOSE(slope_in_mass(&sample, found, found->fall[j].to), 0, 1e-8);
    for (int step = 1; step < 80; step++)
        CHECK(slope_in_mass(&sample, found, step / 2.0) < 1e-8);
    sample_free(&sample);
}

int main(void)
{
    struct arena arena = {0};
    checks_begin();
    check_remissions(&arena);
    for (uint64_t key = 0; key < 120; key++)
        check_maximum(key, 2 + key / 2, 1, &arena);
    for (uint64_t key = 0; key < 3; key++)
        check_maximum(key, 1500, 0x1p-10, &arena);
    for (uint64_t key = 0; key < 120; key++)
        check_horizons(key, 2 + key / 2, &arena);
    arena_free(&arena);
    return checks_end();
}
