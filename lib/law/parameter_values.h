/* Parameters by name, as in shape=2,scale=5. Faults are usage errors. */
#ifndef CENSOR_LAW_PARAMETER_VALUES_H
#define CENSOR_LAW_PARAMETER_VALUES_H

#include "base/key_value.h"
#include "law/member.h"

struct parameter_name {
    size_t parameter;
    bool reciprocal; /* the name stands for 1 over the parameter */
};

bool law_has_name(const struct law *law, struct span name, struct parameter_name *found);
bool law_find_name(const struct law *law, struct span name, struct parameter_name *found,
                   struct error *error);
void law_offer_names(const struct law *law, struct error *error);

/* Both figures are 0 for a parameter that is not given, so the coordinates serve as offsets. */
struct values {
    bool given[MAX_PARAMETERS];
    double coordinate[MAX_PARAMETERS];
    double value[MAX_PARAMETERS];
    double *slope; /* of each regressor, or NaN; NULL without covariates. A parameter that varies has its
                      intercept above. */
};

/* These add to `values`. */
bool values_add(const struct law *law, struct key_value item, struct values *values, struct error *error);
bool values_parse(const struct law *law, struct span text, struct values *values, struct error *error);

/* Every parameter must be there, and a formula must be a law at them. */
bool values_parse_all(const struct law *law, struct span text, struct values *values, struct error *error);

/* The range that the built-in families give to a parameter of this name. False if they settle none. */
bool parameter_range_by_name(struct span name, struct range *range);

#endif
