#include "check.h"

#include "base/number_text.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SHOWN = 60 };

static char subject[512];
static long checks, failures;

void checks_begin(void)
{
    gsl_set_error_handler_off();
}

int checks_end(void)
{
    printf("%ld checks, %ld failed\n", checks, failures);
    return checks > 0 && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

void checks_about(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(subject, sizeof subject, format, arguments);
    va_end(arguments);
}

static bool should_show(bool holds)
{
    checks++;
    return !holds && ++failures <= MOST_SHOWN;
}

bool check_at(const char *file, int line, bool holds, const char *what)
{
    if (should_show(holds))
        printf("%s:%d: %s: not so: %s\n", file, line, subject, what);
    return holds;
}

bool check_near_at(const char *file, int line, double found, double wanted, double tolerance, double floor,
                   const char *what)
{
    const bool holds =
        found == wanted || (isfinite(wanted) && fabs(found - wanted) <= tolerance * (floor + fabs(wanted)));
    if (should_show(holds))
        printf("%s:%d: %s: %s is %.15g, not %.15g\n", file, line, subject, what, found, wanted);
    return holds;
}

void checks_begin_run(int argc, char **argv, int most, const char *usage, uint64_t *const number[3])
{
    bool good = argc >= 3 && argc <= most + 1;
    for (int i = 1; good && i < argc && i <= 3; i++)
        good = number_read_whole(span_of(argv[i]), number[i - 1]);
    if (!good) {
        fprintf(stderr, "usage: %s\n", usage);
        exit(EXIT_USAGE);
    }
    checks_begin();
    setvbuf(stdout, NULL, _IOLBF, 0);
}
