#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#define CLEAR_LINE "\r\033[K"

static const double first_after = 1, then_every = 0.2;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_init(struct progress *progress, const char *name)
{
    const double now = clock_seconds();
    *progress = (struct progress){name, now, now + first_after, false, PTHREAD_MUTEX_INITIALIZER};
}

static void show(struct progress *progress, double fraction, double replicates)
{
    if (!progress->name || pthread_mutex_trylock(&progress->lock) != 0)
        return;
    const double now = clock_seconds(), left = ceil((now - progress->start) * (1 - fraction) / fraction);
    if (now >= progress->due) {
        if (isnan(fraction))
            fprintf(stderr, CLEAR_LINE "%s: %.0f replicates", progress->name, replicates);
        else
            fprintf(stderr, CLEAR_LINE "%s: %.0f%%, %.0f:%02.0f left", progress->name, floor(100 * fraction),
                    floor(left / 60), fmod(left, 60));
        progress->due = now + then_every;
        progress->visible = true;
    }
    pthread_mutex_unlock(&progress->lock);
}

void progress_fraction(void *progress, double fraction)
{
    if (fraction > 0 && fraction <= 1)
        show(progress, fraction, 0);
}

void progress_count(struct progress *progress, double replicates)
{
    show(progress, NAN, replicates);
}

void progress_clear(struct progress *progress)
{
    pthread_mutex_lock(&progress->lock);
    if (progress->visible)
        fputs(CLEAR_LINE, stderr);
    progress->visible = false;
    pthread_mutex_unlock(&progress->lock);
}
