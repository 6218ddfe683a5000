/* The highest admissible local maximum, for a law whose likelihood may have no top. */
#include "fit/multistart.h"

#include "fit/admissible.h"
#include "fit/edges/search.h"
#include "fit/no_maximum.h"
#include "fit/start/split_starts.h"
#include "fit/start/starts.h"
#include "fit/thinning.h"
#include "law/combined/parts.h"
#include "model/part_order.h"
#include "num/order_statistics.h"

enum { FINALISTS = 6, MOST_GROUPS_RESTARTED = 8, NEIGHBOURS = 6, MOST_ROUNDS = 4 };

/* The highest few distinct peaks of a thinned sample, which the whole sample is to judge. */
struct finalists {
    size_t count;
    double value[FINALISTS], *point;
};

static void add_finalist(struct finalists *finalists, const struct model *model, const struct optimum *end,
                         struct arena *arena)
{
    size_t lowest = 0;
    for (size_t i = 0; i < finalists->count; i++) {
        if (fabs(finalists->value[i] - end->value) < 1e-4)
            return;
        lowest = finalists->value[i] < finalists->value[lowest] ? i : lowest;
    }
    if (end->ascent != ASCENT_PEAK ||
        (finalists->count == FINALISTS && end->value < finalists->value[lowest]) ||
        inadmissible_because(model, end->point, arena))
        return;
    const size_t place = finalists->count < FINALISTS ? finalists->count++ : lowest;
    finalists->value[place] = end->value;
    memcpy(finalists->point + place * model->size, end->point, model->size * sizeof(double));
}

struct exploration {
    struct multistart *multistart;
    const struct model *model;
    struct starts starts;
    struct finalists *finalists; /* may be NULL */
    struct optimum start;
    bool *is_threshold;
    struct arena *arena;
};

/* The rest first adapt to the thresholds, which makes the starts a scan of their profile. */
static void try_point(struct exploration *exploration)
{
    const struct model *model = exploration->model;
    if (memchr(exploration->is_threshold, true, model->size))
        model_climb(model, exploration->is_threshold, 1e-3, &exploration->start, exploration->arena);
    try_start(exploration->multistart, exploration->start.point, exploration->arena);
    if (exploration->finalists) {
        add_finalist(exploration->finalists, model, &exploration->multistart->best, exploration->arena);
        add_finalist(exploration->finalists, model, &exploration->multistart->trial, exploration->arena);
    }
}

/* A first step of the usual length may leap over a shallow peak. */
static void climb_warily(struct exploration *exploration)
{
    struct model wary = *exploration->model;
    const struct arena_mark mark = arena_mark(exploration->arena);
    wary.unit = arena_copy(exploration->arena, wary.unit, wary.size);
    for (size_t c = 0; c < wary.size; c++)
        wary.unit[c] /= 10;
    search_run(&(struct search){&wary, NULL, 1e-3, &exploration->start, NULL, exploration->arena});
    arena_release(exploration->arena, mark);
}

static double *from_best(struct exploration *exploration)
{
    return memcpy(exploration->start.point, exploration->multistart->best.point,
                  exploration->model->size * sizeof(double));
}

/* A start splits every group in the same way, but each may want its own. */
static void restart_groups(struct exploration *exploration)
{
    const size_t rows = exploration->model->strata;
    for (size_t row = 0; exploration->starts.split && rows > 1 && rows <= MOST_GROUPS_RESTARTED && row < rows;
         row++)
        for (size_t number = 0; split_starts_row(exploration->starts.split, row, number,
                                                 from_best(exploration), exploration->arena);
             number++)
            try_point(exploration);
}

/* One part's threshold may have a peak short of every failure. */
static void move_past_failures(struct exploration *exploration, size_t c)
{
    const struct model *model = exploration->model;
    const struct design_column *column = model_column(model, c);
    const struct points *fail = &model->stratum[column->first_row].fail;
    if (fail->count < 2 || model->law->time != NO_PARAMETER || law_varies(model->law, column->parameter))
        return;
    const struct law *owner = law_owner(model->law, &(size_t){column->parameter});
    const struct arena_mark mark = arena_mark(exploration->arena);
    double *t = arena_copy(exploration->arena, fail->t, fail->count);
    order_sort(t, NULL, fail->count, exploration->arena);
    size_t next = 0;
    while (next < fail->count && law_axis(owner, t[next]) < exploration->multistart->best.point[c])
        next++;
    for (size_t i = next > NEIGHBOURS ? next - NEIGHBOURS : 1; i < next + NEIGHBOURS && i < fail->count;
         i++) {
        from_best(exploration)[c] = law_axis(owner, t[i - 1] / 2 + t[i] / 2);
        try_point(exploration);
    }
    arena_release(exploration->arena, mark);
}

/* Returns why there is no maximum, if the first start shows it. */
static const char *explore(struct multistart *multistart, struct finalists *finalists, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    struct exploration exploration = {multistart,
                                      model,
                                      starts_new(model, NEWTON_ROUGH, arena),
                                      finalists,
                                      optimum_new(model->size, arena),
                                      arena_take(arena, model->size, sizeof(bool)),
                                      arena};
    for (size_t c = 0; c < model->size; c++)
        exploration.is_threshold[c] = threshold_side(model, c) != 0;
    for (size_t number = 0; starts_point(&exploration.starts, number, exploration.start.point, arena);
         number++) {
        const char *reason = number == 0 ? no_maximum_at_zero(model, exploration.start.point) : NULL;
        if (reason)
            return reason;
        if (exploration.starts.split && number >= split_starts_usual(exploration.starts.split) &&
            number % 3 == 0)
            climb_warily(&exploration);
        try_point(&exploration);
        if (exploration.starts.split && number + 1 == split_starts_usual(exploration.starts.split) &&
            multistart->best.ascent == ASCENT_PEAK)
            break;
    }
    double before = -INFINITY;
    for (int round = 0; round < MOST_ROUNDS && multistart->best.value > -INFINITY &&
                        fabs(multistart->best.value - before) > 1e-6;
         round++) {
        before = multistart->best.value;
        restart_groups(&exploration);
        for (size_t c = 0; c < model->size && multistart->best.ascent == ASCENT_PEAK; c++)
            if (threshold_is_loose(model, c) && !model_is_idle(model, multistart->best.point, c))
                move_past_failures(&exploration, c);
        if (multistart->best.ascent != ASCENT_PEAK)
            break;
    }
    return NULL;
}

static const char *explore_thinned(struct multistart *multistart, const struct model *thinned,
                                   struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    struct fit fit;
    fit_init(&fit, thinned, arena);
    struct multistart rough = multistart_new(&fit, NEWTON_ROUGH, arena);
    struct finalists finalists = {.point = arena_doubles(arena, FINALISTS * model->size)};
    const char *reason = explore(&rough, &finalists, arena);
    if (reason)
        return reason;
    for (size_t i = 0; i < finalists.count; i++)
        try_start(multistart, finalists.point + i * model->size, arena);
    /* The rows that were left out may be the only ones to fix some coefficient. */
    const struct split_starts *starts = split_starts_new(thinned, arena);
    double *start = arena_doubles(arena, model->size);
    for (size_t number = 0; number < 3 && multistart->best.ascent != ASCENT_PEAK &&
                            split_starts_point(starts, number, start, arena);
         number++)
        try_start(multistart, start, arena);
    if (multistart->best.ascent != ASCENT_PEAK && rough.best.value > -INFINITY)
        try_start(multistart, rough.best.point, arena);
    multistart->peak_fault = multistart->peak_fault ? multistart->peak_fault : rough.peak_fault;
    return NULL;
}

const char *seek_local_peak(struct multistart *multistart, struct arena *arena)
{
    const struct model *thinned = model_thinned(multistart->fit->model, arena);
    return thinned ? explore_thinned(multistart, thinned, arena) : explore(multistart, NULL, arena);
}

void order_local_peak(struct multistart *multistart, struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    if (multistart->best.ascent == ASCENT_PEAK && model_order_parts(model, multistart->best.point, arena))
        search_run(&(struct search){model, NULL, multistart->tolerance, &multistart->best,
                                    multistart->fit->edge, arena});
}
