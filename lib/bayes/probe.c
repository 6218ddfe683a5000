#include "bayes/probe.h"

#include "num/logspace.h"
#include "num/matrix.h"

/* Stations lie at distances, in units, that double every second time. */
enum { MOST_STATIONS = 96, MOST_RETRIES = 6 };

#define FAR 32.0        /* a likelihood that levels off exponentially has done so by here */
#define FARTHEST 1024.0 /* one that does so as a power shows it by here */
#define NEGLIGIBLE 30.0 /* a drop in the log density past which the mass no longer counts */

static double evaluate(const void *context, const double *own, double *gradient, double *hessian)
{
    const struct block_climb *climb = context;
    memcpy(climb->point + climb->block.begin, own, (climb->block.end - climb->block.begin) * sizeof *own);
    return posterior_block_derivatives(climb->posterior, &climb->block, climb->point, gradient, hessian);
}

struct objective block_objective(const struct block_climb *climb, const double *unit)
{
    return (struct objective){climb->block.end - climb->block.begin, evaluate, climb, unit,
                              climb->posterior->problem->mass,       NULL};
}

bool peak_has_collapsed(const struct summit *peak, size_t size, const double *unit)
{
    for (size_t i = 0; i < size; i++)
        if (sqrt(-peak->hessian[i * (size + 1)]) * (fabs(peak->point[i]) + unit[i]) > 1e12)
            return true;
    return false;
}

/* The line of conditional modes along one slot. */
struct ridge {
    struct block_climb climb;
    size_t size, along; /* within the block */
    bool *held;
    double *unit, *last, *tangent, *matrix;
    struct summit summit;
    double log_width, height; /* of the slice through `last`, and the logarithm of its mass */
    struct arena *arena;
};

/* At a true peak, takes the slice's width and the next climb's units from the curvature. */
static void measure_slice(struct ridge *ridge)
{
    const size_t size = ridge->size;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            ridge->matrix[i * size + j] =
                ridge->held[i] || ridge->held[j] ? i == j : -ridge->summit.hessian[i * size + j];
    double *factor = ridge->matrix + size * size;
    if (!matrix_factor(size, ridge->matrix, 0, factor))
        return;
    ridge->log_width = -matrix_log_determinant(size, factor) / 2;
    for (size_t i = 0; i < size; i++)
        ridge->unit[i] = 3 / sqrt(ridge->matrix[i * (size + 1)]);
}

static bool step_to(struct ridge *ridge, double place)
{
    struct summit *summit = &ridge->summit;
    const double step = place - ridge->last[ridge->along];
    for (size_t i = 0; i < ridge->size; i++)
        summit->point[i] = ridge->last[i] + step * ridge->tangent[i];
    summit->point[ridge->along] = place;
    const struct objective objective = block_objective(&ridge->climb, ridge->unit);
    newton_climb(&objective, &(struct newton_options){ridge->held, 1e-3, NULL}, summit, ridge->arena);
    const bool on_kink = ridge->climb.posterior->has_kinks && isfinite(summit->value);
    if ((summit->ascent == ASCENT_STUCK && !on_kink) ||
        peak_has_collapsed(summit, ridge->size,
                           ridge->climb.posterior->problem->unit + ridge->climb.block.begin))
        return false;
    if (summit->ascent != ASCENT_LEVEL)
        measure_slice(ridge);
    ridge->height = summit->value + ridge->log_width;
    for (size_t i = 0; i < ridge->size; i++) {
        const bool is_placed = step != 0 && summit->ascent != ASCENT_LEVEL;
        ridge->tangent[i] = is_placed ? (summit->point[i] - ridge->last[i]) / step : 0;
        ridge->last[i] = summit->point[i];
    }
    return true;
}

/* False where the ridge is lost, as it is when a double can no longer follow it. */
static bool walk_to(struct ridge *ridge, double place)
{
    double share = 1;
    for (int retries = 0; retries <= MOST_RETRIES;) {
        const double from = ridge->last[ridge->along];
        if (!step_to(ridge, share < 1 ? from + share * (place - from) : place)) {
            share /= 3;
            retries++;
        } else if (share < 1) {
            share = smaller(1, 2 * share);
        } else {
            return true;
        }
    }
    return false;
}

static struct ridge ridge_from(const struct posterior *posterior, size_t slot, const double *origin,
                               struct arena *arena)
{
    const struct block block = posterior_block(posterior, slot);
    const size_t size = block.end - block.begin;
    struct ridge ridge = {.climb = {posterior, block, arena_copy(arena, origin, posterior->size)},
                          .size = size,
                          .along = slot - block.begin,
                          .held = arena_zeroed(arena, size, sizeof(bool)),
                          .unit = arena_copy(arena, posterior->problem->unit + block.begin, size),
                          .last = arena_copy(arena, origin + block.begin, size),
                          .tangent = arena_zeroed(arena, size, sizeof(double)),
                          .matrix = arena_doubles(arena, 2 * size * size),
                          .summit = summit_new(size, arena),
                          .arena = arena};
    ridge.held[ridge.along] = true;
    return ridge;
}

/* What one walk has seen. */
struct walk {
    double distance[MOST_STATIONS], drop[MOST_STATIONS];
    size_t stations;
    bool is_open; /* the prior has infinite mass this way */
};

/* The fall of the log density over a doubling of the distance, `back` doublings before the last. */
static double fall(const struct walk *walk, size_t back)
{
    const size_t end = walk->stations - 1 - 2 * back;
    return walk->stations > 2 * back + 2 ? walk->drop[end] - walk->drop[end - 2] : NAN;
}

/* Like a power of the distance that integrates, or like an exponential however slow. */
static bool is_dying(const struct walk *walk)
{
    const double last = fall(walk, 0), before = fall(walk, 1);
    return (last > 0.9 && last > 0.8 * before) || (last > 2e-3 && last > 1.8 * before && before > 0);
}

static bool has_seen_enough(const struct walk *walk, double mass)
{
    const double distance = walk->distance[walk->stations - 1], drop = walk->drop[walk->stations - 1];
    if (drop > NEGLIGIBLE && !walk->is_open)
        return true;
    /* No limiting family fits so much worse than the best. */
    return drop > 40 * (mass + 5) || (distance >= FAR && drop > NEGLIGIBLE && is_dying(walk));
}

/* For a walk that could go no further. Against a proper prior only a likelihood with no bound can win. */
static bool ends_with_infinite_mass(const struct walk *walk)
{
    const double distance = walk->distance[walk->stations - 1], last = fall(walk, 0);
    if (!walk->is_open)
        return distance >= 8 && last < -0.5 && last < 1.5 * fall(walk, 1);
    return distance >= FAR / 2 ? !is_dying(walk) : distance >= 2 && last < 0.1;
}

static void add_outpost(struct posterior *posterior, const struct ridge *ridge, const struct walk *walk,
                        double *room)
{
    const size_t last = walk->stations - 1;
    const double stride = walk->distance[last] - walk->distance[last - 1];
    const double slope = (walk->drop[last] - walk->drop[last - 1]) / stride;
    memcpy(room, ridge->climb.point, posterior->size * sizeof *room);
    posterior->outpost[posterior->outposts++] =
        (struct outpost){room, ridge->climb.block.begin + ridge->along,
                         exp(-walk->drop[last]) / larger(slope, 1 / walk->distance[last]), false};
}

struct probe {
    struct posterior *posterior;
    size_t slot;
    const double *origin;
    double spread; /* in units */
    double mass;   /* seen so far, in units, where the height at the origin is 1 */
    double *room;  /* for the outposts' points */
    size_t first_outpost;
};

static void note_station(struct probe *probe, const struct ridge *ridge, const struct walk *walk)
{
    struct posterior *posterior = probe->posterior;
    const size_t last = walk->stations - 1, outposts = posterior->outposts - probe->first_outpost;
    probe->mass += (walk->distance[last] - walk->distance[last - 1]) *
                   exp(-(walk->drop[last] + walk->drop[last - 1]) / 2);
    if (walk->drop[last - 1] < NEGLIGIBLE - 3 && outposts < MOST_OUTPOSTS_PER_SLOT)
        add_outpost(posterior, ridge, walk, probe->room + outposts * posterior->size);
}

static bool has_infinite_mass(struct probe *probe, int direction, struct arena *arena)
{
    struct posterior *posterior = probe->posterior;
    const double start = probe->origin[probe->slot], unit = posterior->problem->unit[probe->slot];
    struct ridge ridge = ridge_from(posterior, probe->slot, probe->origin, arena);
    if (!step_to(&ridge, start))
        return false;
    const double top = ridge.height, limit = direction > 0 ? posterior->fence[probe->slot].high
                                                           : posterior->fence[probe->slot].low;
    const struct prior *prior = &posterior->prior[probe->slot];
    struct walk walk = {
        .stations = 1,
        .is_open = prior_is_open(prior, direction) &&
                   limit == prior_end(prior, problem_scale(posterior->problem, probe->slot), direction)};
    for (int power = (int)floor(2 * log2(clamp(2.5 * probe->spread, 1e-10, 1)));; power++) {
        const double distance = exp2(power / 2.0);
        if (distance > FARTHEST || !walk_to(&ridge, start + direction * distance * unit))
            return ends_with_infinite_mass(&walk);
        walk.distance[walk.stations] = distance;
        walk.drop[walk.stations++] = top - ridge.height;
        note_station(probe, &ridge, &walk);
        if (has_seen_enough(&walk, posterior->problem->mass))
            return false;
        if (top - ridge.height > NEGLIGIBLE && power < -6)
            power += 4; /* a large sample's peak is far narrower than anything that follows it */
    }
}

int probe_slot(struct posterior *posterior, size_t slot, const double *origin, struct arena *arena)
{
    struct probe probe = {posterior,
                          slot,
                          origin,
                          posterior->spread[slot] / posterior->problem->unit[slot],
                          0,
                          arena_doubles(arena, MOST_OUTPOSTS_PER_SLOT * posterior->size),
                          posterior->outposts};
    int infinite = 0;
    for (int direction = -1; direction <= 1 && !infinite; direction += 2) {
        const struct arena_mark mark = arena_mark(arena);
        const size_t before = posterior->outposts;
        infinite = has_infinite_mass(&probe, direction, arena) ? direction : 0;
        if (posterior->outposts > before)
            posterior->outpost[posterior->outposts - 1].is_remote = true;
        arena_release(arena, mark);
    }
    for (size_t i = probe.first_outpost; i < posterior->outposts; i++) {
        struct outpost *outpost = &posterior->outpost[i];
        outpost->share = smaller(1, outpost->share / probe.mass);
        outpost->is_remote = outpost->is_remote || outpost->share < 1e-8;
    }
    return infinite;
}
