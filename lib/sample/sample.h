/* A sample: rows, each saying what is known of the lifetimes of some units. */
#ifndef CENSOR_SAMPLE_SAMPLE_H
#define CENSOR_SAMPLE_SAMPLE_H

#include "base/memory.h"
#include "base/number_list.h"
#include "sample/covariates.h"

#include <math.h>
#include <stdint.h>

/* In the order that rows at one time are written. */
enum status { STATUS_LEFT, STATUS_FAIL, STATUS_INTERVAL, STATUS_RIGHT, STATUSES };

extern const char *const status_name[STATUSES];

#define NO_ENTRY (-INFINITY)
#define NO_HORIZON INFINITY

/* A set of causes has a bit for each. A survivor has this one, and so has a failure that may be from any. */
enum { ANY_CAUSE = 0, MAX_CAUSES = 24 };

static inline uint32_t all_of_causes(size_t count)
{
    return (UINT32_C(1) << count) - 1;
}

static inline bool causes_include(uint32_t causes, size_t cause)
{
    return causes == ANY_CAUSE || causes >> cause & 1;
}

/* Whether a failure's set leaves its cause in doubt, among so many. */
static inline bool causes_are_masked(uint32_t causes, size_t count)
{
    return count > 1 && __builtin_popcount(causes) != 1;
}

struct row {
    double time, count;
    double upper;   /* of an interval */
    double entry;   /* the age on coming under watch, or NO_ENTRY */
    double horizon; /* the age by which it had to fail to be in the sample, or NO_HORIZON */
    uint32_t group, system;
    uint32_t causes;    /* that a failure may be from */
    uint32_t condition; /* among the frame's, if it has covariates */
    enum status status;
};

static inline struct row row_at(double time, enum status status, double count)
{
    return (struct row){.time = time,
                        .count = count,
                        .upper = NAN,
                        .entry = NO_ENTRY,
                        .horizon = NO_HORIZON,
                        .status = status};
}

/* The lifetimes lie between these two times, which are equal for a failure that was seen. */
static inline double row_earliest(const struct row *row)
{
    return row->status == STATUS_LEFT ? row->entry : row->time;
}

static inline double row_latest(const struct row *row)
{
    return row->status == STATUS_INTERVAL ? row->upper : row->status == STATUS_RIGHT ? INFINITY : row->time;
}

/* A unit that is in the sample must have failed by its horizon. */
static inline struct row row_within_horizon(struct row row)
{
    if (row.status == STATUS_LEFT && row.time > row.horizon)
        row.time = row.horizon;
    if (row.status != STATUS_LEFT && row_latest(&row) > row.horizon) {
        row.status = row.time < row.horizon ? STATUS_INTERVAL : STATUS_FAIL;
        row.upper = row.horizon;
    }
    return row;
}

/* Units that share a load. A system lies within one group. */
struct system {
    struct span label;
    size_t group;
    const struct number_list *load; /* NULL for loads of 1 */
};

/* All that a sample has besides its rows, none of which it owns. */
struct frame {
    size_t groups;
    const struct span *group_label; /* NULL when the rows name no group */
    size_t systems;                 /* 0, or every row is in one */
    const struct system *system;
    const struct plan *plan;             /* NULL when it is not known */
    const struct covariates *covariates; /* NULL when there are none */
    size_t causes;                       /* 0 unless failures have them */
    const struct span *cause_label;      /* in the order of groups */
};

/* Some causes as a row holds them, where all of them are ANY_CAUSE. */
static inline uint32_t frame_cause_set(const struct frame *frame, uint32_t causes)
{
    return causes == all_of_causes(frame->causes) ? ANY_CAUSE : causes;
}

/* Most samples need only a time, a count and a status, so the rest of a row is stored on demand. */
struct row_detail {
    double upper, entry, horizon;
    uint32_t group, system, causes;
};

struct sample {
    struct frame frame;
    size_t rows, capacity;
    double *time, *count;
    uint8_t *status;
    bool detailed;
    struct row_detail *detail;
    bool has_conditions; /* else every row's is 0 */
    uint32_t *condition;
};

void sample_reserve(struct sample *sample, size_t rows);
void sample_set(struct sample *sample, size_t i, const struct row *row);
void sample_add(struct sample *sample, const struct row *row);

static inline void sample_add_plain(struct sample *sample, double time, enum status status, double count)
{
    if (sample->detailed || sample->has_conditions || sample->rows == sample->capacity) {
        const struct row row = row_at(time, status, count);
        sample_add(sample, &row);
        return;
    }
    sample->time[sample->rows] = time;
    sample->count[sample->rows] = count;
    sample->status[sample->rows++] = (uint8_t)status;
}

static inline uint32_t sample_condition(const struct sample *sample, size_t i)
{
    return sample->has_conditions ? sample->condition[i] : 0;
}

static inline struct row sample_row(const struct sample *sample, size_t i)
{
    struct row row = row_at(sample->time[i], (enum status)sample->status[i], sample->count[i]);
    row.condition = sample_condition(sample, i);
    if (sample->detailed) {
        row.upper = sample->detail[i].upper;
        row.entry = sample->detail[i].entry;
        row.horizon = sample->detail[i].horizon;
        row.causes = sample->detail[i].causes;
        row.group = sample->detail[i].group;
        row.system = sample->detail[i].system;
    }
    return row;
}

/* Drops the rows and keeps their memory. */
static inline void sample_clear(struct sample *sample)
{
    sample->rows = 0;
    sample->detailed = sample->has_conditions = false;
}

void sample_free(struct sample *sample);

bool sample_has_status(const struct sample *sample, enum status status);
bool sample_has_entry(const struct sample *sample);
bool sample_has_horizon(const struct sample *sample);
bool sample_has_load(const struct sample *sample);

static inline bool row_is_loaded(const struct frame *frame, const struct row *row)
{
    return frame->systems > 0 && frame->system[row->system].load;
}

/* Failures alone, with no entry ages or horizons. */
bool sample_is_complete(const struct sample *sample);

/* Replaces the rows by the whole's, with the failures from other causes as survivors. It follows no plan.
 * Every failure must be timed, and its cause known. */
void sample_of_cause(struct sample *sample, const struct sample *whole, size_t cause);

/* The units in each group. */
double *sample_units(const struct sample *sample, struct arena *arena);

/* Puts the rows from `first` on in order of system, time, status, group and condition. */
void sample_sort(struct sample *sample, size_t first, struct arena *arena);

/* Some of a sample's rows, in order of time. */
struct rows {
    struct row *row;
    size_t count;
};

double rows_units(struct rows rows);

enum split { POOLED, BY_GROUP, BY_SYSTEM };

/* All the rows, or those of each group, or of each system. */
struct rows *sample_split(const struct sample *sample, enum split split, struct arena *arena);

#endif
