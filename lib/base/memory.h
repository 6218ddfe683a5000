/* Allocation. Running out of memory ends the process with a message and status 1: it is the one
 * fault that the library does not hand back, as no caller could go on. */
#ifndef CENSOR_BASE_MEMORY_H
#define CENSOR_BASE_MEMORY_H

#include <stddef.h>

#define NEVER_NULL __attribute__((returns_nonnull))

void *memory_zeroed(size_t count, size_t size) NEVER_NULL;
void *memory_resize(void *block, size_t count, size_t size) NEVER_NULL;
char *memory_text(const char *text, size_t length) NEVER_NULL;

/* Returns the array with room for `wanted` items, doubling as needed. */
void *memory_grow(void *array, size_t *capacity, size_t wanted, size_t size) NEVER_NULL;

/* Scratch memory, released in stack order and kept for reuse, so a replicate costs no malloc. */
struct arena {
    struct arena_block *first, *current;
    size_t used;
};

struct arena_mark {
    struct arena_block *block;
    size_t used;
};

void *arena_take(struct arena *arena, size_t count, size_t size) NEVER_NULL;
void *arena_zeroed(struct arena *arena, size_t count, size_t size) NEVER_NULL;
double *arena_doubles(struct arena *arena, size_t count) NEVER_NULL;
double *arena_copy(struct arena *arena, const double *values, size_t count) NEVER_NULL;
void *arena_duplicate(struct arena *arena, const void *items, size_t count, size_t size) NEVER_NULL;
const char *arena_printf(struct arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
void arena_free(struct arena *arena);

static inline struct arena_mark arena_mark(const struct arena *arena)
{
    return (struct arena_mark){arena->current, arena->used};
}

static inline void arena_release(struct arena *arena, struct arena_mark mark)
{
    arena->current = mark.block;
    arena->used = mark.used;
}

static inline void arena_reset(struct arena *arena)
{
    arena_release(arena, (struct arena_mark){0});
}

#endif
