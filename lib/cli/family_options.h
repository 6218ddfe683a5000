/* The options that name a family. */
#ifndef CENSOR_CLI_FAMILY_OPTIONS_H
#define CENSOR_CLI_FAMILY_OPTIONS_H

#include "cli/tool_run.h"
#include "law/law.h"

struct family_options {
    const char *name;       /* NULL unless given */
    struct texts of_causes; /* each as CAUSE=FAMILY */
    struct texts ranges;
};

/* -d; and --range with --support. The target of each is a struct family_options. */
extern const struct option_spec family_specs[], range_specs[];

/* A usage error if there are ranges, and no formula to take them: among some names, or among the options'
 * own. */
bool ranges_have_formula(const struct texts *ranges, const struct texts *names, struct error *error);
bool family_options_suit(const struct family_options *options, struct error *error);

/* The law of a family's name, or of a formula with these ranges. NULL after a usage error. */
struct law *law_with_ranges(const char *name, const struct texts *ranges, struct run *run);

/* Where the family of a text such as wear=weibull begins; NULL if it names no cause. */
const char *family_after_cause(const char *text);

#endif
