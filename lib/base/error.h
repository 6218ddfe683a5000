/* How the library reports a fault: a message and the exit status that goes with it. */
#ifndef CENSOR_BASE_ERROR_H
#define CENSOR_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum exit_status { EXIT_DONE, EXIT_DATA, EXIT_USAGE, EXIT_NO_ESTIMATE };

struct error {
    enum exit_status status;
    char text[1024];
};

void error_set(struct error *error, enum exit_status status, const char *format, ...) PRINTF_LIKE(3, 4);
void error_append(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
void error_prepend(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds a name to the list of valid ones that ends a message. */
void error_offer(struct error *error, const char *name);

static inline bool failed(void)
{
    return false;
}

/* Each sets the error and is false, for `return bad_data(...)`. */
#define bad_data(error, ...) (error_set(error, EXIT_DATA, __VA_ARGS__), failed())
#define bad_usage(error, ...) (error_set(error, EXIT_USAGE, __VA_ARGS__), failed())

#endif
