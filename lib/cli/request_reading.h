/* The steps of reading a request, which one with causes takes for each. */
#ifndef CENSOR_CLI_REQUEST_READING_H
#define CENSOR_CLI_REQUEST_READING_H

#include "cli/request.h"

struct known_law {
    struct law *law;
    struct known_law *next;
};

/* All of them, where there are no causes. */
bool request_read_plain(struct request *request, const struct requests *requests,
                        const struct covariates *covariates, struct error *error);

/* Any regression, and the conditions. The specification has its law. */
bool request_read_model(struct request *request, const struct requests *requests,
                        const struct covariates *covariates, struct error *error);

/* An item of --fix or --start, and one of --common. */
bool specification_read_values(const struct specification *specification, struct span text,
                               struct values *values, struct error *error);
bool specification_make_common(struct specification *specification, struct span text, struct error *error);

/* Whether it has a parameter, a coefficient or a factor's term of this name. */
bool specification_has_name(const struct specification *specification, struct span name);

/* Room for so many quantities besides every coefficient. */
void request_make_room(struct request *request, size_t quantities, struct arena *arena);

/* An item of -Q, and the default. */
bool request_add_typed(struct request *request, struct span text, struct error *error);
bool request_add_parameters(struct request *request, struct error *error);

/* In cause_request.c. All but the checks of the quantities. */
bool request_read_causes(struct request *request, const struct requests *requests,
                         const struct covariates *covariates, struct error *error);

/* In cause_quantities.c. */
bool request_read_quantities_of_causes(struct request *request, const char *list,
                                       enum default_quantities defaults, struct arena *arena,
                                       struct error *error);

#endif
