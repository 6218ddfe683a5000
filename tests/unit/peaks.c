/* Likelihoods whose top may be one of several peaks, on an edge, or at a limit outside the family. */
#include "support/check.h"
#include "support/rival.h"
#include "support/trial.h"

#include "num/logspace.h"

#include <stdlib.h>

enum { WEIGHTS = 100 };

/* epl with the weight of its mixture held, as a formula. The weights are closer together towards the ends. */
static struct law *mixture_at(int number, struct arena *arena)
{
    return law_named(
        arena_printf(arena, "sf:(1+%.17g*(t/s)^a)*exp(-(t/s)^a)", square(sin(M_PI_2 * number / WEIGHTS))));
}

static double height_of(const struct law *mixture, const struct sample *sample, struct arena *arena)
{
    const struct fit *fit = fit_specified(&(struct specification){.law = mixture}, sample, arena)->fit;
    CHECK(fit->flag == FLAG_OK);
    return fit->loglik;
}

static void test_epl(uint64_t rounds)
{
    struct law *law = law_named("epl"), *mixture[WEIGHTS + 1];

    struct sample sample = {0};
    struct arena arena = {0};
    for (int i = 0; i <= WEIGHTS; i++)
        mixture[i] = mixture_at(i, &arena);
    uint64_t low = 0, high = 0;
    for (uint64_t round = 0; round < rounds; round++, arena_reset(&arena)) {
        struct random random = random_start(round);
        const struct member member = member_at_random(law, exp(5 * random_normal(&random)), 1.2, &random);
        const double units = 10 + (double)random_below(&random, 90);
        struct plan *plan = plan_named("type2:r=%.0f", ceil(units * (0.5 + 0.5 * random_uniform(&random))));
        sample_simulate(&sample, &member, plan, units, round);
        checks_about("epl in round %d", (int)round);
        double best = -INFINITY;
        for (int i = 0; i <= WEIGHTS; i++)
            best = larger(best, height_of(mixture[i], &sample, &arena));
        const struct fitted *fitted = fit_sample(law, &sample, &arena);
        const struct result theta = estimate_of(fitted, "theta", &arena);
        CHECK(fitted->fit->loglik > best - 1e-8 && fitted->fit->loglik < best + 0.01);
        if (theta.flag == FLAG_BOUNDARY) {
            CHECK((theta.estimate == 0 || theta.estimate == INFINITY) && isnan(theta.se));
            CHECK_CLOSE(fitted->fit->loglik,
                        height_of(mixture[theta.estimate > 0 ? WEIGHTS : 0], &sample, &arena), 1e-10);
            ++*(theta.estimate > 0 ? &high : &low);
        } else {
            CHECK(theta.flag == FLAG_OK && theta.se > 0);
        }
        plan_free(plan);
    }
    CHECK(low > 0 && high > 0 && low + high < rounds);
    sample_free(&sample);
    arena_free(&arena);
    law_free(law);
    for (int i = 0; i <= WEIGHTS; i++)
        law_free(mixture[i]);
}

/* Samples from a limit, about half of which are fitted best there. */
static void test_limit(const struct law *law, const struct law *limit, uint64_t rounds)
{
    struct sample sample = {0};
    struct arena arena = {0};
    uint64_t named = 0;
    struct plan *plan = plan_named("type2:r=32"); /* an inverse Gaussian fits any complete sample */
    for (uint64_t round = 0; round < rounds; round++, arena_reset(&arena)) {
        struct random random = random_start(round);
        const struct member member = member_at_random(limit, 2, 1, &random),
                            near = member_at_random(law, 2, 0, &random);
        checks_about("%s on a sample from %s in round %d", law->name, limit->name, (int)round);
        sample_simulate(&sample, &member, plan, 40, round);
        const struct fit *fit = fit_sample(law, &sample, &arena)->fit;
        const double at_limit = fit_sample(limit, &sample, &arena)->fit->loglik,
                     elsewhere = rival_search(fit->model, near.coordinate, 3, &random).loglik;
        if (fit->flag == FLAG_OK) {
            CHECK(fit->loglik > at_limit && fit->loglik > elsewhere - 1e-6);
        } else if (CHECK(fit->flag == FLAG_NO_MLE && strstr(fit->reason, "towards")) &&
                   strstr(fit->reason, limit->name)) {
            CHECK(at_limit > elsewhere - 1e-6 || strstr(fit->reason, "a double can hold"));
            named++;
        }
    }
    CHECK(4 * named > rounds);
    plan_free(plan);
    sample_free(&sample);
    arena_free(&arena);
}

/* Otherwise some of its units fail at time 0 or never, and it gives no complete sample. */
static bool is_proper(const struct law *law)
{
    const struct member member = {.law = law};
    return isfinite(member_place(&member, 0.1) + member_place(&member, 2));
}

/* An argument asks for more rounds than the tests can afford. */
int main(int argc, char **argv)
{
    const uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 200;
    checks_begin();
    test_epl(rounds);
    for (size_t f = 0; families[f]; f++) {
        struct law *law = law_of_family(families[f]);
        for (size_t i = 0; i < law->limits; i++)
            if (is_proper(law->limit[i].law))
                test_limit(law, law->limit[i].law, rounds / 8);
        law_free(law);
    }
    return checks_end();
}
