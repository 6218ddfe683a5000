/* The things that users ask to have predicted. */
#ifndef CENSOR_PREDICT_PREDICTAND_H
#define CENSOR_PREDICT_PREDICTAND_H

#include "base/error.h"
#include "base/span.h"
#include "predict/survivors.h"

enum future_kind {
    FUTURE_NEXT,  /* the time of a failure among the units still on test */
    FUTURE_NEW,   /* the time of a failure among new units */
    FUTURE_WITHIN /* how many survivors fail soon */
};

struct future {
    struct span text; /* as typed */
    enum future_kind kind;
    double rank, units; /* which failure, and among how many new units */
    double horizon;
};

/* Keeps a pointer to the text. Faults are usage errors. */
bool future_parse(struct span text, struct future *future, struct error *error);

/* What is asked, and of whom. */
struct question {
    const struct future *future;
    size_t group;
    const struct survivors *survivors; /* NULL for new units */
};

/* Why it has no answer, or NULL. */
const char *question_fault(const struct question *question, struct arena *arena);

#endif
