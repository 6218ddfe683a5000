/* A stratum's rows, sorted by what they say of the causes. */
#include "model/stratum.h"

#include "num/logspace.h"
#include "num/vector.h"

#include <stdlib.h>

static struct points points_like(const struct stratum *whole, size_t room, struct arena *arena)
{
    return (whole->fail.condition ? points_with_conditions : points_new)(room, arena);
}

static void append(struct points *points, const struct points *more, bool whole_line)
{
    for (size_t i = 0; i < more->count; i++)
        if (whole_line || more->t[i] > 0)
            points_add_in(points, more->t[i], more->weight[i], points_condition(more, i));
}

/* With room for so many more rows of each kind. It is still to be finished. */
static struct stratum without_failures(const struct stratum *whole, bool whole_line, size_t room,
                                       struct arena *arena)
{
    struct stratum own = {points_like(whole, room, arena),
                          points_like(whole, whole->right.count + room, arena),
                          .entry = points_like(whole, whole->entry.count, arena),
                          .units = whole->units,
                          .latest_survival = whole->latest_survival,
                          .earliest_failure = INFINITY,
                          .whole_line = whole_line};
    append(&own.right, &whole->right, whole_line);
    append(&own.entry, &whole->entry, whole_line);
    return own;
}

static void note_failures(struct stratum *own, double count, double by)
{
    own->failures += count;
    own->earliest_failure = smaller(own->earliest_failure, by);
}

static void finish(struct stratum *own)
{
    points_finish(&own->fail, own->whole_line);
    points_finish(&own->right, own->whole_line);
    points_finish(&own->entry, own->whole_line);
}

static void add_failure(struct cause_terms *terms, const struct law *law, const struct row *row,
                        bool is_loaded)
{
    const bool is_known = !causes_are_masked(row->causes, law->parts), is_timed = row->status == STATUS_FAIL;
    const double t = law->whole_line || row->time > 0 ? row->time : NEAR_ZERO;
    if (is_timed && !is_known)
        terms->joint[terms->joints++] =
            (struct gap){t, t, row->count, .condition = row->condition, .causes = row->causes};
    for (size_t j = 0; j < law->parts; j++) {
        struct stratum *own = &terms->own[j];
        const bool is_own = is_known && (law->parts == 1 || row->causes >> j & 1);
        if (is_own)
            note_failures(own, row->count, row_latest(row));
        if (is_timed)
            points_add_in(is_own ? &own->fail : &own->right, own->whole_line || t > 0 ? t : NEAR_ZERO,
                          row->count, row->condition);
    }
    /* The stratum's `left` points do not keep their causes. Under a load such a row is in a spacing's gap. */
    if (!is_timed && !is_loaded && row_earliest(row) <= (law->whole_line ? -INFINITY : 0))
        terms->joint[terms->joints++] = (struct gap){-INFINITY, row_latest(row), row->count,
                                                     .condition = row->condition, .causes = row->causes};
}

static int by_span(const void *first, const void *second)
{
    const struct gap *a = first, *b = second;
    const double key[][2] = {{a->condition, b->condition},
                             {a->causes, b->causes},
                             {a->from, b->from},
                             {a->to, b->to},
                             {a->weight < 0, b->weight < 0}};
    for (size_t i = 0; i < COUNT_OF(key); i++)
        if (key[i][0] != key[i][1])
            return key[i][0] < key[i][1] ? -1 : 1;
    return 0;
}

/* Each may need an integral, so equal ones are merged. */
static void add_gaps(struct cause_terms *terms, const struct stratum *whole)
{
    for (size_t i = 0; i < whole->gaps + whole->windows; i++)
        terms->joint[terms->joints++] = i < whole->gaps ? whole->gap[i] : whole->window[i - whole->gaps];
    for (size_t i = 0; i < whole->horizon.count; i++)
        terms->joint[terms->joints++] = (struct gap){-INFINITY, whole->horizon.t[i], whole->horizon.weight[i],
                                                     .condition = points_condition(&whole->horizon, i)};
    qsort(terms->joint, terms->joints, sizeof *terms->joint, by_span);
    size_t kept = 0;
    for (const struct gap *gap = terms->joint; gap < terms->joint + terms->joints; gap++)
        if (kept > 0 && !gap->rates && !terms->joint[kept - 1].rates &&
            by_span(gap, &terms->joint[kept - 1]) == 0)
            terms->joint[kept - 1].weight += gap->weight;
        else
            terms->joint[kept++] = *gap;
    terms->joints = kept;
}

void strata_add_causes(struct stratum *stratum, const struct sample *sample, const struct law *law,
                       struct arena *arena)
{
    const size_t groups = sample->frame.groups;
    struct cause_terms *terms = arena_take(arena, groups, sizeof *terms);
    size_t *masked = arena_zeroed(arena, groups, sizeof *masked);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = row_within_horizon(sample_row(sample, i));
        masked[row.group] += row.status != STATUS_RIGHT &&
                             (row.status != STATUS_FAIL || causes_are_masked(row.causes, law->parts));
    }
    for (size_t g = 0; g < groups; g++) {
        const struct stratum *whole = &stratum[g];
        terms[g] = (struct cause_terms){
            arena_take(arena, law->parts, sizeof *whole),
            arena_take(arena, masked[g] + whole->gaps + whole->windows + whole->horizon.count,
                       sizeof(struct gap)),
            0};
        for (size_t j = 0; j < law->parts; j++)
            terms[g].own[j] =
                without_failures(whole, law->part[j].law->whole_line, whole->fail.count + whole->gaps, arena);
        stratum[g].causes = &terms[g];
    }
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = row_within_horizon(sample_row(sample, i));
        if (row.status != STATUS_RIGHT)
            add_failure(&terms[row.group], law, &row, row_is_loaded(&sample->frame, &row));
    }
    for (size_t g = 0; g < groups; g++) {
        add_gaps(&terms[g], &stratum[g]);
        for (size_t j = 0; j < law->parts; j++)
            finish(&terms[g].own[j]);
    }
}

struct stratum stratum_of_cause_roughly(const struct stratum *whole, size_t cause, const double *weight,
                                        size_t causes, struct arena *arena)
{
    const struct cause_terms *terms = whole->causes;
    const struct stratum *known = &terms->own[cause];
    struct stratum own = without_failures(known, known->whole_line, known->fail.count + terms->joints, arena);
    append(&own.fail, &known->fail, true);
    note_failures(&own, known->fail.total, known->earliest_failure);
    own.gap = arena_take(arena, terms->joints, sizeof *own.gap);
    for (const struct gap *gap = terms->joint; gap < terms->joint + terms->joints; gap++) {
        double all = 0;
        for (size_t j = 0; j < causes; j++)
            all += gap_may_be_from(gap, j) ? weight[j] : 0;
        const double count = gap_may_be_from(gap, cause) && all > 0 ? gap->weight * weight[cause] / all : 0,
                     start = own.whole_line || gap->from > 0 ? gap->from : -INFINITY,
                     middle = start > -INFINITY ? start / 2 + gap->to / 2
                              : own.whole_line  ? gap->to
                                                : gap->to / 2,
                     survivors = (gap->from < gap->to ? gap->weight : 0) - count;
        if (gap->weight < 0)
            continue;
        if (survivors != 0)
            points_add_in(&own.right, middle, survivors, gap->condition);
        if (count > 0)
            note_failures(&own, count, gap->to);
        if (count > 0 && gap->from == gap->to)
            points_add_in(&own.fail, gap->to, count, gap->condition);
        else if (count > 0)
            own.gap[own.gaps++] = (struct gap){start, gap->to, count, .condition = gap->condition};
    }
    finish(&own);
    return own;
}
