/* The options of the tools that fit a family, and what they ask for. */
#ifndef CENSOR_CLI_FIT_OPTIONS_H
#define CENSOR_CLI_FIT_OPTIONS_H

#include "cli/family_options.h"
#include "interval/confidence.h"
#include "io/read/sample_reader.h"
#include "model/parts_and_targets.h"

struct fit_options {
    struct family_options family;
    const char *fix, *common, *start, *quantities, *scheme;
    uint64_t seed;
    struct reading_options reading;
};

/* --fix, --common and --start; and -Q. The target is a struct fit_options. */
extern const struct option_spec model_specs[], quantity_specs[];

/* The groups for -d, --range and those of model_specs. */
#define MODEL_GROUPS(options)                                                                                \
    {family_specs, &(options)->family, NULL}, {range_specs, &(options)->family, NULL},                       \
    {                                                                                                        \
        model_specs, (options), NULL                                                                         \
    }

struct confidence_options {
    double level;
    enum side side;
};

#define DEFAULT_CONFIDENCE                                                                                   \
    {                                                                                                        \
        0.95, SIDE_TWO                                                                                       \
    }
extern const struct option_spec confidence_specs[];

enum information { INFORMATION_OBSERVED, INFORMATION_MISSING };

/* The target is an enum information. */
extern const struct option_spec information_specs[];

/* The options, read against one family. A stream may name several in turn. */
struct request {
    struct specification specification;
    struct quantity *quantity;
    size_t quantities;
    void *own; /* the tool's */
};

enum default_quantities {
    EVERY_PARAMETER,
    PARAMETERS_AND_LOGLIK,
    OWN_QUANTITIES /* the tool reads -Q itself, and the request has none */
};

bool request_read(struct request *request, const struct law *law, const struct fit_options *options,
                  enum default_quantities quantities, struct arena *arena, struct error *error);

/* Each quantity's true value in each group, and then in all. */
const double *request_truth(const struct request *request, const struct true_model *model,
                            struct arena *arena);

#endif
