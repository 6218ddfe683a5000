/* Forecasts at random, and their plain simulation. */
#ifndef CENSOR_AUDIT_QUESTIONS_H
#define CENSOR_AUDIT_QUESTIONS_H

#include "audit.h"

#include "predict/forecast.h"

/* One that the sample can answer. */
struct question trial_question(struct trial *trial);

/* The time, or the number, in one future of a member of the family. */
double question_simulate(const struct question *question, const struct member *member, struct random *random);

#endif
