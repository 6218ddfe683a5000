/* Several families at once, for the tools that compare them. */
#ifndef CENSOR_CLI_FAMILY_LIST_H
#define CENSOR_CLI_FAMILY_LIST_H

#include "cli/cause_families.h"
#include "cli/fitting_tool.h"
#include "cli/request.h"

enum { MAX_FAMILIES = 64 };

struct family_list {
    struct law *law[MAX_FAMILIES];
    struct cause_families of_causes; /* each of the others serves the causes that these leave */
    bool is_default; /* so a family that the covariates or causes do not suit is just left out */
    struct requests requests;
    const struct family_requests *last;
    struct buffer key;
    size_t count;
};

/* Each name may be a comma-separated list, and "all" stands for every built-in family. An item may be
 * CAUSE=FAMILY. The list starts zeroed, and is to be freed even after a fault. */
bool family_list_read(struct family_list *list, const struct texts *names, const struct fit_options *options,
                      struct run *run);

/* Adds the families that are compared when none is named. */
bool family_list_of_lifetimes(struct family_list *list, const struct fit_options *options, struct run *run);

/* Adds the families that a stream says it came from. */
bool family_list_of_model(struct family_list *list, const struct true_model *model,
                          const struct fit_options *options, struct run *run);

static inline bool family_list_is_empty(const struct family_list *list)
{
    return list->count + list->of_causes.count == 0;
}

void family_list_free(struct family_list *list);

/* One for each model, under one set of covariates and causes. */
struct family_requests {
    struct span key;
    size_t count;
    const struct request *of[MAX_FAMILIES];
    const char *left_out; /* the names of any others; else NULL */
};

/* The result lasts as long as the list, and is NULL after a fault. */
const struct family_requests *family_list_requests(struct family_list *list, const struct frame *frame,
                                                   struct error *error);

#endif
