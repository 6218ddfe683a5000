#include "fit/cause_samples.h"

#include "model/causes/causes.h"
#include "model/life.h"
#include "num/logspace.h"

double row_share_of_cause(const struct row *row, const double *share, size_t causes, size_t cause)
{
    if (!causes_include(row->causes, cause) || !causes_are_masked(row->causes, causes))
        return causes_include(row->causes, cause);
    double all = 0;
    for (size_t j = 0; j < causes; j++)
        all += causes_include(row->causes, j) ? share[j] : 0;
    return all > 0 ? share[cause] / all : 0;
}

unsigned row_needs_fit(const struct row *row, size_t causes)
{
    const bool failed = row->status != STATUS_RIGHT;
    return (failed && causes_are_masked(row->causes, causes) ? ROW_IS_MASKED : 0u) |
           (failed && row->status != STATUS_FAIL ? ROW_IS_UNTIMED : 0u) |
           (row->horizon != NO_HORIZON ? ROW_IS_TRUNCATED : 0u);
}

static double chance_within(const struct equation *equation, const struct row *row, struct arena *arena)
{
    const struct life life = life_of(equation, row->condition, arena);
    return -expm1(life_cumhaz(&life, row_earliest(row)) - life_cumhaz(&life, row_latest(row)));
}

/* The chance that the cause too would have struck within a row's span, given that another came first. */
static double chance_forestalled(const struct equation *equation, size_t cause, const struct row *row,
                                 double share, struct arena *arena)
{
    struct equation own;
    if (row->status == STATUS_FAIL || share >= 1 || !equation_of_cause(equation, cause, &own))
        return 0;
    const double any = chance_within(equation, row, arena);
    return any > 0 ? clamp((chance_within(&own, row, arena) / any - share) / (1 - share), 0, 1) : 0;
}

/* The units that outlived a row's horizon, for each that did not. */
static double odds_unseen(const struct equation *equation, const struct row *row, struct arena *arena)
{
    const struct life life = life_of(equation, row->condition, arena);
    return 1 / expm1(life_cumhaz(&life, row->horizon) - life_cumhaz(&life, row->entry));
}

/* So that counts sum exactly, and a risk set empties. */
static double rounded(double share)
{
    return ldexp(round(ldexp(share, 20)), -20);
}

size_t rows_of_cause(const struct row *row, size_t causes, size_t cause, const struct equation *equation,
                     struct row own[MOST_ROWS_OF_CAUSE], struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct row seen = row_within_horizon(*row);
    seen.horizon = NO_HORIZON;
    double struck = seen.status != STATUS_RIGHT && causes_include(seen.causes, cause);
    if (row_needs_fit(&seen, causes)) {
        double share[MAX_CAUSES];
        equation_cause_shares(equation, seen.condition, row_earliest(&seen), row_latest(&seen), share, arena);
        struck = row_share_of_cause(&seen, share, causes, cause);
        struck =
            rounded(struck + (1 - struck) * chance_forestalled(equation, cause, &seen, share[cause], arena));
    }
    const double count[] = {struck, 1 - struck,
                            row->horizon == NO_HORIZON ? 0 : rounded(odds_unseen(equation, row, arena))},
                 time[] = {seen.time, seen.status == STATUS_INTERVAL ? seen.upper : seen.time, row->horizon};
    size_t rows = 0;
    for (size_t i = 0; i < MOST_ROWS_OF_CAUSE; i++)
        if (count[i] > 0) {
            own[rows] = seen;
            own[rows].time = time[i];
            own[rows].count *= count[i];
            own[rows++].status = i == 0 ? seen.status : STATUS_RIGHT;
        }
    arena_release(arena, mark);
    return rows;
}
