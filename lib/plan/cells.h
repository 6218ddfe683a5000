/* The sets of like units in a sample. */
#ifndef CENSOR_PLAN_CELLS_H
#define CENSOR_PLAN_CELLS_H

#include "plan/life_test.h"

struct cells {
    size_t count;
    struct cell *of;
    double *units; /* in each */
    uint32_t *of_row;
};

/* Those of some rows, by group and then by the values of any covariates. Very many conditions are taken as
 * they are numbered. */
struct cells cells_of_rows(struct rows rows, const struct frame *frame, struct arena *arena);

/* Makes each of a sample's cells a system, on which a plan then acts apart. Faults are usage errors. */
bool sample_make_cells_systems(struct sample *sample, struct arena *arena, struct error *error);

#endif
