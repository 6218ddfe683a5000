/* Laws, samples and fits, each in one call. A slip in a test's own text ends the program. */
#ifndef CENSOR_UNIT_SUPPORT_TRIAL_H
#define CENSOR_UNIT_SUPPORT_TRIAL_H

#include "fit/maximum.h"
#include "law/family.h"
#include "plan/simulate.h"

void require(bool holds, const struct error *error);

struct law *law_named(const char *text);
struct plan *plan_named(const char *format, ...) PRINTF_LIKE(1, 2);

/* From text such as "shape=2,scale=5". */
struct member member_named(const struct law *law, const char *values);

/* A member of any built-in family, from the kinds of its parameters. Lifetimes are of the order of
 * `time`, and each shape's logarithm is within `spread` of 0. */
struct member member_at_random(const struct law *law, double time, double spread, struct random *random);

/* The time by which this share of the units has failed. */
double member_quantile(const struct member *member, double p);

/* With a member for each of the frame's groups, of which there are one or two. */
struct experiment experiment_of_members(struct frame frame, const struct member *member,
                                        const struct cohort *cohort, size_t cohorts, struct arena *arena);

void sample_simulate(struct sample *sample, const struct member *member, const struct plan *plan,
                     double units, uint64_t key);

/* Systems with as many units as there are loads. The sample's frame lives in the arena. */
void sample_simulate_systems(struct sample *sample, const struct member *member, const struct plan *plan,
                             const struct number_list *load, size_t systems, uint64_t key,
                             struct arena *arena);

/* What a unit shows of its life when watched in one of three ways, between two times of its own. */
struct row row_watched(size_t way, double life, double early, double late);

/* Independent units with every kind of row, and entry ages if asked. */
void sample_of_all_rows(struct sample *sample, const struct member *member, size_t units, bool late_entry,
                        uint64_t key);

/* The failure times in a file of tests/data/ with one on each line. */
void sample_from_list(struct sample *sample, const char *name);
void sample_rescale(struct sample *sample, double factor);

/* As the tools read it, without its plan. */
void sample_print(const struct sample *sample);
void row_print(const struct row *row);

/* A sample's analysis with its maximum-likelihood fits. */
struct fitted {
    struct specification specification;
    struct analysis analysis;
    struct fit *fit;
};

struct fitted *fit_sample(const struct law *law, const struct sample *sample, struct arena *arena);
struct fitted *fit_specified(const struct specification *specification, const struct sample *sample,
                             struct arena *arena);

/* The first row about a quantity such as "quantile:0.1". */
struct target target_named(const struct fitted *fitted, const char *quantity, struct arena *arena);
struct result estimate_of(const struct fitted *fitted, const char *quantity, struct arena *arena);

/* With its 95% profile interval. */
struct result profile_of(const struct fitted *fitted, const char *quantity, struct arena *arena);

double loglik_at(const struct member *member, const struct sample *sample, struct arena *arena);

#endif
