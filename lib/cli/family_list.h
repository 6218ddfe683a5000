/* Several families at once, for the tools that compare them. */
#ifndef CENSOR_CLI_FAMILY_LIST_H
#define CENSOR_CLI_FAMILY_LIST_H

#include "cli/fitting_tool.h"
#include "cli/request.h"

enum { MAX_FAMILIES = 64 };

struct family_list {
    struct law *law[MAX_FAMILIES];
    bool is_default; /* so a family that the covariates do not suit is left out, and is no fault */
    struct requests requests;
    const struct family_requests *last;
    struct buffer key;
    size_t count;
};

/* Each name may be a comma-separated list, and "all" stands for every built-in family. The list starts
 * zeroed, and is to be freed even after a fault. */
bool family_list_read(struct family_list *list, const struct texts *names, const struct fit_options *options,
                      struct run *run);

/* Adds the built-in families that are meant for positive times. */
bool family_list_of_lifetimes(struct family_list *list, const struct fit_options *options, struct run *run);
void family_list_free(struct family_list *list);

/* For one set of covariates. */
struct family_requests {
    struct span key;
    size_t count;
    const struct request *of[MAX_FAMILIES];
    const char *left_out; /* the names of any others; else NULL */
};

/* The covariates may be NULL. The result lasts as long as the list, and is NULL after a fault. */
const struct family_requests *family_list_requests(struct family_list *list,
                                                   const struct covariates *covariates, struct error *error);

#endif
