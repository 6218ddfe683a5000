/* Whether a posterior is proper: Laplace's approximation to each coefficient's marginal is followed to its
 * far ends, to see if the mass dies away. */
#include "bayes/mode/conditional_modes.h"

#include "num/logspace.h"

/* The density is taken at distances, in units, that double every second time. */
enum { MOST_DISTANCES = 96, MOST_POINTS_EACH = 64 };

#define FAR 32.0        /* a likelihood that levels off exponentially has done so by here */
#define FARTHEST 1024.0 /* one that does so as a power shows it by here */
#define NEGLIGIBLE 30.0 /* a drop in the log density past which the mass no longer counts */

/* How the log density falls in one direction. */
struct density_decay {
    double distance[MOST_DISTANCES], drop[MOST_DISTANCES];
    size_t count;
    bool is_open;     /* the prior has infinite mass this way */
    bool is_lifted;   /* by a prior whose density grows this way */
    bool may_recover; /* the density, however far it has fallen */
};

/* The fall of the log density over a doubling of the distance, `back` doublings before the last. */
static double fall(const struct density_decay *decay, size_t back)
{
    const size_t end = decay->count - 1 - 2 * back;
    return decay->count > 2 * back + 2 ? decay->drop[end] - decay->drop[end - 2] : NAN;
}

/* Like a power of the distance that integrates, or like an exponential however slow. A prior that grows
 * exponentially will outdo any power in the end. */
static bool is_dying(const struct density_decay *decay)
{
    const double last = fall(decay, 0), before = fall(decay, 1);
    return (last > 0.9 && last > (decay->is_lifted ? 1.5 : 0.8) * before) ||
           (last > 2e-3 && last > 1.8 * before && before > 0);
}

static bool has_seen_enough(const struct density_decay *decay, double mass)
{
    const double distance = decay->distance[decay->count - 1], drop = decay->drop[decay->count - 1];
    if (drop > NEGLIGIBLE && !(decay->is_open && decay->may_recover))
        return true;
    /* No limiting family fits so much worse than the best. */
    return drop > 40 * (mass + 5) || (distance >= FAR && drop > NEGLIGIBLE && is_dying(decay));
}

/* For a ridge that goes no further. Against a proper prior only a likelihood with no bound can win. */
static bool ends_with_infinite_mass(const struct density_decay *decay)
{
    const double distance = decay->distance[decay->count - 1], last = fall(decay, 0);
    if (!decay->is_open)
        return distance >= 8 && last < -0.5 && last < 1.5 * fall(decay, 1);
    return distance >= FAR / 2 ? !is_dying(decay) : distance >= 2 && last < 0.1;
}

struct propriety_check {
    struct posterior *posterior;
    size_t coefficient;
    const double *origin;

    double mass;  /* seen so far, in units, where the height at the origin is 1 */
    double *room; /* for the far points' points */
    size_t first_point;
};

/* Adds the last step's mass, and keeps its end if any to speak of lies beyond. */
static void note_step(struct propriety_check *check, const struct mode_ridge *ridge,
                      const struct density_decay *decay)
{
    struct posterior *posterior = check->posterior;
    const size_t last = decay->count - 1, kept = posterior->far_points - check->first_point;
    const double stride = decay->distance[last] - decay->distance[last - 1];
    const double drop = decay->drop[last], before = decay->drop[last - 1];
    check->mass += stride * exp(-(drop + before) / 2);
    if (!(before < NEGLIGIBLE - 3) || kept == MOST_POINTS_EACH)
        return;
    const double tangent =
        fabs(ridge->optimum.gradient[ridge->along]) * posterior->model->unit[check->coefficient];
    const double slope = larger((drop - before) / stride, 0.9 * tangent);
    double *point = check->room + kept * posterior->size;
    memcpy(point, ridge->climb.point, posterior->size * sizeof *point);
    posterior->far_point[posterior->far_points++] =
        (struct tail_point){point, check->coefficient, exp(-drop) / larger(slope, 1 / decay->distance[last])};
}

/* A built-in family's likelihood levels off only at a limiting family, under late entry, a horizon or causes,
 * or where no failure was timed; and the default priors never lift it. */
static bool may_recover(const struct posterior *posterior, const struct block *block)
{
    const struct model *model = posterior->model;
    const struct law *law = model->law;
    bool may = law->has_unknown_limits || law->limits > 0 || law_has_edge(law, EDGE_ODDS) || law_causes(law);
    for (size_t row = block->first_row; row < block->end_row; row++)
        may = may || model->stratum[row].entry.count > 0 || model->stratum[row].fail.count == 0 ||
              stratum_has_horizon(&model->stratum[row]);
    for (size_t c = block->begin; c < block->end; c++)
        may = may || posterior->prior[c].text.length > 0;
    return may;
}

static struct density_decay decay_new(const struct mode_ridge *ridge, size_t coefficient, int direction)
{
    const struct posterior *posterior = ridge->climb.posterior;
    const struct prior *prior = &posterior->prior[coefficient];
    const struct range *range = model_range(posterior->model, coefficient);
    const double limit =
        direction > 0 ? posterior->support[coefficient].high : posterior->support[coefficient].low;
    const bool is_open = prior_is_open(prior, direction) && limit == prior_end(prior, range, direction);
    return (struct density_decay){
        .count = 1,
        .is_open = is_open,
        .is_lifted = is_open && isinf(limit) &&
                     direction * prior_log_density(prior, range, direction * 100.0).first > 1e-9,
        .may_recover = may_recover(posterior, &ridge->climb.block)};
}

static bool has_infinite_mass(struct propriety_check *check, int direction, struct arena *arena)
{
    struct posterior *posterior = check->posterior;
    const double start = check->origin[check->coefficient], unit = posterior->model->unit[check->coefficient];
    struct mode_ridge ridge;
    if (!ridge_start(&ridge, posterior, check->coefficient, check->origin, arena))
        return false;
    const double top = ridge.height;
    struct density_decay decay = decay_new(&ridge, check->coefficient, direction);
    for (int power =
             (int)floor(2 * log2(clamp(2.5 * (posterior->spread[check->coefficient] / unit), 1e-10, 1)));
         ; power++) {
        const double distance = exp2(power / 2.0);
        if (distance > FARTHEST || !ridge_move(&ridge, start + direction * distance * unit))
            return ends_with_infinite_mass(&decay);
        decay.distance[decay.count] = distance;
        decay.drop[decay.count++] = top - ridge.height;
        note_step(check, &ridge, &decay);
        if (decay.is_open && distance >= FAR && fabs(fall(&decay, 0)) < 1e-4)
            return true;
        if (has_seen_enough(&decay, posterior->model->mass))
            return false;
        if (top - ridge.height > NEGLIGIBLE && power < -6)
            power += 4; /* a large sample's peak is far narrower than anything that follows it */
    }
}

/* The direction, -1 or 1, in which the mass is infinite, or 0. */
static int infinite_direction(struct posterior *posterior, size_t coefficient, const double *origin,
                              struct arena *arena)
{
    struct propriety_check check = {posterior,
                                    coefficient,
                                    origin,
                                    0,
                                    arena_doubles(arena, MOST_POINTS_EACH * posterior->size),
                                    posterior->far_points};
    int infinite = 0;
    for (int direction = -1; direction <= 1 && !infinite; direction += 2) {
        const struct arena_mark mark = arena_mark(arena);
        infinite = has_infinite_mass(&check, direction, arena) ? direction : 0;
        arena_release(arena, mark);
    }
    for (size_t i = check.first_point; i < posterior->far_points; i++)
        posterior->far_point[i].share = smaller(1, posterior->far_point[i].share / check.mass);
    return infinite;
}

static double limit_of(const struct posterior *posterior, size_t coefficient, int direction)
{
    return range_value(model_range(posterior->model, coefficient),
                       support_value(&posterior->support[coefficient], copysign(INFINITY, direction)));
}

const char *posterior_infinite_mass(struct posterior *posterior, const double *origin, struct arena *arena)
{
    const char *where = NULL, *needy = NULL;
    posterior->far_point = arena_take(arena, posterior->size * MOST_POINTS_EACH, sizeof(struct tail_point));
    for (size_t c = 0, found = 0; c < posterior->size && found < 3; c++) {
        const int direction = infinite_direction(posterior, c, origin, arena);
        if (direction == 0)
            continue;
        const char *name = posterior_coefficient_name(posterior, c, arena);
        where = arena_printf(arena, "%s%sas %s goes to %g", found ? where : "", found ? " and " : "", name,
                             limit_of(posterior, c, direction));
        needy = found++ ? "one or more of them" : name;
    }
    return where ? arena_printf(arena,
                                "the posterior has infinite mass %s; give %s a prior that dies away there, "
                                "with --prior, or use --fix",
                                where, needy)
                 : NULL;
}
