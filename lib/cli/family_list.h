/* Several families at once, for the tools that compare them. */
#ifndef CENSOR_CLI_FAMILY_LIST_H
#define CENSOR_CLI_FAMILY_LIST_H

#include "cli/fitting_tool.h"
#include "cli/request.h"

enum { MAX_FAMILIES = 64 };

struct family_list {
    struct law *law[MAX_FAMILIES];
    struct requests requests;
    size_t count;
};

/* Each name may be a comma-separated list, and "all" stands for every built-in family. The list starts
 * zeroed, and is to be freed even after a fault. */
bool family_list_read(struct family_list *list, const struct texts *names, const struct fit_options *options,
                      struct run *run);

/* Adds the built-in families that are meant for positive times. */
bool family_list_of_lifetimes(struct family_list *list, const struct fit_options *options, struct run *run);
void family_list_free(struct family_list *list);

/* Each family's request, for a sample with these covariates, which may be NULL. It lasts as long as the list,
 * and is NULL after a fault. */
const struct request *const *family_list_requests(struct family_list *list,
                                                  const struct covariates *covariates, struct error *error);

/* Copies of their specifications. A lone sample can afford to be `thorough`. */
const struct specification *specifications_of(const struct request *const *request, size_t count,
                                              bool thorough, struct arena *arena);

#endif
