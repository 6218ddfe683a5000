#include "sample/rank_history.h"

static const char *const INSPECTED =
    "some failures were only found at inspections, not between failures that were seen";

struct history_reader {
    struct history *history;
    struct spacing open; /* the spacing under way; `to` is NaN unless a missed failure has fixed it */
    double left;         /* units withdrawn since the last failure seen */
};

static const char *read_missed(struct history_reader *reading, const struct row *row)
{
    const double to = row_latest(row);
    if (reading->open.from != row_earliest(row) || (reading->open.missed > 0 && reading->open.to != to))
        return INSPECTED;
    reading->open.to = to;
    reading->open.missed += row->count;
    return NULL;
}

static const char *read_failure(struct history_reader *reading, const struct row *row)
{
    struct history *history = reading->history;
    struct spacing *open = &reading->open;
    if (history->spacings == 0 || row->time > open->from) { /* a draw may overflow to -inf */
        if (open->missed > 0 && open->to != row->time)
            return INSPECTED;
        if (history->stop > open->from)
            return "some units left the test between failures";
        history->withdrawals = history->withdrawals || reading->left > 0;
        open->on_test -= reading->left;
        open->to = history->stop = row->time;
        reading->left = 0;
        history->spacing[history->spacings++] = *open;
        *open =
            (struct spacing){row->time, NAN, open->rank + open->missed, open->on_test - open->missed, 0, 0};
    }
    history->spacing[history->spacings - 1].seen += row->count;
    open->rank += row->count;
    open->on_test -= row->count;
    return NULL;
}

static const char *read_survivors(struct history_reader *reading, const struct row *row)
{
    struct history *history = reading->history;
    if (reading->left > 0 && row->time > history->stop) {
        if (history->stop > reading->open.from)
            return "the survivors have different ages";
        history->withdrawals = true;
        reading->open.on_test -= reading->left;
        reading->left = 0;
    }
    reading->left += row->count;
    history->stop = row->time;
    return NULL;
}

const char *history_read(struct rows rows, const struct number_list *load, struct history *history,
                         struct arena *arena)
{
    *history = (struct history){.spacing = arena_take(arena, rows.count, sizeof *history->spacing),
                                .units = rows_units(rows),
                                .stop = -INFINITY,
                                .load = load};
    if (load && history->units > (double)load->count)
        return "a system has more units than load factors";
    struct history_reader reading = {history, {-INFINITY, NAN, 0, history->units, 0, 0}, 0};
    for (size_t i = 0; i < rows.count; i++) {
        const struct row *row = &rows.row[i];
        const char *fault = row->entry != NO_ENTRY        ? "some units have entry ages"
                            : row->horizon != NO_HORIZON  ? "some units have horizons"
                            : row->status == STATUS_FAIL  ? read_failure(&reading, row)
                            : row->status == STATUS_RIGHT ? read_survivors(&reading, row)
                                                          : read_missed(&reading, row);
        if (fault)
            return fault;
    }
    history->failures = reading.open.rank;
    history->survivors = reading.left;
    if (reading.open.missed > 0)
        return INSPECTED;
    return load && history->withdrawals ? "some units were withdrawn before the end" : NULL;
}

const char *histories_read(const struct sample *sample, struct histories *histories, struct arena *arena)
{
    const struct frame *frame = &sample->frame;
    const struct rows *rows = sample_split(sample, frame->systems ? BY_SYSTEM : BY_GROUP, arena);
    histories->count = frame->systems ? frame->systems : frame->groups;
    histories->of = arena_take(arena, histories->count, sizeof *histories->of);
    histories->group = arena_take(arena, histories->count, sizeof *histories->group);
    for (size_t i = 0; i < histories->count; i++) {
        histories->group[i] = frame->systems ? frame->system[i].group : i;
        const char *fault =
            history_read(rows[i], frame->systems ? frame->system[i].load : NULL, &histories->of[i], arena);
        if (fault)
            return fault;
    }
    return NULL;
}
