/* A field as a status. */
#ifndef CENSOR_IO_READ_STATUS_H
#define CENSOR_IO_READ_STATUS_H

#include "io/detect/layout.h"
#include "sample/sample.h"

/* The item of a list such as "seal,shaft" that the field matches; its text is NULL if there is none. */
struct span failure_code_of(const char *codes, struct span field);

bool status_read(const struct layout *layout, struct span text, enum status *status, struct error *error);

/* Refuses a row on which a column that is left out speaks against the status. */
bool status_stands(const struct layout *layout, const struct fields *fields, enum status status,
                   struct error *error);

#endif
