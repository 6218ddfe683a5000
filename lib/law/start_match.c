#include "law/start_match.h"

#include "num/logspace.h"
#include "num/matrix.h"

enum { MOST_MATCH_STEPS = 40, MOST_SEEDS = 1296, RANKS = 3 };

/* A formula does not say what its parameters are, so each is tried in several roles. The rarer ones are for
 * an exponent of time, and for the time and the rate that go with that power. */
enum role {
    AS_ONE,
    AS_TIME,
    AS_RATE,
    COMMON_ROLES,
    AS_EXPONENT = COMMON_ROLES,
    AS_POWER_OF_TIME,
    AS_POWER_OF_RATE,
    ROLES
};

#define HEIGHT_WEIGHT 1.7
#define FAIR_MATCH 0.01

/* How far ln H is from the guide's line, in height and in the logarithm of its slope. */
struct misses {
    double of[2], squares;
};

static struct misses misses_of(const struct guide *guide, double log_cumhaz, double slope)
{
    const double height = HEIGHT_WEIGHT * (log_cumhaz - guide->log_cumhaz), tilt = log(slope / guide->slope);
    return (struct misses){{height, tilt}, smaller(INFINITY, height * height + tilt * tilt)};
}

static double mismatch(const struct draft *draft, const double *coordinate)
{
    const double x = draft->guide->x;
    double line[2];
    program_run(draft->law->cumhaz_slope, coordinate, law_time(draft->law, x), x, line);
    return misses_of(draft->guide, line[0], line[1]).squares;
}

/* The mismatch, with the Gauss-Newton equations that would lower it. */
static double linearise(const struct draft *draft, double *normal, double *downhill)
{
    const size_t size = draft->law->parameters;
    const double x = draft->guide->x;
    struct jet level;
    level.variables = size + 1;
    program_run(draft->law->cumhaz_jet, draft->coordinate, law_time(draft->law, x), x, level.part);
    const struct misses misses = misses_of(draft->guide, jet_value(&level), jet_first(&level, size));
    double height[MAX_PARAMETERS], tilt[MAX_PARAMETERS];
    for (size_t i = 0; i < size; i++) {
        height[i] = draft->held[i] ? 0 : draft->unit[i] * HEIGHT_WEIGHT * jet_first(&level, i);
        tilt[i] = draft->held[i] ? 0 : draft->unit[i] * jet_second(&level, size, i) / jet_first(&level, size);
        downhill[i] = -misses.of[0] * height[i] - misses.of[1] * tilt[i];
        for (size_t j = 0; j <= i; j++)
            normal[i * size + j] = height[i] * height[j] + tilt[i] * tilt[j];
    }
    return misses.squares;
}

/* Levenberg and Marquardt's method. */
double draft_match(struct draft *draft)
{
    const size_t size = draft->law->parameters;
    double normal[MAX_PARAMETERS * MAX_PARAMETERS], factor[MAX_PARAMETERS * MAX_PARAMETERS],
        downhill[MAX_PARAMETERS];
    double ridge = 0.01, best = linearise(draft, normal, downhill);
    for (int step = 0; step < MOST_MATCH_STEPS && best > FAIR_MATCH && ridge < 1e12; step++) {
        double trial[MAX_PARAMETERS], length = 0;
        memcpy(trial, downhill, size * sizeof *trial);
        if (!matrix_factor(size, normal, ridge, factor))
            break;
        matrix_solve(size, factor, trial);
        for (size_t i = 0; i < size; i++)
            length = larger(length, fabs(trial[i]));
        for (size_t i = 0; i < size; i++)
            trial[i] =
                draft->coordinate[i] + trial[i] * draft->unit[i] * smaller(1, (3 + sqrt(best)) / length);
        const double found = mismatch(draft, trial);
        if (!(found < best)) {
            ridge *= 10;
            continue;
        }
        memcpy(draft->coordinate, trial, size * sizeof *trial);
        if (found < FAIR_MATCH || (found > 0.97 * best && ridge <= 0.01 && best < 10))
            return found;
        ridge /= 10;
        best = linearise(draft, normal, downhill);
    }
    return best;
}

double draft_seed(const struct draft *draft, size_t parameter)
{
    const struct law *law = draft->law;
    const struct guide *guide = draft->guide;
    const double log_time = law->whole_line ? -log(guide->slope) : guide->x;
    switch (law->parameter[parameter].kind) {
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

static double seed_by_role(const struct law *law, const struct guide *guide, size_t parameter, enum role role)
{
    const double x = guide->x, slope = guide->slope;
    switch (law->range[parameter].link) {
    case LINK_BETWEEN:
        return (const double[ROLES]){0, 1.5, -1.5, 0.5, 3, -3}[role];
    case LINK_IDENTITY:
        return law->whole_line ? (const double[ROLES]){x, 1 / slope, slope, 0.5, x * slope, -x * slope}[role]
                               : (const double[ROLES]){0.5, x, exp(-x), slope, x * slope, -x * slope}[role];
    default:
        if (!law->whole_line)
            return (const double[ROLES]){0, x, -x, log(slope), x * slope, -x * slope}[role];
        return (const double[ROLES]){
            log(larger(fabs(x), 1 / slope)), -log(slope), log(slope), 0, x * slope, -x * slope}[role];
    }
}

/* Grows as parameters lose their hold on the law, as they do on the way to a simpler formula. A search
 * that starts there never feels them. */
static double idleness(const struct draft *draft, const double *coordinate)
{
    struct jet level;
    law_jet(draft->law, LOG_CUMHAZ, coordinate, draft->guide->x, WITH_DERIVATIVES, &level);
    double sum = 0;
    for (size_t i = 0; i < level.variables; i++)
        if (!draft->held[i] && draft->law->range[i].link != LINK_IDENTITY)
            sum += log1p(1e-3 / larger(1e-30, square(jet_first(&level, i))));
    return sum;
}

/* Gives the parameters the roles that come `rank`-th by mismatch. */
static void seed_formula(struct draft *draft, size_t roles, size_t rank)
{
    const size_t size = draft->law->parameters;
    double choice[MAX_PARAMETERS][ROLES];
    size_t all = 1;
    for (size_t i = 0; i < size; i++) {
        all *= draft->held[i] ? 1 : roles;
        for (enum role role = 0; role < roles; role++) {
            const double plain = seed_by_role(draft->law, draft->guide, i, role),
                         nudge = (role == AS_ONE ? 0.05 : 1e-3) * (double)(i + 1);
            /* Unequal, or twin parameters could never part; and not 1, where many formulas are 0/0. */
            choice[i][role] =
                plain + (draft->law->range[i].link == LINK_IDENTITY ? 0.02 * nudge * plain : nudge);
        }
    }
    struct seed {
        double miss, coordinate[MAX_PARAMETERS];
    } best[RANKS + 1];
    size_t kept = 0;
    for (size_t s = 0; s < all && s < MOST_SEEDS; s++) {
        struct seed seed;
        size_t digits = s * 1237 % all; /* a prime, so a sample of the seeds has no repeats */
        for (size_t i = 0; i < size; digits /= draft->held[i++] ? 1 : roles)
            seed.coordinate[i] = draft->held[i] ? draft->coordinate[i] : choice[i][digits % roles];
        seed.miss = mismatch(draft, seed.coordinate);
        if (roles == ROLES && (kept <= rank || seed.miss < best[rank].miss))
            seed.miss += idleness(draft, seed.coordinate);
        size_t place = kept;
        for (; place > 0 && seed.miss < best[place - 1].miss; place--)
            best[place] = best[place - 1];
        best[place] = seed;
        kept += kept <= rank;
    }
    memcpy(draft->coordinate, best[kept - 1].coordinate, size * sizeof(double));
}

static void measure_real_parameters(struct draft *draft)
{
    struct jet level = {0};
    for (size_t i = 0; i < draft->law->parameters; i++) {
        if (draft->law->range[i].link != LINK_IDENTITY)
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

static double draft_formula(struct draft *draft, size_t roles, size_t rank)
{
    seed_formula(draft, roles, rank);
    measure_real_parameters(draft);
    return draft_match(draft);
}

void draft_begin(struct draft *draft, size_t number)
{
    const struct law *law = draft->law;
    if (law->is_formula) {
        if (number > 0 || draft_formula(draft, COMMON_ROLES, 0) > 0.3)
            draft_formula(draft, ROLES, number % RANKS);
        return;
    }
    double seed[MAX_PARAMETERS];
    if (law->family->start)
        law->family->start(draft->guide, seed);
    for (size_t i = 0; i < law->parameters; i++)
        if (!draft->held[i])
            draft->coordinate[i] = law->family->start ? seed[i] : draft_seed(draft, i);
    if (law->family->start && !holds_any(draft))
        return;
    measure_real_parameters(draft);
    draft_match(draft);
}
