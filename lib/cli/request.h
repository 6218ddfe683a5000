/* The options, read against one family and one set of regressors. A stream may have several in turn. */
#ifndef CENSOR_CLI_REQUEST_H
#define CENSOR_CLI_REQUEST_H

#include "cli/fit_options.h"

struct request {
    struct specification specification;
    struct quantity *quantity;
    size_t quantities;
    struct wanted_conditions at;
    struct request *cause; /* under a law of causes, each one's own; else NULL */
    size_t own_quantities; /* so many of the first are those of these requests */
    uint32_t left_out;     /* a bit for each cause that --without names */
    bool is_prepared;      /* by the tool, */
    void *own;             /* which may keep something here */
};

enum default_quantities {
    EVERY_PARAMETER,
    PARAMETERS_AND_LOGLIK,
    OWN_QUANTITIES /* the tool reads -Q itself, and the request has none */
};

/* Those that have been read so far. */
struct requests {
    const struct fit_options *options;
    enum default_quantities quantities;
    struct arena *arena;
    struct known_request *known;
    struct known_law *laws_of_causes;
    struct buffer key;
};

/* The covariates may be NULL. The result lasts until the requests are freed, and is NULL after a fault. */
struct request *requests_find(struct requests *requests, const struct law *law,
                              const struct covariates *covariates, struct error *error);
/* In cause_request.c. The law of a frame's causes, from each one's. It lasts until the requests are freed,
 * and is NULL after a usage error. */
const struct law *requests_law_of_causes(struct requests *requests, const struct law *const *law,
                                         const struct frame *frame, struct error *error);

/* One cause's values, into the whole's. */
void values_copy_part(struct values *whole, const struct values *own, const struct law_part *part,
                      size_t first_slope, size_t slopes);

/* Sets `key` to all that a request depends on: the terms, the steps and the factors' levels. */
void request_key(struct buffer *key, const struct covariates *covariates);
void requests_free(struct requests *requests);

/* Whether the options may speak of coefficients or causes, and so cannot be checked without a sample. */
bool options_await_sample(const struct fit_options *options);

/* Copies of their specifications. A lone sample can afford to be `thorough`. */
const struct specification *specifications_of(const struct request *const *request, size_t count,
                                              bool thorough, struct arena *arena);

#endif
