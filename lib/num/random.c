#include "num/random.h"

#include "num/vector.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#define GOLDEN UINT64_C(0x9e3779b97f4a7c15)

static uint64_t mix(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

uint64_t random_key(uint64_t key, uint64_t index)
{
    return mix(mix(key + GOLDEN) + GOLDEN * index);
}

struct random random_start(uint64_t key)
{
    struct random random;
    for (uint64_t i = 0; i < 4; i++)
        random.state[i] = mix(key + GOLDEN * (i + 1));
    return random;
}

size_t random_below(struct random *random, size_t bound)
{
    const size_t drawn = (size_t)(random_uniform(random) * (double)bound);
    return drawn < bound ? drawn : bound - 1;
}

void random_exponentials(struct random *random, double *out, size_t count)
{
    struct random local = *random;
    for (size_t i = 0; i < padded(count); i++)
        out[i] = random_uniform(&local);
    *random = local;
    vector_log(out, out, count);
    vector_affine(out, count, -1, 0);
}

static unsigned long bits_for_gsl(void *random)
{
    return (unsigned long)(random_bits(random) >> 32);
}

static double uniform_for_gsl(void *random)
{
    return random_uniform(random);
}

static const gsl_rng_type gsl_view = {"xoshiro256++", 0xffffffffUL,   0, sizeof(struct random), NULL,
                                      bits_for_gsl,   uniform_for_gsl};

double random_normal(struct random *random)
{
    return gsl_ran_gaussian_ziggurat(&(gsl_rng){&gsl_view, random}, 1);
}

double random_log_gamma(struct random *random, double shape)
{
    const double boost = shape < 1 ? log(random_uniform(random)) / shape : 0;
    return boost + log(gsl_ran_gamma(&(gsl_rng){&gsl_view, random}, shape < 1 ? shape + 1 : shape, 1));
}
