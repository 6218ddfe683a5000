#include "model/stratum.h"

#include "num/logspace.h"
#include "num/vector.h"
#include "sample/rank_history.h"

struct row_counts {
    size_t of[STATUSES], entries, horizons;
};

struct points points_new(size_t room, struct arena *arena)
{
    if (room == 0)
        return (struct points){0};
    double *block = arena_doubles(arena, 3 * padded(room));
    return (struct points){.t = block, .x = block + padded(room), .weight = block + 2 * padded(room)};
}

struct points points_with_conditions(size_t room, struct arena *arena)
{
    struct points points = points_new(room, arena);
    points.condition = arena_take(arena, padded(room), sizeof *points.condition);
    return points;
}

void points_finish(struct points *points, bool whole_line)
{
    const size_t count = points->count;
    if (count == 0)
        return;
    for (size_t i = count; i < padded(count); i++) {
        points->t[i] = points->t[count - 1];
        points->weight[i] = 0;
        if (points->condition)
            points->condition[i] = points->condition[count - 1];
    }
    if (whole_line)
        memcpy(points->x, points->t, padded(count) * sizeof *points->x);
    else
        vector_log(points->x, points->t, count);
    points->total = vector_sum(points->weight, count);
    points->mean_x = vector_dot(points->x, points->weight, padded(count)) / points->total;
}

/* Before the start of life, S is 1 and there is no term. */
static bool is_alive(const struct stratum *stratum, double t)
{
    return t > (stratum->whole_line ? -INFINITY : 0);
}

static void add_survival(struct stratum *stratum, double t, double weight, uint32_t condition)
{
    if (weight != 0 && is_alive(stratum, t))
        points_add_in(&stratum->right, t, weight, condition);
}

static void add_failure(struct stratum *stratum, double t, double count, uint32_t condition)
{
    points_add_in(&stratum->fail, is_alive(stratum, t) ? t : NEAR_ZERO, count, condition);
}

static void add_truncation(struct stratum *stratum, const struct row *row)
{
    const bool has_entry = is_alive(stratum, row->entry);
    if (row->horizon != NO_HORIZON && has_entry)
        stratum->window[stratum->windows++] =
            (struct gap){row->entry, row->horizon, -row->count, .condition = row->condition};
    else if (row->horizon != NO_HORIZON)
        points_add_in(&stratum->horizon, row->horizon, -row->count, row->condition);
    else if (has_entry)
        points_add_in(&stratum->entry, row->entry, -row->count, row->condition);
}

static void add_row(struct stratum *stratum, const struct row *row)
{
    if (row->status == STATUS_FAIL) {
        add_failure(stratum, row->time, row->count, row->condition);
    } else if (row->status == STATUS_RIGHT) {
        add_survival(stratum, row->time, row->count, row->condition);
    } else if (is_alive(stratum, row_earliest(row))) {
        stratum->gap[stratum->gaps++] = (struct gap){row_earliest(row), row_latest(row), row->count, NULL, 0,
                                                     row->condition,    row->causes};
    } else {
        points_add_in(&stratum->left, row_latest(row), row->count, row->condition);
    }
    add_truncation(stratum, row);
}

static void note_row(struct stratum *stratum, const struct row *row)
{
    stratum->units += row->count;
    if (row->status != STATUS_LEFT)
        stratum->latest_survival = larger(stratum->latest_survival, row->time);
    if (row->status != STATUS_RIGHT) {
        stratum->failures += row->count;
        stratum->earliest_failure = smaller(stratum->earliest_failure, row_latest(row));
    }
}

/* Returns the part of the spacing's rate that is left to plain survival terms. */
static double add_missed_ranks(struct stratum *stratum, const struct history *history,
                               const struct spacing *spacing, uint32_t condition, struct arena *arena)
{
    const size_t rates = (size_t)spacing->missed + 1;
    double *rate = arena_doubles(arena, rates), least = INFINITY;
    for (size_t i = 0; i < rates; i++)
        least = smaller(least, rate[i] = spacing_rate(history, spacing, (double)i));
    for (size_t i = 0; i < rates; i++)
        rate[i] -= least;
    stratum->gap[stratum->gaps++] = (struct gap){is_alive(stratum, spacing->from) ? spacing->from : -INFINITY,
                                                 spacing->to,
                                                 spacing->missed,
                                                 rate,
                                                 rates,
                                                 condition,
                                                 ANY_CAUSE};
    return least;
}

/* A spacing at rate g gives g (ln S(to) - ln S(from)), and a failure seen gives ln f - ln S. */
static void add_system(struct stratum *stratum, const struct history *history, uint32_t condition,
                       struct arena *arena)
{
    double pending = 0, last = -INFINITY; /* the weight on ln S at the last failure */
    for (size_t i = 0; i < history->spacings; i++) {
        const struct spacing *spacing = &history->spacing[i];
        const double rate = spacing->missed > 0
                                ? add_missed_ranks(stratum, history, spacing, condition, arena)
                                : spacing_rate(history, spacing, 0);
        add_survival(stratum, last, pending - rate, condition);
        add_failure(stratum, spacing->to, spacing->seen, condition);
        pending = rate - spacing->seen;
        last = spacing->to;
    }
    const double rate = history->survivors > 0 && history->stop > last
                            ? history->survivors * load_after(history->load, history->failures)
                            : 0;
    add_survival(stratum, last, pending - rate, condition);
    add_survival(stratum, history->stop, rate, condition);
    for (size_t rank = 0; rank < (size_t)history->failures; rank++)
        stratum->constant += log(history->load->item[rank]);
}

static void add_loaded_systems(const struct sample *sample, struct stratum *stratum, struct arena *arena)
{
    const struct rows *rows = sample_split(sample, BY_SYSTEM, arena);
    for (size_t i = 0; i < sample->frame.systems; i++) {
        const struct system *system = &sample->frame.system[i];
        struct history history;
        if (system->load && !history_read(rows[i], system->load, &history, arena))
            add_system(&stratum[system->group], &history, rows[i].row->condition, arena);
    }
}

static size_t first_row_with(const struct sample *sample, enum status status)
{
    const uint8_t *first = sample->rows ? memchr(sample->status, (int)status, sample->rows) : NULL;
    return first ? (size_t)(first - sample->status) : sample->rows;
}

static size_t rows_with(const struct sample *sample, enum status status)
{
    size_t count = 0;
    for (size_t i = first_row_with(sample, status); i < sample->rows; i++)
        count += sample->status[i] == status;
    return count;
}

static void make_room(const struct sample *sample, bool loaded, bool whole_line, struct stratum *stratum,
                      struct arena *arena)
{
    struct row_counts *room = arena_zeroed(arena, sample->frame.groups, sizeof *room);
    if (!sample->detailed) {
        room->of[STATUS_LEFT] = rows_with(sample, STATUS_LEFT);
        room->of[STATUS_RIGHT] = rows_with(sample, STATUS_RIGHT);
        room->of[STATUS_FAIL] = sample->rows - room->of[STATUS_LEFT] - room->of[STATUS_RIGHT];
    }
    for (size_t i = 0; sample->detailed && i < sample->rows; i++) {
        room[sample->detail[i].group].of[sample->status[i]]++;
        room[sample->detail[i].group].entries += sample->detail[i].entry != NO_ENTRY;
        room[sample->detail[i].group].horizons += sample->detail[i].horizon != NO_HORIZON;
    }
    struct points (*const new_points)(size_t, struct arena *) =
        sample->frame.covariates ? points_with_conditions : points_new;
    for (size_t g = 0; g < sample->frame.groups; g++) {
        const size_t *of = room[g].of, horizons = room[g].horizons,
                     vague = of[STATUS_LEFT] + of[STATUS_INTERVAL] + (horizons ? of[STATUS_RIGHT] : 0);
        struct stratum *made = &stratum[g];
        made->fail = new_points(of[STATUS_FAIL] + (horizons ? vague : 0), arena);
        made->right = new_points(of[STATUS_RIGHT] + (loaded ? of[STATUS_FAIL] : 0), arena);
        made->left = new_points(vague, arena);
        made->entry = new_points(room[g].entries, arena);
        made->gap = vague ? arena_take(arena, vague, sizeof *made->gap) : NULL;
        made->horizon = horizons ? new_points(horizons, arena) : (struct points){0};
        made->window = horizons ? arena_take(arena, room[g].entries, sizeof *made->window) : NULL;
        made->gaps = made->windows = 0;
        made->causes = NULL;
        made->constant = made->units = made->failures = 0;
        made->latest_survival = -INFINITY;
        made->earliest_failure = INFINITY;
        made->whole_line = whole_line;
        made->needs_digits = false;
        made->spared = NULL;
    }
}

/* Failures and survivors at positive times, which is most samples: one pass with no branch to mispredict. */
static bool add_simple_rows(const struct sample *sample, struct stratum *stratum)
{
    if (sample->detailed || stratum->gap || !stratum->fail.t || !stratum->right.t ||
        !(vector_min(sample->time, sample->rows) > 0))
        return false;
    const size_t leading = first_row_with(sample, STATUS_RIGHT); /* in a stopped test, every failure */
    double *t[] = {memcpy(stratum->fail.t, sample->time, leading * sizeof(double)), stratum->right.t},
           *weight[] = {memcpy(stratum->fail.weight, sample->count, leading * sizeof(double)),
                        stratum->right.weight};
    size_t survivors = 0;
    for (size_t i = leading; i < sample->rows; i++) {
        const size_t survived = sample->status[i] == STATUS_RIGHT, at = survived ? survivors : i - survivors;
        t[survived][at] = sample->time[i];
        weight[survived][at] = sample->count[i];
        survivors += survived;
    }
    for (size_t i = 0, filled[] = {0, 0}; stratum->fail.condition && i < sample->rows; i++) {
        const size_t survived = sample->status[i] == STATUS_RIGHT;
        (survived ? &stratum->right : &stratum->fail)->condition[filled[survived]++] =
            sample_condition(sample, i);
    }
    stratum->right.count = survivors;
    stratum->fail.count = sample->rows - survivors;
    stratum->failures = vector_sum(stratum->fail.weight, stratum->fail.count);
    stratum->units = stratum->failures + vector_sum(stratum->right.weight, survivors);
    stratum->latest_survival = vector_max(sample->time, sample->rows);
    stratum->earliest_failure = vector_min(stratum->fail.t, stratum->fail.count);
    return true;
}

struct stratum *strata_of_sample(const struct sample *sample, bool whole_line, struct arena *arena)
{
    const bool loaded = sample_has_load(sample);
    struct stratum *stratum = arena_take(arena, sample->frame.groups, sizeof *stratum);
    make_room(sample, loaded, whole_line, stratum, arena);
    if (loaded || !add_simple_rows(sample, stratum))
        for (size_t i = 0; i < sample->rows; i++) {
            const struct row row = row_within_horizon(sample_row(sample, i));
            note_row(&stratum[row.group], &row);
            if (!row_is_loaded(&sample->frame, &row))
                add_row(&stratum[row.group], &row);
        }
    if (loaded)
        add_loaded_systems(sample, stratum, arena);
    for (size_t g = 0; g < sample->frame.groups; g++) {
        points_finish(&stratum[g].fail, whole_line);
        points_finish(&stratum[g].right, whole_line);
        points_finish(&stratum[g].left, whole_line);
        points_finish(&stratum[g].entry, whole_line);
        points_finish(&stratum[g].horizon, whole_line);
    }
    return stratum;
}
