/* Random streams: xoshiro256++ (Blackman and Vigna 2021), seeded through SplitMix64.
 * Seeds are a promise to users, so nothing here may change what a stream gives. */
#ifndef CENSOR_NUM_RANDOM_H
#define CENSOR_NUM_RANDOM_H

#include <stddef.h>
#include <stdint.h>

struct random {
    uint64_t state[4];
};

enum random_purpose { RANDOM_SIM = 1, RANDOM_APPLY, RANDOM_CI, RANDOM_BAYES, RANDOM_PREDICT, RANDOM_GOF };

/* A key for the `index`-th independent stream under `key`. */
uint64_t random_key(uint64_t key, uint64_t index);
struct random random_start(uint64_t key);

static inline uint64_t random_bits(struct random *random)
{
    uint64_t *s = random->state;
    const uint64_t sum = s[0] + s[3], bits = (sum << 23 | sum >> 41) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return bits;
}

/* Never 0 or 1. */
static inline double random_uniform(struct random *random)
{
    return ((double)(int64_t)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

size_t random_below(struct random *random, size_t bound);

/* Fills `padded(count)` places with standard exponentials. */
void random_exponentials(struct random *random, double *out, size_t count);
double random_normal(struct random *random);

/* The logarithm of a gamma variate with rate 1, which stays finite for tiny shapes. */
double random_log_gamma(struct random *random, double shape);

#endif
