#include "sample/sample.h"

#include <stdlib.h>

const char *const status_name[STATUSES] = {"left", "fail", "interval", "right"};

void sample_reserve(struct sample *sample, size_t rows)
{
    if (rows <= sample->capacity)
        return;
    sample->time = memory_grow(sample->time, &sample->capacity, rows, sizeof *sample->time);
    sample->count = memory_resize(sample->count, sample->capacity, sizeof *sample->count);
    sample->status = memory_resize(sample->status, sample->capacity, sizeof *sample->status);
    if (sample->detail)
        sample->detail = memory_resize(sample->detail, sample->capacity, sizeof *sample->detail);
    if (sample->condition)
        sample->condition = memory_resize(sample->condition, sample->capacity, sizeof *sample->condition);
}

static void start_conditions(struct sample *sample)
{
    if (!sample->condition)
        sample->condition = memory_resize(NULL, sample->capacity, sizeof *sample->condition);
    memset(sample->condition, 0, sample->rows * sizeof *sample->condition);
    sample->has_conditions = true;
}

static void start_detail(struct sample *sample)
{
    if (!sample->detail)
        sample->detail = memory_resize(NULL, sample->capacity, sizeof *sample->detail);
    for (size_t i = 0; i < sample->rows; i++)
        sample->detail[i] = (struct row_detail){.upper = NAN, .entry = NO_ENTRY, .horizon = NO_HORIZON};
    sample->detailed = true;
}

void sample_set(struct sample *sample, size_t i, const struct row *row)
{
    if (!sample->detailed && (row->status == STATUS_INTERVAL || row->entry != NO_ENTRY ||
                              row->horizon != NO_HORIZON || row->group || row->system || row->causes))
        start_detail(sample);
    if (!sample->has_conditions && row->condition)
        start_conditions(sample);
    if (sample->has_conditions)
        sample->condition[i] = row->condition;
    sample->time[i] = row->time;
    sample->count[i] = row->count;
    sample->status[i] = (uint8_t)row->status;
    if (sample->detailed)
        sample->detail[i] =
            (struct row_detail){row->upper, row->entry, row->horizon, row->group, row->system, row->causes};
}

void sample_add(struct sample *sample, const struct row *row)
{
    sample_reserve(sample, sample->rows + 1);
    sample_set(sample, sample->rows++, row);
}

void sample_free(struct sample *sample)
{
    free(sample->time);
    free(sample->count);
    free(sample->status);
    free(sample->detail);
    free(sample->condition);
    *sample = (struct sample){0};
}

bool sample_has_status(const struct sample *sample, enum status status)
{
    return sample->rows > 0 && memchr(sample->status, (int)status, sample->rows);
}

bool sample_has_entry(const struct sample *sample)
{
    for (size_t i = 0; sample->detailed && i < sample->rows; i++)
        if (sample->detail[i].entry != NO_ENTRY)
            return true;
    return false;
}

bool sample_has_horizon(const struct sample *sample)
{
    for (size_t i = 0; sample->detailed && i < sample->rows; i++)
        if (sample->detail[i].horizon != NO_HORIZON)
            return true;
    return false;
}

bool sample_has_load(const struct sample *sample)
{
    for (size_t i = 0; i < sample->frame.systems; i++)
        if (sample->frame.system[i].load)
            return true;
    return false;
}

bool sample_is_complete(const struct sample *sample)
{
    return !sample_has_status(sample, STATUS_RIGHT) && !sample_has_status(sample, STATUS_LEFT) &&
           !sample_has_status(sample, STATUS_INTERVAL) && !sample_has_entry(sample) &&
           !sample_has_horizon(sample);
}

void sample_of_cause(struct sample *sample, const struct sample *whole, size_t cause)
{
    sample_clear(sample);
    sample->frame = whole->frame;
    sample->frame.causes = 0;
    sample->frame.plan = NULL;
    for (size_t i = 0; i < whole->rows; i++) {
        struct row row = sample_row(whole, i);
        row.status = causes_include(row.causes, cause) ? row.status : STATUS_RIGHT;
        row.causes = ANY_CAUSE;
        sample_add(sample, &row);
    }
}

double *sample_units(const struct sample *sample, struct arena *arena)
{
    double *units = arena_zeroed(arena, sample->frame.groups, sizeof *units);
    for (size_t i = 0; i < sample->rows; i++)
        units[sample->detailed ? sample->detail[i].group : 0] += sample->count[i];
    return units;
}

double rows_units(struct rows rows)
{
    double units = 0;
    for (size_t i = 0; i < rows.count; i++)
        units += rows.row[i].count;
    return units;
}

static int by_time(const void *first, const void *second)
{
    const struct row *a = first, *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (a->status != b->status)
        return a->status < b->status ? -1 : 1;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->condition != b->condition)
        return a->condition < b->condition ? -1 : 1;
    if (a->causes != b->causes)
        return a->causes < b->causes ? -1 : 1;
    return (a->upper > b->upper) - (a->upper < b->upper);
}

static int by_system_and_time(const void *first, const void *second)
{
    const struct row *a = first, *b = second;
    return a->system != b->system ? (a->system < b->system ? -1 : 1) : by_time(a, b);
}

static void sort_rows(struct rows rows, int (*order)(const void *, const void *))
{
    for (size_t i = 1; i < rows.count; i++)
        if (order(&rows.row[i - 1], &rows.row[i]) > 0) {
            qsort(rows.row, rows.count, sizeof *rows.row, order);
            return;
        }
}

void sample_sort(struct sample *sample, size_t first, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct rows rows = {arena_take(arena, sample->rows - first, sizeof(struct row)),
                              sample->rows - first};
    for (size_t i = 0; i < rows.count; i++)
        rows.row[i] = sample_row(sample, first + i);
    sort_rows(rows, by_system_and_time);
    for (size_t i = 0; i < rows.count; i++)
        sample_set(sample, first + i, &rows.row[i]);
    arena_release(arena, mark);
}

static size_t part_of(const struct row *row, enum split split)
{
    return split == POOLED ? 0 : split == BY_GROUP ? row->group : row->system;
}

struct rows *sample_split(const struct sample *sample, enum split split, struct arena *arena)
{
    const size_t parts = split == POOLED     ? 1
                         : split == BY_GROUP ? sample->frame.groups
                                             : sample->frame.systems;
    struct rows *part = arena_zeroed(arena, parts, sizeof *part);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        part[part_of(&row, split)].count++;
    }
    for (size_t p = 0; p < parts; p++)
        part[p] = (struct rows){arena_take(arena, part[p].count, sizeof(struct row)), 0};
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        struct rows *rows = &part[part_of(&row, split)];
        rows->row[rows->count++] = row;
    }
    for (size_t p = 0; p < parts; p++)
        sort_rows(part[p], by_time);
    return part;
}
