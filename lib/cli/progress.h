/* A line on the terminal that tells how far long work has come. Any thread may call these. */
#ifndef CENSOR_CLI_PROGRESS_H
#define CENSOR_CLI_PROGRESS_H

#include <pthread.h>
#include <stdbool.h>

struct progress {
    const char *name; /* NULL if there is to be no such line */
    double start, due;
    bool visible;
    pthread_mutex_t lock;
};

/* Seconds from some fixed time. */
double clock_seconds(void);

void progress_init(struct progress *progress, const char *name);

/* Has the form that struct threads asks for. */
void progress_fraction(void *progress, double fraction);

/* For work of unknown size. */
void progress_count(struct progress *progress, double replicates);

void progress_clear(struct progress *progress);

#endif
