/* Right truncation, as left truncation of the times' negatives. For failures alone this is Lynden-Bell's
 * (1971) estimate. */
#include "nonparametric/empirical.h"

#include "num/logspace.h"

#include <stdlib.h>

/* A span holds its upper end but not its lower, and must do so both ways. This is its own inverse. */
static double reversed_end(double time)
{
    return isinf(time) ? -time : nextafter(-time, -INFINITY);
}

static int by_time(const void *first, const void *second)
{
    const struct row *a = first, *b = second;
    return (a->time > b->time) - (a->time < b->time);
}

void rows_reverse(struct rows rows)
{
    for (struct row *row = rows.row; row < rows.row + rows.count; row++) {
        const struct row own = row_within_horizon(*row);
        const double from = reversed_end(row_latest(&own)), to = reversed_end(row_earliest(&own));
        *row = own.status == STATUS_FAIL ? row_at(-own.time, STATUS_FAIL, own.count)
               : own.status == STATUS_RIGHT
                   ? row_at(to, STATUS_LEFT, own.count)
                   : row_at(from, to == INFINITY ? STATUS_RIGHT : STATUS_INTERVAL, own.count);
        row->upper = to;
        row->entry = reversed_end(own.horizon);
    }
    qsort(rows.row, rows.count, sizeof *rows.row, by_time);
}

void empirical_reverse(struct empirical *empirical)
{
    struct fall *fall = empirical->fall;
    size_t falls = empirical->falls;
    /* What is left failed before the earliest inspection. */
    if (isfinite(empirical_cumhaz_before(empirical, falls)))
        fall[falls++] = (struct fall){empirical->end, INFINITY, INFINITY, NAN};
    for (size_t j = falls; j-- > 0;) {
        const struct fall own = fall[j], before = j > 0 ? fall[j - 1] : (struct fall){0};
        const double odds = 1 / expm1(before.cumhaz);
        fall[j] = (struct fall){own.from < own.to ? reversed_end(own.to) : -own.to,
                                own.from < own.to ? reversed_end(own.from) : -own.to,
                                -log_one_minus_exp(-before.cumhaz), odds * odds * before.variance};
    }
    for (size_t j = 0; j < falls / 2; j++) {
        const struct fall early = fall[falls - 1 - j];
        fall[falls - 1 - j] = fall[j];
        fall[j] = early;
    }
    const struct fall *last = &fall[falls - 1];
    empirical->falls = falls - (last->to == INFINITY); /* which holds the survivors */
    empirical->end = last->from;
    empirical->horizon = reversed_end(empirical->origin);
    empirical->origin = -INFINITY;
}
