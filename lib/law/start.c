#include "law/start.h"

#include "law/family.h"
#include "num/logspace.h"
#include "num/matrix.h"

enum { MOST_MATCH_STEPS = 40, MOST_SEEDS = 1296, RANKS = 3 };

/* A formula does not say what its parameters are, so each is tried in several roles. The rarer ones are for
 * an exponent of time, and for the time and the rate that go with that power. */
enum parameter_role {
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

/* How far ln H is from the hazard line, in height and in the logarithm of its slope. */
struct misses {
    double of[2], squares;
};

static struct misses misses_of(const struct hazard_line *line, double log_cumhaz, double slope)
{
    const double height = HEIGHT_WEIGHT * (log_cumhaz - line->log_cumhaz), tilt = log(slope / line->slope);
    return (struct misses){{height, tilt}, smaller(INFINITY, height * height + tilt * tilt)};
}

static double mismatch(const struct start *start, const double *coordinate)
{
    const double x = start->line->x;
    double found[2];
    program_run(start->member.law->cumhaz_slope, coordinate, law_time(start->member.law, x), x, found);
    return misses_of(start->line, found[0], found[1]).squares;
}

/* The mismatch, with the Gauss-Newton equations that would lower it. */
static double linearise(const struct start *start, double *normal, double *downhill)
{
    const size_t size = start->member.law->parameters;
    const double x = start->line->x;
    struct jet level;
    level.variables = size + 1;
    program_run(start->member.law->cumhaz_jet, start->member.coordinate, law_time(start->member.law, x), x,
                level.part);
    const struct misses misses = misses_of(start->line, jet_value(&level), jet_first(&level, size));
    double height[MAX_PARAMETERS], tilt[MAX_PARAMETERS];
    for (size_t i = 0; i < size; i++) {
        height[i] = start->held[i] ? 0 : start->unit[i] * HEIGHT_WEIGHT * jet_first(&level, i);
        tilt[i] = start->held[i] ? 0 : start->unit[i] * jet_second(&level, size, i) / jet_first(&level, size);
        downhill[i] = -misses.of[0] * height[i] - misses.of[1] * tilt[i];
        for (size_t j = 0; j <= i; j++)
            normal[i * size + j] = height[i] * height[j] + tilt[i] * tilt[j];
    }
    return misses.squares;
}

/* Moves the coordinates that are not held until the match is fair, by damped Gauss-Newton steps. Returns the
 * mismatch that is left. */
static double match_line(struct start *start)
{
    const size_t size = start->member.law->parameters;
    double normal[MAX_PARAMETERS * MAX_PARAMETERS], factor[MAX_PARAMETERS * MAX_PARAMETERS],
        downhill[MAX_PARAMETERS];
    double ridge = 0.01, best = linearise(start, normal, downhill);
    for (int step = 0; step < MOST_MATCH_STEPS && best > FAIR_MATCH && ridge < 1e12; step++) {
        double trial[MAX_PARAMETERS], length = 0;
        memcpy(trial, downhill, size * sizeof *trial);
        if (!matrix_factor(size, normal, ridge, factor))
            break;
        matrix_solve(size, factor, trial);
        for (size_t i = 0; i < size; i++)
            length = larger(length, fabs(trial[i]));
        for (size_t i = 0; i < size; i++)
            trial[i] = start->member.coordinate[i] +
                       trial[i] * start->unit[i] * smaller(1, (3 + sqrt(best)) / length);
        const double found = mismatch(start, trial);
        if (!(found < best)) {
            ridge *= 10;
            continue;
        }
        memcpy(start->member.coordinate, trial, size * sizeof *trial);
        if (found < FAIR_MATCH || (found > 0.97 * best && ridge <= 0.01 && best < 10))
            return found;
        ridge /= 10;
        best = linearise(start, normal, downhill);
    }
    return best;
}

/* An ordinary coordinate for a built-in family's parameter. */
static double ordinary_coordinate(const struct start *start, size_t parameter)
{
    const struct law *law = start->member.law;
    const struct hazard_line *line = start->line;
    const double log_time = law->whole_line ? -log(line->slope) : line->x;
    switch (law->family->parameter[parameter].kind) {
    case PARAMETER_SHAPE:
    case PARAMETER_SKEW:
        return 0;
    case PARAMETER_SCALE:
    case PARAMETER_TIME:
        return log_time;
    case PARAMETER_RATE:
    case PARAMETER_ODDS:
        return -log_time;
    case PARAMETER_EARLIEST:
        return line->x - 2 / line->slope;
    case PARAMETER_LATEST:
        return line->x + 2 / line->slope;
    default:
        return line->x;
    }
}

static double seed_by_role(const struct law *law, const struct hazard_line *line, size_t parameter,
                           enum parameter_role role)
{
    const double x = line->x, slope = line->slope;
    const int side = parameter_side(&law->parameter[parameter]);
    if (side)
        return x + side * (const double[ROLES]){2, 1, 4, 0.5, 8, 0.2}[role] / slope;
    switch (law->parameter[parameter].range.link) {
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
static double insensitivity(const struct start *start, const double *coordinate)
{
    struct jet level;
    const struct member member = member_of(start->member.law, coordinate);
    member_jet(&member, LOG_CUMHAZ, start->line->x, WITH_DERIVATIVES, &level);
    double sum = 0;
    for (size_t i = 0; i < level.variables; i++)
        if (!start->held[i] && start->member.law->parameter[i].range.link != LINK_IDENTITY)
            sum += log1p(1e-3 / larger(1e-30, square(jet_first(&level, i))));
    return sum;
}

/* Gives the parameters the roles that come `rank`-th by mismatch. */
static void seed_formula(struct start *start, size_t roles, size_t rank)
{
    const size_t size = start->member.law->parameters;
    double choice[MAX_PARAMETERS][ROLES];
    size_t all = 1;
    for (size_t i = 0; i < size; i++) {
        all *= start->held[i] ? 1 : roles;
        for (enum parameter_role role = 0; role < roles; role++) {
            const double plain = seed_by_role(start->member.law, start->line, i, role),
                         nudge = (role == AS_ONE ? 0.05 : 1e-3) * (double)(i + 1);
            /* Unequal, or twin parameters could never part; and not 1, where many formulas are 0/0. */
            choice[i][role] = start->member.law->parameter[i].is_place
                                  ? plain
                                  : plain + (start->member.law->parameter[i].range.link == LINK_IDENTITY
                                                 ? 0.02 * nudge * plain
                                                 : nudge);
        }
    }
    struct seed {
        double miss, coordinate[MAX_PARAMETERS];
    } best[RANKS + 1];
    size_t kept = 0;
    for (size_t s = 0; s < all && s < MOST_SEEDS; s++) {
        struct seed seed;
        size_t digits = s * 1237 % all; /* a prime, so a sample of the seeds has no repeats */
        for (size_t i = 0; i < size; digits /= start->held[i++] ? 1 : roles)
            seed.coordinate[i] = start->held[i] ? start->member.coordinate[i] : choice[i][digits % roles];
        seed.miss = mismatch(start, seed.coordinate);
        if (roles == ROLES && (kept <= rank || seed.miss < best[rank].miss))
            seed.miss += insensitivity(start, seed.coordinate);
        size_t place = kept;
        for (; place > 0 && seed.miss < best[place - 1].miss; place--)
            best[place] = best[place - 1];
        best[place] = seed;
        kept += kept <= rank;
    }
    memcpy(start->member.coordinate, best[kept - 1].coordinate, size * sizeof(double));
}

static void measure_real_parameters(struct start *start)
{
    struct jet level = {0};
    for (size_t i = 0; i < start->member.law->parameters; i++) {
        if (start->member.law->parameter[i].range.link != LINK_IDENTITY)
            continue;
        if (level.variables == 0)
            member_jet(&start->member, LOG_CUMHAZ, start->line->x + 0.5 / start->line->slope,
                       WITH_DERIVATIVES, &level);
        const double unit =
            1 / (start->member.law->parameter[i].is_place ? start->line->slope : fabs(jet_first(&level, i)));
        start->unit[i] = unit > 0 && unit < INFINITY ? unit : 1;
    }
}

static bool holds_any(const struct start *start)
{
    return memchr(start->held, true, start->member.law->parameters) != NULL;
}

static double match_formula(struct start *start, size_t roles, size_t rank)
{
    seed_formula(start, roles, rank);
    measure_real_parameters(start);
    return match_line(start);
}

static void guess(struct start *start, size_t number)
{
    const struct law *law = start->member.law;
    if (law->own_family) {
        if (number > 0 || match_formula(start, COMMON_ROLES, 0) > 0.3)
            match_formula(start, ROLES, number % RANKS);
        return;
    }
    double seed[MAX_PARAMETERS];
    if (law->family->start)
        law->family->start(start->line, seed);
    for (size_t i = 0; i < law->parameters; i++)
        if (!start->held[i])
            start->member.coordinate[i] = law->family->start ? seed[i] : ordinary_coordinate(start, i);
    if (law->family->start && !holds_any(start))
        return;
    measure_real_parameters(start);
    match_line(start);
}

size_t starts_nearby(const struct law *law)
{
    return law->limits > 0 ? 4 : 1 + 2 * law->parameters;
}

size_t starts_for_peaks(const struct law *law)
{
    return starts_nearby(law) + (law->has_unknown_limits ? 2 * law->parameters : 0);
}

/* A later start pushes one parameter aside and lets the others follow. A family with limits first has
 * the parameter that leads to them set low, middling and high. */
static void push_aside(struct start *start, size_t number)
{
    const struct law *law = start->member.law;
    const bool towards_limit = law->limits > 0 && number <= 3;
    const size_t turn = number - 1 - (law->limits > 0 && !towards_limit ? 3 : 0),
                 round = turn / (2 * law->parameters);
    const size_t i = towards_limit ? law->limit->parameter : turn / 2 % law->parameters;
    if (start->held[i])
        return;
    if (towards_limit)
        start->member.coordinate[i] =
            ordinary_coordinate(start, i) + 2.5 * ((double)number - START_BETWEEN_LIMITS);
    else
        start->member.coordinate[i] += (turn % 2 ? -1 : 1) * (0.8 + 2.2 * (double)round) * start->unit[i];
    start->held[i] = true;
    match_line(start);
}

/* The family's own parameters are matched to the line that is left when the added ones are taken out. */
static void start_from_base(struct start *start, size_t number)
{
    const struct law *law = start->member.law;
    const struct hazard_line *given = start->line;
    double *coordinate = start->member.coordinate;
    struct hazard_line line = *given;
    const double stretch = law->time == NO_PARAMETER ? 0 : coordinate[law->time];
    line.x = law->whole_line ? line.x * exp(-stretch) : line.x - stretch;
    line.slope *= law->whole_line ? exp(stretch) : 1;
    line.log_cumhaz -= law->hazard == NO_PARAMETER ? 0 : coordinate[law->hazard];
    law_turn_reciprocals(law, coordinate);
    start->member.law = law->base;
    start->line = &line;
    start_find(start, number);
    law_turn_reciprocals(law, coordinate);
    start->member.law = law;
    start->line = given;
}

void start_find(struct start *start, size_t number)
{
    if (start->member.law->base) {
        start_from_base(start, number);
        return;
    }
    for (size_t i = 0; i < MAX_PARAMETERS; i++)
        start->unit[i] = 1;
    guess(start, number);
    if (number > 0)
        push_aside(start, number);
}
