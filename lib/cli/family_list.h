/* Several families at once, for the tools that compare them. */
#ifndef CENSOR_CLI_FAMILY_LIST_H
#define CENSOR_CLI_FAMILY_LIST_H

#include "cli/fitting_tool.h"

enum { MAX_FAMILIES = 64 };

struct family_list {
    struct law *law[MAX_FAMILIES];
    struct specification of[MAX_FAMILIES];
    size_t count;
};

/* Each name may be a comma-separated list, and "all" stands for every built-in family. The list starts
 * zeroed, and is to be freed even after a fault. */
bool family_list_read(struct family_list *list, const struct texts *names, const struct fit_options *options,
                      struct run *run);

/* Adds the built-in families that are meant for positive times. */
bool family_list_of_lifetimes(struct family_list *list, const struct fit_options *options, struct run *run);
void family_list_free(struct family_list *list);

/* Copies that search from more starting points, as a lone sample can afford. */
const struct specification *family_list_thorough(const struct family_list *list, struct arena *arena);

#endif
