/* A record's earliest and latest rows, and whether a law can give them. */
#include "io/read/sample_record.h"

#include "law/support.h"

bool record_is_positive(const struct record *record, const char *family, struct error *error)
{
    if (record->negative.line == 0)
        return true;
    return bad_data_at(
        error, record->negative,
        "a negative time, or a failure before time 0, which %.60s cannot give; mend it, or use normal, "
        "sev or exp2",
        family);
}

static bool is_within(const struct extreme_row *row, enum end end, double bound, bool is_gradual,
                      struct error *error)
{
    if (!isfinite(bound) || (end == END_LATE ? row->time < bound : row->time > bound))
        return true;
    if (row->time == bound && row->is_seen_failure)
        return !is_gradual ||
               bad_data_at(
                   error, row->position,
                   "a failure at %.15g, the end of the support, where the density is zero or unbounded; "
                   "record it as an interval that reaches that end",
                   bound);
    return bad_data_at(error, row->position,
                       "a lifetime %s %.15g, but the support %s at %.15g; mend it, or --support",
                       row->is_seen_failure ? "of"
                       : end == END_LATE    ? "beyond"
                                            : "that is over by",
                       row->time, end == END_LATE ? "ends" : "starts", bound);
}

bool record_is_in_support(const struct record *record, const struct law *law, struct error *error)
{
    const struct bounds bounds = law_bounds(law);
    return is_within(&record->first_failed, END_EARLY, bounds.time[END_EARLY], bounds.is_gradual[END_EARLY],
                     error) &&
           is_within(&record->last_failing, END_LATE, bounds.time[END_LATE], bounds.is_gradual[END_LATE],
                     error) &&
           is_within(&record->last_alive, END_LATE, bounds.last_survival, false, error);
}

void record_note_extremes(struct record *record, const struct row *row, struct file_position position)
{
    const bool is_seen = row->status == STATUS_FAIL;
    const double latest = row_latest(row), earliest = row_earliest(row);
    struct extreme_row *last = row->status == STATUS_RIGHT ? &record->last_alive : &record->last_failing;
    if (latest < record->first_failed.time || (latest == record->first_failed.time && !is_seen))
        record->first_failed = (struct extreme_row){latest, is_seen, position};
    if (earliest > last->time || (earliest == last->time && !is_seen))
        *last = (struct extreme_row){earliest, is_seen, position};
}

void record_note_lines(struct record *record, size_t first, struct file_position next)
{
    const struct sample *sample = &record->sample;
    const size_t count = sample->rows - first;
    for (size_t k = 0; k < count; k++) { /* the first, then backwards, so that few sorted rows are extremes */
        const size_t i = k == 0 ? first : sample->rows - k;
        const double time = sample->time[i];
        if (time > record->first_failed.time &&
            time < (sample->status[i] == STATUS_RIGHT ? record->last_alive : record->last_failing).time)
            continue;
        const struct row row = sample_row(sample, i);
        struct file_position position = next;
        position.line -= sample->rows - i;
        record_note_extremes(record, &row, position);
    }
}
