#include "fit/start/sketch.h"

#include "model/hazard_line_fit.h"
#include "model/life.h"
#include "num/logspace.h"

#include <stdlib.h>

enum { PLACES_IN_GAP = 3 };

struct sketching {
    struct sketch sketch; /* at first with counts of units, in which an entry is a negative survivor */
    const struct equation *equation; /* NULL if times stay as they are */
    struct member baseline;
    struct arena *arena;
};

struct member sketch_baseline(const struct model *model, size_t row, const double *point)
{
    struct member member = model_at(model, point, row);
    for (size_t i = 0; i < model->law->parameters; i++)
        member.coordinate[i] = law_has_added(model->law, i) ? 0 : member.coordinate[i];
    return member;
}

static double time_at_baseline(const struct sketching *sketching, double t, uint32_t condition)
{
    if (!sketching->equation)
        return t;
    const struct arena_mark mark = arena_mark(sketching->arena);
    const struct life life = life_of(sketching->equation, condition, sketching->arena);
    const double cumhaz = life_cumhaz(&life, t),
                 moved = law_time(sketching->baseline.law, member_place(&sketching->baseline, cumhaz));
    arena_release(sketching->arena, mark);
    return isfinite(moved) ? moved : t;
}

static void add(struct sketching *sketching, double t, uint32_t condition, double weight, bool has_failed)
{
    sketching->sketch.of[sketching->sketch.count++] = (struct sketch_point){
        time_at_baseline(sketching, t, condition), 0, has_failed ? 0 : weight, has_failed ? weight : 0};
}

static void note_failure_by(struct sketching *sketching, double t)
{
    sketching->sketch.earliest = smaller(sketching->sketch.earliest, t);
}

static void add_points(struct sketching *sketching, const struct points *points, bool have_failed)
{
    for (size_t i = 0; i < points->count; i++) {
        add(sketching, points->t[i], points_condition(points, i), points->weight[i], have_failed);
        if (have_failed)
            note_failure_by(sketching, sketching->sketch.of[sketching->sketch.count - 1].t);
    }
}

static void add_gap(struct sketching *sketching, const struct gap *gap)
{
    const double width = gap->from > -INFINITY ? gap->to - gap->from : 0;
    for (int k = 0; k < PLACES_IN_GAP; k++)
        add(sketching, gap->to - width * (k + 0.5) / PLACES_IN_GAP, gap->condition,
            gap->weight / PLACES_IN_GAP, true);
    note_failure_by(sketching, time_at_baseline(sketching, gap->to, gap->condition));
}

static int by_time(const void *first, const void *second)
{
    const struct sketch_point *a = first, *b = second;
    return a->t != b->t ? (a->t > b->t) - (a->t < b->t) : (a->seen < b->seen) - (a->seen > b->seen);
}

/* Keeps the failures, and one last point for all that outlive them. Under late entry the units at risk may
 * all fail early on, so some more are supposed. */
static void take_product_limit(struct sketch *sketch, bool has_entry)
{
    const struct sketch_point total = sketch_total(sketch);
    const double last = sketch->count ? sketch->of[sketch->count - 1].t : 1;
    double at_risk = total.seen + total.surviving, alive = 1;
    size_t kept = 0;
    for (size_t i = 0; i < sketch->count; i++) {
        const struct sketch_point here = sketch->of[i];
        if (here.seen > 0) {
            const double failing = alive * here.seen / (larger(here.seen, at_risk) + has_entry);
            sketch->of[kept++] = (struct sketch_point){here.t, failing, 0, here.seen};
            alive -= failing;
        }
        at_risk -= here.seen + here.surviving;
    }
    sketch->of[kept] = (struct sketch_point){last, .surviving = alive > 1e-9 ? alive : 0};
    sketch->count = kept + 1;
}

struct sketch sketch_of(const struct model *model, size_t row, const double *point, struct arena *arena)
{
    const struct stratum *stratum = &model->stratum[row];
    const size_t room = stratum->fail.count + stratum->right.count + stratum->left.count +
                        stratum->entry.count + PLACES_IN_GAP * stratum->gaps + 1;
    struct sketching sketching = {{arena_take(arena, room, sizeof(struct sketch_point)), 0, INFINITY},
                                  .arena = arena};
    struct equation equation;
    if (point) {
        model_equation(model, point, row, &equation);
        sketching.equation = &equation;
        sketching.baseline = sketch_baseline(model, row, point);
    }
    add_points(&sketching, &stratum->fail, true);
    add_points(&sketching, &stratum->left, true);
    add_points(&sketching, &stratum->right, false);
    add_points(&sketching, &stratum->entry, false);
    for (size_t i = 0; i < stratum->gaps; i++)
        add_gap(&sketching, &stratum->gap[i]);
    if (law_has_edge(model->law, EDGE_EARLIEST)) /* no covariate moves it */
        note_failure_by(&sketching, stratum->earliest_failure);
    qsort(sketching.sketch.of, sketching.sketch.count, sizeof *sketching.sketch.of, by_time);
    take_product_limit(&sketching.sketch, stratum->entry.count > 0);
    return sketching.sketch;
}

struct sketch sketch_copy(const struct sketch *sketch, struct arena *arena)
{
    struct sketch copy = *sketch;
    copy.of = arena_duplicate(arena, sketch->of, sketch->count, sizeof *copy.of);
    return copy;
}

struct sketch_point sketch_total(const struct sketch *sketch)
{
    struct sketch_point total = {0};
    for (const struct sketch_point *point = sketch->of; point < sketch->of + sketch->count; point++) {
        total.failing += point->failing;
        total.surviving += point->surviving;
        total.seen += point->seen;
    }
    return total;
}

struct sketch_end sketch_end_of(const struct sketch *sketch, const struct law *law, int side)
{
    size_t count = sketch->count; /* another part of a mixture may have all the latest units */
    while (side > 0 && count > 1 && !(sketch->of[count - 1].failing + sketch->of[count - 1].surviving > 0))
        count--;
    const double last = sketch->of[count - 1].t, half = sketch_total(sketch).seen / 2;
    struct sketch_end end = {.x = law_axis(law, side < 0 ? smaller(sketch->earliest, last) : last)};
    double passed = 0;
    for (size_t k = 0; k < sketch->count && (passed < half || end.to_next == 0); k++) {
        const struct sketch_point *point = &sketch->of[side < 0 ? k : sketch->count - 1 - k];
        const double length = side * (end.x - law_axis(law, point->t));
        passed += point->seen;
        if (length > 0 && (point->seen > 0 || k + 1 == sketch->count)) {
            end.to_next = end.to_next > 0 ? end.to_next : length;
            end.to_middle = length;
        }
    }
    if (end.to_next == 0)
        end.to_next = end.to_middle = law->whole_line && end.x != 0 ? fabs(end.x) : 1;
    return end;
}

struct hazard_line sketch_line(const struct sketch *sketch, bool whole_line, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct stratum stratum = {points_new(sketch->count, arena), points_new(sketch->count, arena),
                              .whole_line = whole_line};
    for (const struct sketch_point *point = sketch->of; point < sketch->of + sketch->count; point++) {
        if (point->failing > 0 && (whole_line || point->t > 0))
            points_add(&stratum.fail, point->t, point->failing);
        if (point->surviving > 0 && (whole_line || point->t > 0))
            points_add(&stratum.right, point->t, point->surviving);
    }
    points_finish(&stratum.fail, whole_line);
    points_finish(&stratum.right, whole_line);
    stratum.units = stratum.fail.total + stratum.right.total;
    const struct hazard_line line = hazard_line_of(&stratum, HAZARD_LINE_ROUGH, arena);
    arena_release(arena, mark);
    return line;
}
