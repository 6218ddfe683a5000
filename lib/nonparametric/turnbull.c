/* Turnbull's estimate, for any rows: the survival function of highest likelihood. It can fall only in cells
 * that open at some row's lower end and close at the next upper end or entry age. This file finds the cells;
 * turnbull_maximum.c shares the hazard out among them. */
#include "nonparametric/empirical.h"

#include "nonparametric/turnbull_maximum.h"

#include <stdlib.h>

/* In their order at one time. */
enum event_kind { ENTERS_TO_FAIL, CLOSES_EARLY, OPENS_EARLY, CLOSES, ENTERS, OPENS };

struct event {
    double time;
    uint32_t row;
    enum event_kind kind;
};

static int by_time_and_kind(const void *first, const void *second)
{
    const struct event *a = first, *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->kind > b->kind) - (a->kind < b->kind);
}

static size_t list_events(struct rows rows, bool missed, struct event *event)
{
    size_t count = 0;
    for (uint32_t i = 0; i < rows.count; i++) {
        const struct row *row = &rows.row[i];
        const double lower = row_earliest(row), upper = row_latest(row);
        const bool is_instant = lower == upper;
        if (row->entry != NO_ENTRY)
            event[count++] =
                (struct event){row->entry, i, is_instant && row->entry == lower ? ENTERS_TO_FAIL : ENTERS};
        event[count++] = (struct event){lower, i, is_instant ? OPENS_EARLY : OPENS};
        if (row->status != STATUS_RIGHT)
            event[count++] = (struct event){upper, i, missed && !is_instant ? CLOSES_EARLY : CLOSES};
    }
    qsort(event, count, sizeof *event, by_time_and_kind);
    return count;
}

struct cell_finder {
    struct hazard_problem problem;
    struct fall *cell;
    uint32_t *first_cell;  /* of each row */
    long double survivors; /* under watch, and known to live beyond the present time */
    size_t open_rows;
    double opened; /* when the latest row opened, or NaN if a cell has closed since */
};

static void close_cell(struct cell_finder *finder, double time)
{
    if (!isnan(finder->opened) && finder->open_rows > 0) {
        finder->cell[finder->problem.cells] = (struct fall){finder->opened, time, 0, NAN};
        finder->problem.survivors[finder->problem.cells++] = (double)finder->survivors;
    }
    finder->opened = NAN;
}

static void pass_event(struct cell_finder *finder, const struct event *event, const struct row *row)
{
    struct hazard_problem *problem = &finder->problem;
    if (event->kind == OPENS || event->kind == OPENS_EARLY) {
        finder->opened = event->time;
        finder->survivors -= row->count;
        finder->first_cell[event->row] = (uint32_t)problem->cells;
        finder->open_rows += row->status != STATUS_RIGHT;
        return;
    }
    close_cell(finder, event->time);
    if (event->kind == ENTERS || event->kind == ENTERS_TO_FAIL) {
        finder->survivors += row->count;
    } else {
        problem->run[problem->runs++] =
            (struct cell_run){finder->first_cell[event->row], (uint32_t)problem->cells, row->count};
        finder->open_rows--;
    }
}

static void find_cells(struct cell_finder *finder, struct rows rows, bool missed, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct event *event = arena_take(arena, 3 * rows.count, sizeof *event);
    const size_t events = list_events(rows, missed, event);
    finder->first_cell = arena_take(arena, rows.count, sizeof *finder->first_cell);
    for (size_t i = 0; i < rows.count; i++)
        finder->survivors += rows.row[i].entry == NO_ENTRY ? rows.row[i].count : 0;
    for (size_t i = 0; i < events; i++)
        pass_event(finder, &event[i], &rows.row[event[i].row]);
    arena_release(arena, mark);
}

void turnbull(struct rows rows, bool missed, struct empirical *empirical, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t most_cells = 2 * rows.count;
    struct cell_finder finder = {.problem = {.survivors = arena_doubles(arena, most_cells),
                                             .run = arena_take(arena, rows.count, sizeof(struct cell_run))},
                                 .cell = arena_take(arena, most_cells, sizeof(struct fall)),
                                 .opened = NAN};
    find_cells(&finder, rows, missed, arena);
    double *hazard = arena_doubles(arena, finder.problem.cells);
    if (!turnbull_maximise(&finder.problem, hazard, arena))
        empirical->fault = "Turnbull's estimate did not converge";
    long double cumhaz = 0;
    for (size_t j = 0; j < finder.problem.cells && isfinite(cumhaz) && !empirical->fault; j++)
        if (hazard[j] > 0) {
            cumhaz += hazard[j];
            empirical->fall[empirical->falls++] =
                (struct fall){finder.cell[j].from, finder.cell[j].to, (double)cumhaz, NAN};
        }
    arena_release(arena, mark);
}
