/* Laws that are built from others. The rest of lib/law hands them to these. */
#ifndef CENSOR_LAW_COMBINED_COMBINED_H
#define CENSOR_LAW_COMBINED_COMBINED_H

#include "expr/graph.h"
#include "law/member.h"

/* What lib/law does for any law. It is handed to these, to be done for their parts. */
typedef struct law *law_reader(struct span text, struct error *error);
typedef void terms_of_law(const struct law *law, struct graph *graph, expr term[TERMS]);
typedef void places_of_member(const struct member *member, double *values, size_t count);
typedef void mean_of_member(const struct member *member, enum order order, struct jet *place);

static inline double added_coordinate(const struct member *member, size_t parameter)
{
    return parameter == NO_PARAMETER ? 0 : member->coordinate[parameter];
}

/* In parse.c. Whether the text is such as cure(weibull) or weibull3. */
bool names_combination(struct span text);
struct law *law_of_combination(struct span text, law_reader *read, struct error *error);
void offer_combinations(struct error *error);

/* The families that have a name for their shifted form, which ends in 3. Ends with NULL. */
extern const char *const shifted_families[];

/* In facts.c. Takes over the parts, even after a usage error. */
struct law *law_combine(enum combiner how, const char *name, struct law *const *part, size_t parts,
                        struct error *error);

/* In terms.c. With any factor on time, but none on the hazard. */
void combine_terms(const struct law *law, terms_of_law *terms, struct graph *graph, expr term[TERMS]);

/* In quantiles.c. It declines, changing nothing, where the parts' own do not give the whole's. */
bool combined_places(const struct member *member, double *values, size_t count, places_of_member *places);

/* In means.c. */
void combined_mean_jet(const struct member *member, mean_of_member *mean, enum order order,
                       struct jet *place);

/* In mean_integral.c. */
void combined_mean_integral(const struct member *member, enum order order, struct jet *place);

#endif
