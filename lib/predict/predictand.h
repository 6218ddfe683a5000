/* The things that users ask to have predicted. */
#ifndef CENSOR_PREDICT_PREDICTAND_H
#define CENSOR_PREDICT_PREDICTAND_H

#include "base/error.h"
#include "base/span.h"
#include "predict/survivors.h"

enum predictand_kind {
    PREDICTAND_NEXT,  /* the time of a failure among the units still on test */
    PREDICTAND_NEW,   /* the time of a failure among new units */
    PREDICTAND_WITHIN /* how many survivors fail soon */
};

struct predictand {
    struct span text; /* as typed */
    enum predictand_kind kind;
    double rank, units; /* which failure, and among how many new units */
    double horizon;
};

/* Keeps a pointer to the text. Faults are usage errors. */
bool predictand_parse(struct span text, struct predictand *predictand, struct error *error);

/* What is asked, and of whom. */
struct question {
    const struct predictand *predictand;
    size_t group;
    const struct survivors *survivors; /* NULL for new units */
    const double *x;                   /* the regressors of those, if there are any */
    struct span condition;             /* its label */
    uint32_t left_out;                 /* a bit for each cause that does not act */
};

/* Why it has no answer, or NULL. */
const char *question_fault(const struct question *question, struct arena *arena);

#endif
