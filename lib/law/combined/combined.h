/* Laws that are built from others. The rest of lib/law hands them to these. */
#ifndef CENSOR_LAW_COMBINED_COMBINED_H
#define CENSOR_LAW_COMBINED_COMBINED_H

#include "expr/graph.h"
#include "law/member.h"

/* In parse.c. Whether the text is such as cure(weibull) or weibull3. */
bool names_combination(struct span text);
struct law *law_of_combination(struct span text, struct error *error);
void offer_combinations(struct error *error);

/* The families that have a name for their shifted form, which ends in 3. Ends with NULL. */
extern const char *const shifted_families[];

/* In facts.c. Takes over the parts, even after a usage error. */
struct law *law_combine(enum combiner how, const char *name, struct law *const *part, size_t parts,
                        struct error *error);

/* In terms.c. With any factor on time, but none on the hazard. */
void combine_terms(const struct law *law, struct graph *graph, expr term[TERMS]);

/* In from_parts.c. The first two decline, changing nothing, where the parts' own do not give the whole's. */
bool combined_places(const struct member *member, double *values, size_t count);
bool combined_mean_jet(const struct member *member, enum order order, struct jet *place);
const char *combined_fault(const struct member *member);

#endif
