#include "fit/start/splits.h"

#include "law/combined/parts.h"
#include "model/part_order.h"
#include "num/logspace.h"
#include "num/random.h"

enum { MOST_STARTS = 600, ROUNDS_FOR_NESTING = 4 };

/* Of a threshold from the nearest failure, as a multiple of the way from there to the middle failure. A
 * negative one is a multiple of the way to the next. */
static const double distance[] = {0.3, 2, -1, 0.03, 15, -0.03, 300};

/* The fraction that can fail is the share that did, to these powers. */
static const double power_for_fraction[] = {0.9, 0.5, 0.1, 0.995, 0};

static void add_runs(struct splits *splits, double width, size_t count)
{
    for (size_t k = 0; k < count; k++) { /* the two ends come first */
        const size_t place = k % 2 ? count - 1 - k / 2 : k / 2;
        const double from = count > 1 ? (1 - width) * (double)place / (double)(count - 1) : 0;
        const bool is_last = place + 1 == count;
        splits->run[splits->runs++] = (struct run){from, is_last ? 1 : from + width,
                                                   count == 1              ? 0.95
                                                   : place == 0 || is_last ? 1
                                                                           : 0.7};
    }
}

void splits_init(struct splits *splits, const struct specification *specification, double failures)
{
    const double fewest = smaller(4 / failures, 0.1);
    splits->runs = 0;
    add_runs(splits, 0.5, 3);
    add_runs(splits, 0.75, 3);
    add_runs(splits, 0.25, 7);
    add_runs(splits, 0.9, 2);
    add_runs(splits, 1, 1);
    add_runs(splits, 0.125, 15);
    if (failures > 40)
        add_runs(splits, 0.0625, 23);
    for (double width = fewest; width < 0.05 && splits->runs + 2 <= MOST_RUNS; width *= 3)
        add_runs(splits, width, 2);
    specification_find_alike(specification, splits->alike);
}

static size_t gradual_thresholds(const struct law *law)
{
    size_t count = 0;
    for (size_t i = 0; i < law->parameters; i++)
        count += law->parameter[i].is_gradual;
    return count;
}

/* Of the choice that is the law's own, and not its parts'. */
static size_t own_choices(const struct splits *splits, const struct law *law, const size_t *alike)
{
    switch (law->combiner) {
    case COMBINE_NONE:
        return gradual_thresholds(law) ? COUNT_OF(distance) : 1;
    case COMBINE_SHIFT:
        return COUNT_OF(distance);
    case COMBINE_CURE:
        return COUNT_OF(power_for_fraction);
    default:
        return splits->runs * (law_has_twin_parts(law, alike) ? 1 : law->parts);
    }
}

static size_t choices_within(const struct splits *splits, const struct law *law, const size_t *alike)
{
    size_t most = law->parts == 0 && law->peaks != ONE_PEAK ? starts_nearby(law) : 1;
    for (size_t p = 0; p < law->parts; p++) {
        const struct law_part *part = &law->part[p];
        const size_t own = own_choices(splits, part->law, alike + part->first) *
                           choices_within(splits, part->law, alike + part->first);
        most = own > most ? own : most;
    }
    return most;
}

size_t splits_starts(const struct splits *splits, const struct law *law)
{
    const size_t own = own_choices(splits, law, splits->alike),
                 within = choices_within(splits, law, splits->alike),
                 starts = own * (law->parts > 1 && within > ROUNDS_FOR_NESTING ? ROUNDS_FOR_NESTING : within);
    return starts < MOST_STARTS ? starts : MOST_STARTS;
}

/* One law within the whole, and its stretch of the whole's start. */
struct branch {
    const struct splits *splits;
    const struct law *law;
    struct start *start;
    size_t first;
    size_t choice, rest; /* its own, and the number that makes those within it */
    bool is_unsplit;
    uint64_t key; /* unless it is 0, runs and spreads are drawn from it */
    struct arena *arena;
};

static void find(struct branch branch, const struct sketch *sketch, size_t number);

static void find_part(const struct branch *whole, size_t part, const struct sketch *sketch, size_t number)
{
    struct branch branch = *whole;
    branch.law = whole->law->part[part].law;
    branch.first += whole->law->part[part].first;
    find(branch, sketch, number);
}

/* Sets the last parameter unless it is held, and returns its coordinate. */
static double set_own(const struct branch *branch, double coordinate)
{
    const size_t i = branch->first + branch->law->parameters - 1;
    if (!branch->start->held[i])
        branch->start->member.coordinate[i] = coordinate;
    return branch->start->member.coordinate[i];
}

static double threshold_at(const struct sketch *sketch, const struct law *law, int side, size_t choice)
{
    const struct sketch_end end = sketch_end_of(sketch, law, side);
    return end.x + side * distance[choice] * (distance[choice] > 0 ? end.to_middle : -end.to_next);
}

static void find_plain(const struct branch *branch, const struct sketch *sketch)
{
    const struct law *law = branch->law;
    struct hazard_line line = sketch_line(sketch, law->whole_line, branch->arena);
    struct random random = random_start(random_key(branch->key, MAX_PARAMETERS + branch->first));
    line.slope *= branch->key ? exp(2 * random_uniform(&random) - 1) : 1;
    struct start *whole = branch->start,
                 own = {member_of(law, whole->member.coordinate + branch->first), .line = &line};
    for (size_t i = 0; i < law->parameters; i++) {
        const int side = parameter_side(&law->parameter[i]);
        own.held[i] = whole->held[branch->first + i];
        if (side && !own.held[i]) {
            own.member.coordinate[i] = threshold_at(sketch, law, side, branch->choice);
            own.held[i] = true;
        }
    }
    start_find(&own, law->peaks == ONE_PEAK ? 0 : branch->rest % starts_nearby(law));
    memcpy(whole->member.coordinate + branch->first, own.member.coordinate, law->parameters * sizeof(double));
    memcpy(whole->unit + branch->first, own.unit, law->parameters * sizeof(double));
}

static void find_ages(const struct branch *branch, const struct sketch *sketch, double threshold)
{
    struct sketch ages = sketch_copy(sketch, branch->arena);
    for (size_t i = 0; i < ages.count; i++)
        ages.of[i].t -= threshold;
    ages.earliest -= threshold;
    find_part(branch, 0, &ages, branch->rest);
}

/* Held values may set the length of life, so under them the last choice is the distance that they ask for. */
static void find_shifted(const struct branch *branch, const struct sketch *sketch)
{
    const struct law *part = branch->law->part->law;
    const struct sketch_end end = sketch_end_of(sketch, branch->law, -1);
    struct start *start = branch->start;
    start->unit[branch->first + part->parameters] = end.to_middle;
    find_ages(branch, sketch, set_own(branch, threshold_at(sketch, branch->law, -1, branch->choice)));
    if (branch->choice + 1 < COUNT_OF(distance) ||
        !memchr(start->held + branch->first, true, part->parameters))
        return;
    const struct member member = member_of(part, start->member.coordinate + branch->first);
    const double age = exp(member_place(&member, 1));
    if (age > end.to_middle && age < INFINITY)
        find_ages(branch, sketch, set_own(branch, end.x + end.to_middle - age));
}

static void find_cured(const struct branch *branch, const struct sketch *sketch)
{
    const struct sketch_point total = sketch_total(sketch);
    const double all = total.failing + total.surviving,
                 wanted = pow(clamp(total.failing / all, 1e-12, 0.9), power_for_fraction[branch->choice]),
                 fraction = logistic(set_own(branch, smaller(COORDINATE_EDGE, log(wanted / (1 - wanted)))));
    struct sketch uncured = sketch_copy(sketch, branch->arena);
    for (size_t i = 0; i < uncured.count; i++)
        uncured.of[i].surviving *= clamp((fraction * all - total.failing) / total.surviving, 0, 1);
    find_part(branch, 0, &uncured, branch->rest);
}

/* A shallow peak may be reached from few starts, and no rule tells which. */
static struct run run_at_random(uint64_t key)
{
    struct random random = random_start(key);
    const double width = pow(0.1, random_uniform(&random)), from = (1 - width) * random_uniform(&random);
    return (struct run){from, from + width, pow(0.2, random_uniform(&random))};
}

/* In a mixture the other failures are other units', and the survivors go with those. Under a minimum they are
 * survivors. */
static struct sketch share_of(const struct branch *branch, const struct sketch *sketch, bool has_run)
{
    const struct run run =
        branch->key ? run_at_random(random_key(branch->key, branch->first + branch->law->parameters))
                    : branch->splits->run[branch->choice % branch->splits->runs];
    const double seen = sketch_total(sketch).seen;
    struct sketch own = sketch_copy(sketch, branch->arena);
    double passed = 0;
    own.earliest = INFINITY;
    for (struct sketch_point *point = own.of; point < own.of + own.count; point++) {
        const double overlap = smaller(passed + point->seen, run.to * seen) - larger(passed, run.from * seen),
                     in_run = overlap > 1e-9 * seen ? run.share * overlap / point->seen : 0,
                     share = branch->is_unsplit ? 0.5
                             : has_run          ? in_run
                                                : 1 - in_run;
        passed += point->seen;
        if (branch->law->combiner == COMBINE_MIX)
            point->surviving *= branch->is_unsplit ? 0.5 : !has_run;
        else
            point->surviving += (1 - share) * point->failing;
        point->failing *= share > 1e-9 ? share : 0;
        point->seen *= share > 1e-9 ? share : 0;
        if (point->seen > 0)
            own.earliest = smaller(own.earliest, larger(point->t, sketch->earliest));
    }
    return own;
}

/* The parts' choices cannot all be crossed, so after the first round they are taken as if at random. */
static void find_split(const struct branch *branch, const struct sketch *sketch)
{
    double mass[2] = {0};
    for (size_t p = 0; p < branch->law->parts; p++) {
        const struct sketch own = share_of(branch, sketch, p == branch->choice / branch->splits->runs);
        const struct sketch_point total = sketch_total(&own);
        mass[p] = total.failing + total.surviving;
        find_part(branch, p, &own,
                  branch->rest ? random_key(random_key(branch->rest, branch->choice), p) >> 40 : 0);
    }
    if (branch->law->combiner == COMBINE_MIX)
        set_own(branch, clamp(log(mass[0] / mass[1]), -20, 20));
}

static void find(struct branch branch, const struct sketch *sketch, size_t number)
{
    const size_t choices = own_choices(branch.splits, branch.law, branch.splits->alike + branch.first);
    branch.choice = number % choices;
    branch.rest = number / choices;
    (branch.law->parts == 0                  ? find_plain
     : branch.law->combiner == COMBINE_SHIFT ? find_shifted
     : branch.law->combiner == COMBINE_CURE  ? find_cured
                                             : find_split)(&branch, sketch);
}

void splits_find(const struct splits *splits, const struct sketch *sketch, struct start *start, size_t number,
                 struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct law *law = start->member.law;
    for (size_t i = 0; i < MAX_PARAMETERS; i++)
        start->unit[i] = 1;
    const struct law *base = law->base ? law->base : law;
    const size_t usual = splits_starts(splits, base);
    law_turn_reciprocals(law, start->member.coordinate);
    find((struct branch){splits, base, start, .is_unsplit = number == START_UNSPLIT,
                         .key = number >= usual && number != START_UNSPLIT ? number : 0, .arena = arena},
         sketch, number == START_UNSPLIT ? 0 : number % usual);
    law_turn_reciprocals(law, start->member.coordinate);
    arena_release(arena, mark);
}
