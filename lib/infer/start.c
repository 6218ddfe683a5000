#include "infer/start.h"

#include "infer/guide.h"
#include "num/logspace.h"
#include "num/matrix.h"

enum { PROBES = 3, MOST_MATCH_STEPS = 40, MOST_SEEDS = 243, FAR_STARTS = 4 };

/* One group's start in the making. */
struct draft {
    const struct law *law;
    const struct guide *guide;
    double coordinate[MAX_PARAMETERS], unit[MAX_PARAMETERS];
    bool held[MAX_PARAMETERS];
};

/* The sum of squared misses of ln H from the guide's line, at its middle and to each side; with
 * `normal`, also the Gauss-Newton equations. */
static double mismatch(const struct draft *draft, const double *coordinate, double *normal, double *downhill)
{
    const size_t size = draft->law->parameters;
    double sum = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        const double offset = 0.7 * (probe - 1);
        struct jet level;
        law_jet(draft->law, LOG_CUMHAZ, coordinate, draft->guide->x + offset / draft->guide->slope,
                normal ? WITH_DERIVATIVES : VALUE_ONLY, &level);
        const double miss = jet_value(&level) - draft->guide->log_cumhaz - offset;
        sum += miss * miss;
        for (size_t i = 0; i < level.variables; i++)
            level.part[1 + i] = draft->held[i] ? 0 : level.part[1 + i] * draft->unit[i];
        for (size_t i = 0; normal && i < size; i++) {
            downhill[i] = (probe ? downhill[i] : 0) - miss * jet_first(&level, i);
            for (size_t j = 0; j < size; j++)
                normal[i * size + j] =
                    (probe ? normal[i * size + j] : 0) + jet_first(&level, i) * jet_first(&level, j);
        }
    }
    return isnan(sum) ? INFINITY : sum;
}

/* Levenberg and Marquardt's method, stopped as soon as the match is fair. */
static void match(struct draft *draft)
{
    const size_t size = draft->law->parameters;
    double normal[MAX_PARAMETERS * MAX_PARAMETERS], factor[MAX_PARAMETERS * MAX_PARAMETERS],
        downhill[MAX_PARAMETERS];
    double ridge = 0.01, best = mismatch(draft, draft->coordinate, normal, downhill);
    for (int step = 0; step < MOST_MATCH_STEPS && best > 0.01 && ridge < 1e12; step++) {
        double trial[MAX_PARAMETERS], length = 0;
        memcpy(trial, downhill, size * sizeof *trial);
        if (!matrix_factor(size, normal, ridge, factor))
            return;
        matrix_solve(size, factor, trial);
        for (size_t i = 0; i < size; i++)
            length = larger(length, fabs(trial[i]));
        for (size_t i = 0; i < size; i++)
            trial[i] =
                draft->coordinate[i] + trial[i] * draft->unit[i] * smaller(1, (3 + sqrt(best)) / length);
        const double found = mismatch(draft, trial, NULL, NULL);
        if (!(found < best)) {
            ridge *= 10;
            continue;
        }
        memcpy(draft->coordinate, trial, size * sizeof *trial);
        if (found < 0.01 || (found > 0.97 * best && ridge <= 0.01 && best < 10))
            return;
        ridge /= 10;
        best = mismatch(draft, trial, normal, downhill);
    }
}

static double seed_by_kind(const struct law *law, const struct guide *guide, enum parameter_kind kind)
{
    const double log_time = law->whole_line ? -log(guide->slope) : guide->x;
    switch (kind) {
    case PARAMETER_SHAPE:
        return 0;
    case PARAMETER_SCALE:
        return log_time;
    case PARAMETER_RATE:
    case PARAMETER_ODDS:
        return -log_time;
    case PARAMETER_EARLIEST:
        return guide->x - 2 / guide->slope;
    case PARAMETER_LATEST:
        return guide->x + 2 / guide->slope;
    default:
        return guide->x;
    }
}

/* A formula does not say what its parameters are, so each is tried as a shape, a time and a rate. */
static double seed_by_guess(const struct law *law, const struct guide *guide, size_t parameter, size_t guess)
{
    const struct scale *scale = &law->scale[parameter];
    if (scale->link == LINK_BETWEEN)
        return guess == 0 ? 0 : guess == 1 ? 1.5 : -1.5;
    if (scale->link == LINK_IDENTITY && law->whole_line)
        return guess == 0 ? guide->x : guess == 1 ? 1 / guide->slope : guide->slope;
    if (scale->link == LINK_IDENTITY)
        return guess == 0 ? 0.5 : guess == 1 ? guide->x : exp(-guide->x);
    if (law->whole_line && guess == 0)
        return log(larger(fabs(guide->x), 1 / guide->slope));
    return seed_by_kind(law, guide,
                        guess == 0   ? PARAMETER_SHAPE
                        : guess == 1 ? PARAMETER_SCALE
                                     : PARAMETER_RATE);
}

/* Takes the guess that comes `rank`-th by mismatch. */
static void seed_formula(struct draft *draft, size_t rank)
{
    const size_t size = draft->law->parameters;
    size_t all = 1;
    for (size_t i = 0; i < size; i++)
        all *= 3;
    const size_t seeds = all < MOST_SEEDS ? all : MOST_SEEDS;
    double seed[MOST_SEEDS][MAX_PARAMETERS], miss[MOST_SEEDS];
    for (size_t s = 0; s < seeds; s++) {
        size_t digits = s * 1237 % all; /* prime to 3, so a sample of the guesses has no repeats */
        for (size_t i = 0; i < size; i++, digits /= 3) /* unequal, or twin parameters could never part */
            seed[s][i] =
                draft->held[i]
                    ? draft->coordinate[i]
                    : seed_by_guess(draft->law, draft->guide, i, digits % 3) * (1 + 1e-3 * (double)i) +
                          (draft->law->scale[i].link == LINK_IDENTITY ? 0 : 0.05 * (double)(i + 1));
        miss[s] = smaller(1e300, mismatch(draft, seed[s], NULL, NULL));
    }
    size_t best = 0;
    for (size_t taken = 0; taken <= rank % seeds; taken++) {
        if (taken > 0)
            miss[best] = INFINITY;
        for (size_t s = 0; s < seeds; s++)
            best = miss[s] < miss[best] ? s : best;
    }
    memcpy(draft->coordinate, seed[best], size * sizeof(double));
}

static void measure_real_parameters(struct draft *draft)
{
    struct jet level = {0};
    for (size_t i = 0; i < draft->law->parameters; i++) {
        if (draft->law->scale[i].link != LINK_IDENTITY)
            continue;
        if (level.variables == 0)
            law_jet(draft->law, LOG_CUMHAZ, draft->coordinate, draft->guide->x + 0.5 / draft->guide->slope,
                    WITH_DERIVATIVES, &level);
        const double unit = draft->law->is_formula ? 1 / fabs(jet_first(&level, i)) : 1 / draft->guide->slope;
        draft->unit[i] = unit > 0 && unit < INFINITY ? unit : 1;
    }
}

static bool holds_any(const struct draft *draft)
{
    return memchr(draft->held, true, draft->law->parameters) != NULL;
}

static void first_draft(struct draft *draft, size_t rank)
{
    const struct law *law = draft->law;
    double seed[MAX_PARAMETERS];
    if (law->is_formula) {
        seed_formula(draft, rank);
    } else {
        if (law->family->start)
            law->family->start(draft->guide, seed);
        for (size_t i = 0; i < law->parameters; i++)
            if (!draft->held[i])
                draft->coordinate[i] =
                    law->family->start ? seed[i] : seed_by_kind(law, draft->guide, law->parameter[i].kind);
    }
    if (law->family->start && !holds_any(draft))
        return;
    measure_real_parameters(draft);
    match(draft);
}

size_t starts_for_peaks(const struct law *law)
{
    return law->family->limit[0].family ? 4
           : law->is_formula            ? 1 + 4 * law->parameters
                                        : 1 + 2 * law->parameters;
}

/* A later start pushes one parameter aside and lets the others follow. A family with limits first has
 * the parameter that leads to them set low, middling and high. */
static void push_aside(struct draft *draft, size_t number)
{
    const struct law *law = draft->law;
    const struct limit *limit = &law->family->limit[0];
    const bool towards_limit = limit->family && number <= 3;
    const size_t turn = number - 1 - (limit->family && !towards_limit ? 3 : 0),
                 round = turn / (2 * law->parameters);
    const size_t i = towards_limit ? limit->parameter : turn / 2 % law->parameters;
    if (draft->held[i])
        return;
    if (towards_limit)
        draft->coordinate[i] =
            seed_by_kind(law, draft->guide, law->parameter[i].kind) + 2.5 * ((double)number - 2);
    else
        draft->coordinate[i] += (turn % 2 ? -1 : 1) * (0.8 + 2.2 * (double)round) * draft->unit[i];
    draft->held[i] = true;
    match(draft);
}

static struct draft draft_for(const struct starts *starts, size_t group, size_t number, const double *shared)
{
    const struct problem *problem = starts->problem;
    const struct specification *specification = problem->specification;
    struct draft draft = {.law = problem->law, .guide = &starts->guide[group]};
    for (size_t i = 0; i < draft.law->parameters; i++) {
        const bool is_fixed = specification->fixed.given[i],
                   is_shared = shared && specification->common[i] && !is_fixed;
        draft.held[i] = is_fixed || is_shared || (number == 0 && specification->start.given[i]);
        draft.coordinate[i] = is_shared
                                  ? shared[problem_slot(problem, group, i)]
                                  : (is_fixed ? &specification->fixed : &specification->start)->coordinate[i];
        draft.unit[i] = 1;
    }
    first_draft(&draft, number % 3);
    if (number > 0)
        push_aside(&draft, number);
    return draft;
}

struct starts starts_new(const struct problem *problem, struct arena *arena)
{
    const struct starts starts = {problem, arena_take(arena, problem->groups, sizeof(struct guide))};
    for (size_t g = 0; g < problem->groups; g++)
        starts.guide[g] = guide_of(&problem->terms[g], arena);
    return starts;
}

/* Shared coordinates take the groups' mean, weighted by failures. */
static const double *agree_on_shared(const struct starts *starts, size_t number, struct arena *arena)
{
    const struct problem *problem = starts->problem;
    double *shared = arena_zeroed(arena, problem->size, sizeof *shared);
    for (size_t g = 0; g < problem->groups; g++) {
        const struct draft draft = draft_for(starts, g, number, NULL);
        for (size_t s = 0; s < problem->size && problem->slot[s].group == ALL_GROUPS; s++)
            shared[s] += draft.coordinate[problem->slot[s].parameter] *
                         larger(1, problem->terms[g].failures) / problem->mass;
    }
    return shared;
}

bool starts_point(const struct starts *starts, size_t number, double *point, struct arena *arena)
{
    const struct problem *problem = starts->problem;
    if (number > 3 + FAR_STARTS * problem->law->parameters)
        return false;
    const struct arena_mark mark = arena_mark(arena);
    const bool has_shared = problem->groups > 1 && problem->size > 0 && problem->slot[0].group == ALL_GROUPS;
    const double *shared = has_shared ? agree_on_shared(starts, number, arena) : NULL;
    for (size_t g = 0; g < problem->groups; g++) {
        const struct draft draft = draft_for(starts, g, number, shared);
        for (size_t i = 0; i < problem->law->parameters; i++) {
            const size_t slot = problem_slot(problem, g, i);
            if (slot == NO_SLOT)
                continue;
            point[slot] = draft.coordinate[i];
            if (problem->law->is_formula && number == 0)
                problem->unit[slot] = draft.unit[i];
        }
    }
    arena_release(arena, mark);
    return true;
}
