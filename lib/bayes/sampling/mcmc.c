/* The method mcmc: Metropolis within Gibbs, along the axes of the posterior's map.
 * Each update proposes either a fresh value from a logistic law fitted to its axis, which leaves a
 * near-normal posterior almost no autocorrelation, or a heavy-tailed step, which copes with any other. */
#include "bayes/method.h"
#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/mixture_chain.h"
#include "bayes/sampling/normalising_map.h"
#include "bayes/sampling/student_mixture.h"
#include "num/logspace.h"
#include "num/random.h"

#include <stdatomic.h>

enum { TUNING_STAGES = 3, ITERATIONS_A_REPORT = 256, FEWEST_TO_TUNE = 20 };

#define LOGISTIC_WIDTH 0.62 /* for each standard deviation: a little more than matches the variance */

struct trials {
    double made, taken;
};

struct chain_axis {
    struct block block;
    double z;                     /* where the chain is */
    double centre, width, stride; /* of the two proposals */
    double fresh_share;           /* how often the first is made */
    double density;               /* of the first at z, up to a constant */
    struct trials fresh, steps;
    double sum, squares;
};

struct chain {
    const struct posterior *posterior;
    const struct normalising_map *map;
    struct random random;
    struct chain_axis *axis;
    struct map_slice slice, trial_slice;
    double *offset; /* from the middle of the slice */
    double *point, *trial;
    double *log_density, *trial_log_density; /* each row's log density */
};

static void set_proposal_density(struct chain_axis *axis)
{
    const double tail = exp(-fabs(axis->z - axis->centre) / axis->width);
    axis->density = tail / square(1 + tail);
}

static double row_log_density(const struct posterior *posterior, size_t row, const double *point)
{
    if (posterior->quadratic)
        return posterior_log_density(posterior, point) / (double)posterior->model->strata;
    return posterior_rows_log_density(posterior, row, row + 1, point);
}

/* Sets the trial point, and returns what the move adds to the logarithm of the map's slope. */
static double place_trial(struct chain *chain, size_t j, double z)
{
    const size_t size = chain->posterior->size;
    const struct map_slice *slice = j == 0 ? &chain->trial_slice : &chain->slice;
    const double step = j == 0 ? 0 : z - chain->axis[j].z;
    if (j == 0)
        normalising_map_slice(chain->map, z, &chain->trial_slice);
    for (size_t i = j; i < chain->axis[j].block.end; i++)
        chain->trial[i] = slice->middle[i] +
                          slice->width[i] * (chain->offset[i] + step * chain->posterior->root[i * size + j]);
    return slice->log_slope - chain->slice.log_slope;
}

static void take_trial(struct chain *chain, size_t j, double z)
{
    struct chain_axis *axis = &chain->axis[j];
    const double step = j == 0 ? 0 : z - axis->z;
    for (size_t i = j; i < axis->block.end; i++) {
        chain->offset[i] += step * chain->posterior->root[i * chain->posterior->size + j];
        chain->point[i] = chain->trial[i];
    }
    for (size_t row = axis->block.first_row; row < axis->block.end_row; row++)
        chain->log_density[row] = chain->trial_log_density[row];
    if (j == 0) {
        const struct map_slice left = chain->slice;
        chain->slice = chain->trial_slice;
        chain->trial_slice = left;
    }
    axis->z = z;
}

/* Moves to z along axis j if the density rises by more than the ratio `needed`. */
static bool try_move(struct chain *chain, size_t j, double z, double needed)
{
    const struct block *block = &chain->axis[j].block;
    double rise = place_trial(chain, j, z);
    for (size_t row = block->first_row; row < block->end_row; row++) {
        chain->trial_log_density[row] = row_log_density(chain->posterior, row, chain->trial);
        rise += chain->trial_log_density[row] - chain->log_density[row];
    }
    const bool is_taken = 1 + rise > needed || exp(rise) > needed;
    if (is_taken)
        take_trial(chain, j, z);
    for (size_t i = j; !is_taken && i < block->end; i++)
        chain->trial[i] = chain->point[i];
    return is_taken;
}

static void update(struct chain *chain, size_t j)
{
    struct chain_axis *axis = &chain->axis[j];
    const bool is_fresh = random_uniform(&chain->random) < axis->fresh_share;
    const double p = random_uniform(&chain->random), q = 1 - p, needed = random_uniform(&chain->random);
    if (is_fresh) {
        axis->fresh.made++;
        if (try_move(chain, j, axis->centre + axis->width * log(p / q), needed * p * q / axis->density)) {
            axis->fresh.taken++;
            axis->density = p * q;
        }
    } else { /* Student's t with 2 degrees of freedom */
        axis->steps.made++;
        if (try_move(chain, j, axis->z + axis->stride * (p - q) / sqrt(2 * p * q), needed)) {
            axis->steps.taken++;
            set_proposal_density(axis);
        }
    }
}

static double acceptance(const struct trials *trials)
{
    return (trials->taken + 1) / (trials->made + 2);
}

/* The last stage keeps the proposals, whose success it has seen, and only chooses between them. */
static void tune(struct chain_axis *axis, double iterations, bool is_last)
{
    const double mean = axis->sum / iterations,
                 spread = sqrt(larger(0, axis->squares / iterations - mean * mean));
    if (is_last) {
        axis->fresh_share = clamp(1.2 * acceptance(&axis->fresh), 0.2, 0.95);
    } else {
        axis->centre = mean;
        axis->width = larger(LOGISTIC_WIDTH * spread, axis->width / 2);
    }
    axis->stride *= clamp(tan(M_PI_2 * acceptance(&axis->steps)) / tan(M_PI_2 * 0.4), 0.2, 5);
    axis->fresh = axis->steps = (struct trials){0, 0};
    axis->sum = axis->squares = 0;
    set_proposal_density(axis);
}

static void burn_in(struct chain *chain, size_t burn)
{
    static const double share[TUNING_STAGES] = {0.2, 0.6, 0.2};
    for (size_t stage = 0, left = burn; stage < TUNING_STAGES; stage++) {
        const bool is_last = stage + 1 == TUNING_STAGES;
        const size_t iterations = is_last ? left : (size_t)(share[stage] * (double)burn);
        for (size_t iteration = 0; iteration < iterations; iteration++)
            for (size_t j = 0; j < chain->posterior->size; j++) {
                update(chain, j);
                chain->axis[j].sum += chain->axis[j].z;
                chain->axis[j].squares += square(chain->axis[j].z);
            }
        for (size_t j = 0; iterations >= FEWEST_TO_TUNE && j < chain->posterior->size; j++)
            tune(&chain->axis[j], (double)iterations, is_last);
        left -= iterations;
    }
}

/* Chains start further apart than the posterior is wide, so that R-hat can tell if they do not meet. */
static struct chain chain_new(const struct normalising_map *map, uint64_t key, struct arena *arena)
{
    const struct posterior *posterior = map->posterior;
    const size_t size = posterior->size, rows = posterior->model->strata;
    struct chain chain = {.posterior = posterior,
                          .map = map,
                          .random = random_start(key),
                          .axis = arena_take(arena, size, sizeof(struct chain_axis)),
                          .slice = map_slice_new(size, arena),
                          .trial_slice = map_slice_new(size, arena),
                          .offset = arena_zeroed(arena, size, sizeof(double)),
                          .log_density = arena_doubles(arena, rows),
                          .trial_log_density = arena_doubles(arena, rows)};
    normalising_map_slice(map, 0, &chain.slice);
    chain.point = arena_copy(arena, chain.slice.middle, size);
    chain.trial = arena_copy(arena, chain.point, size);
    for (size_t row = 0; row < rows; row++)
        chain.log_density[row] = row_log_density(posterior, row, chain.point);
    for (size_t j = 0; j < size; j++) {
        chain.axis[j] = (struct chain_axis){.block = posterior->quadratic ? (struct block){0, size, 0, rows}
                                                                          : posterior_block(posterior, j),
                                            .width = LOGISTIC_WIDTH,
                                            .stride = 2,
                                            .fresh_share = 0.7};
        try_move(&chain, j, 2 * random_normal(&chain.random), 1e-10);
        set_proposal_density(&chain.axis[j]);
    }
    return chain;
}

struct sampler {
    const struct inference *inference;
    uint64_t key;
    struct normalising_map map;
    struct draws draws;
    atomic_size_t done;
};

static void run_chains(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct sampler *sampler = shared;
    const struct inference *inference = sampler->inference;
    const struct posterior *posterior = sampler->map.posterior;
    const struct draws *draws = &sampler->draws;
    for (size_t number = begin; number < end; number++) {
        struct chain chain = chain_new(&sampler->map, random_key(sampler->key, number), arena);
        const size_t first = chain_start(draws->count, draws->chains, number),
                     length = chain_start(draws->count, draws->chains, number + 1) - first;
        burn_in(&chain, inference->sampling.burn);
        for (size_t i = 0; i < length; i++) {
            for (size_t j = 0; j < posterior->size; j++)
                update(&chain, j);
            memcpy(draws->point + (first + i) * posterior->size, chain.point,
                   posterior->size * sizeof(double));
            if ((i + 1) % ITERATIONS_A_REPORT == 0)
                inference_progress(inference, atomic_fetch_add(&sampler->done, ITERATIONS_A_REPORT),
                                   draws->count);
        }
    }
}

static struct draws draw(const struct inference *inference, const struct bayes_part *part)
{
    if (needs_student_mixture(&part->posterior))
        return mixture_chains(inference, part);
    const size_t count = inference->sampling.draws, chains = inference->sampling.chains;
    struct sampler sampler = {
        inference, random_key(inference->key, part->number),
        normalising_map_new(&part->posterior, inference->arena),
        .draws = {count, chains, .point = arena_doubles(inference->arena, count * part->posterior.size)}};
    parallel_for(&(struct threads){.jobs = inference->threads->jobs}, chains, run_chains, &sampler,
                 inference->arena);
    return sampler.draws;
}

const struct bayes_method bayes_mcmc = {"mcmc", NULL, draw, NULL};
