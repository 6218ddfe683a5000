/* Whether a posterior is proper: Laplace's approximation to each coefficient's marginal is followed to its
 * far ends, to see if the mass dies away. */
#include "bayes/mode/conditional_modes.h"

#include "num/logspace.h"

/* Stations lie at distances, in units, that double every second time. */
enum { MOST_STATIONS = 96, MOST_OUTPOSTS_PER_COEFFICIENT = 64 };

#define FAR 32.0        /* a likelihood that levels off exponentially has done so by here */
#define FARTHEST 1024.0 /* one that does so as a power shows it by here */
#define NEGLIGIBLE 30.0 /* a drop in the log density past which the mass no longer counts */

/* What one walk has seen. */
struct walk {
    double distance[MOST_STATIONS], drop[MOST_STATIONS];
    size_t stations;
    bool is_open;     /* the prior has infinite mass this way */
    bool is_lifted;   /* by a prior whose density grows this way */
    bool may_recover; /* the density, however far it has fallen */
};

/* The fall of the log density over a doubling of the distance, `back` doublings before the last. */
static double fall(const struct walk *walk, size_t back)
{
    const size_t end = walk->stations - 1 - 2 * back;
    return walk->stations > 2 * back + 2 ? walk->drop[end] - walk->drop[end - 2] : NAN;
}

/* Like a power of the distance that integrates, or like an exponential however slow. A prior that grows
 * exponentially will outdo any power in the end. */
static bool is_dying(const struct walk *walk)
{
    const double last = fall(walk, 0), before = fall(walk, 1);
    return (last > 0.9 && last > (walk->is_lifted ? 1.5 : 0.8) * before) ||
           (last > 2e-3 && last > 1.8 * before && before > 0);
}

static bool has_seen_enough(const struct walk *walk, double mass)
{
    const double distance = walk->distance[walk->stations - 1], drop = walk->drop[walk->stations - 1];
    if (drop > NEGLIGIBLE && !(walk->is_open && walk->may_recover))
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

struct probe {
    struct posterior *posterior;
    size_t coefficient;
    const double *origin;

    double mass;  /* seen so far, in units, where the height at the origin is 1 */
    double *room; /* for the outposts' points */
    size_t first_outpost;
};

/* Adds the last step's mass, and keeps its end if any to speak of lies beyond. */
static void note_station(struct probe *probe, const struct ridge *ridge, const struct walk *walk)
{
    struct posterior *posterior = probe->posterior;
    const size_t last = walk->stations - 1, kept = posterior->outposts - probe->first_outpost;
    const double stride = walk->distance[last] - walk->distance[last - 1];
    const double drop = walk->drop[last], before = walk->drop[last - 1];
    probe->mass += stride * exp(-(drop + before) / 2);
    if (!(before < NEGLIGIBLE - 3) || kept == MOST_OUTPOSTS_PER_COEFFICIENT)
        return;
    const double tangent =
        fabs(ridge->optimum.gradient[ridge->along]) * posterior->model->unit[probe->coefficient];
    const double slope = larger((drop - before) / stride, 0.9 * tangent);
    double *point = probe->room + kept * posterior->size;
    memcpy(point, ridge->climb.point, posterior->size * sizeof *point);
    posterior->outpost[posterior->outposts++] =
        (struct outpost){point, probe->coefficient, exp(-drop) / larger(slope, 1 / walk->distance[last])};
}

/* A built-in family's likelihood levels off only at a limiting family, under late entry, or where no failure
 * was timed; and the default priors never lift it. */
static bool may_recover(const struct posterior *posterior, const struct block *block)
{
    const struct model *model = posterior->model;
    const struct law *law = model->law;
    bool may = law->has_unknown_limits || law->limits > 0 || law_has_edge(law, EDGE_ODDS);
    for (size_t group = block->first_row; group < block->end_row; group++)
        may = may || model->stratum[group].entry.count > 0 || model->stratum[group].fail.count == 0;
    for (size_t coefficient = block->begin; coefficient < block->end; coefficient++)
        may = may || posterior->prior[coefficient].text.length > 0;
    return may;
}

static struct walk walk_new(const struct ridge *ridge, size_t coefficient, int direction)
{
    const struct posterior *posterior = ridge->climb.posterior;
    const struct prior *prior = &posterior->prior[coefficient];
    const struct range *range = model_range(posterior->model, coefficient);
    const double limit =
        direction > 0 ? posterior->fence[coefficient].high : posterior->fence[coefficient].low;
    const bool is_open = prior_is_open(prior, direction) && limit == prior_end(prior, range, direction);
    return (struct walk){.stations = 1,
                         .is_open = is_open,
                         .is_lifted =
                             is_open && isinf(limit) &&
                             direction * prior_log_density(prior, range, direction * 100.0).first > 1e-9,
                         .may_recover = may_recover(posterior, &ridge->climb.block)};
}

static bool has_infinite_mass(struct probe *probe, int direction, struct arena *arena)
{
    struct posterior *posterior = probe->posterior;
    const double start = probe->origin[probe->coefficient], unit = posterior->model->unit[probe->coefficient];
    struct ridge ridge;
    if (!ridge_start(&ridge, posterior, probe->coefficient, probe->origin, arena))
        return false;
    const double top = ridge.height;
    struct walk walk = walk_new(&ridge, probe->coefficient, direction);
    for (int power =
             (int)floor(2 * log2(clamp(2.5 * (posterior->spread[probe->coefficient] / unit), 1e-10, 1)));
         ; power++) {
        const double distance = exp2(power / 2.0);
        if (distance > FARTHEST || !ridge_walk(&ridge, start + direction * distance * unit))
            return ends_with_infinite_mass(&walk);
        walk.distance[walk.stations] = distance;
        walk.drop[walk.stations++] = top - ridge.height;
        note_station(probe, &ridge, &walk);
        if (walk.is_open && distance >= FAR && fabs(fall(&walk, 0)) < 1e-4)
            return true;
        if (has_seen_enough(&walk, posterior->model->mass))
            return false;
        if (top - ridge.height > NEGLIGIBLE && power < -6)
            power += 4; /* a large sample's peak is far narrower than anything that follows it */
    }
}

/* The direction, -1 or 1, in which the mass is infinite, or 0. */
static int probe_coefficient(struct posterior *posterior, size_t coefficient, const double *origin,
                             struct arena *arena)
{
    struct probe probe = {posterior,
                          coefficient,
                          origin,
                          0,
                          arena_doubles(arena, MOST_OUTPOSTS_PER_COEFFICIENT * posterior->size),
                          posterior->outposts};
    int infinite = 0;
    for (int direction = -1; direction <= 1 && !infinite; direction += 2) {
        const struct arena_mark mark = arena_mark(arena);
        infinite = has_infinite_mass(&probe, direction, arena) ? direction : 0;
        arena_release(arena, mark);
    }
    for (size_t i = probe.first_outpost; i < posterior->outposts; i++)
        posterior->outpost[i].share = smaller(1, posterior->outpost[i].share / probe.mass);
    return infinite;
}

static double limit_of(const struct posterior *posterior, size_t coefficient, int direction)
{
    return range_value(model_range(posterior->model, coefficient),
                       fence_value(&posterior->fence[coefficient], copysign(INFINITY, direction)));
}

const char *posterior_infinite_mass(struct posterior *posterior, const double *origin, struct arena *arena)
{
    const char *where = NULL, *needy = NULL;
    posterior->outpost =
        arena_take(arena, posterior->size * MOST_OUTPOSTS_PER_COEFFICIENT, sizeof(struct outpost));
    for (size_t coefficient = 0, found = 0; coefficient < posterior->size && found < 3; coefficient++) {
        const int direction = probe_coefficient(posterior, coefficient, origin, arena);
        if (direction == 0)
            continue;
        const char *name = posterior_coefficient_name(posterior, coefficient, arena);
        where = arena_printf(arena, "%s%sas %s goes to %g", found ? where : "", found ? " and " : "", name,
                             limit_of(posterior, coefficient, direction));
        needy = found++ ? "one or more of them" : name;
    }
    return where ? arena_printf(arena,
                                "the posterior has infinite mass %s; give %s a prior that dies away there, "
                                "with --prior, or use --fix",
                                where, needy)
                 : NULL;
}
