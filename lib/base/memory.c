#include "base/memory.h"

#include <errno.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { RED_ZONE = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
enum { RED_ZONE = 0 };
#endif

enum { SMALLEST_BLOCK = 1 << 16, ALIGNMENT = 16, HUGE_BLOCK = 2 << 20 };

struct arena_block {
    struct arena_block *next;
    size_t size;
    alignas(ALIGNMENT) char bytes[];
};

static _Noreturn void out_of_memory(void)
{
    fprintf(stderr, "%s: out of memory; use a smaller sample, fewer draws or fewer jobs\n",
            program_invocation_short_name);
    _Exit(1);
}

static size_t bytes_for(size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
        out_of_memory();
    return bytes ? bytes : 1;
}

void *memory_zeroed(size_t count, size_t size)
{
    void *block = calloc(1, bytes_for(count, size));
    if (!block)
        out_of_memory();
    return block;
}

/* Page faults are otherwise a third of the time to fit a million rows. The advice covers whole pages,
 * as a mapping that it split could no longer be grown in place. */
static void ask_for_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < HUGE_BLOCK)
        return;
    const size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - into_page, into_page + bytes, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

void *memory_resize(void *block, size_t count, size_t size)
{
    void *moved = realloc(block, bytes_for(count, size));
    if (!moved)
        out_of_memory();
    ask_for_huge_pages(moved, count * size);
    return moved;
}

char *memory_text(const char *text, size_t length)
{
    char *copy = memory_zeroed(length + 1, 1);
    if (length > 0)
        memcpy(copy, text, length);
    return copy;
}

void *memory_grow(void *array, size_t *capacity, size_t wanted, size_t size)
{
    if (array && wanted <= *capacity)
        return array;
    const size_t doubled = *capacity < 8 ? 16 : 2 * *capacity;
    *capacity = wanted > doubled ? wanted : doubled;
    return memory_resize(array, *capacity, size);
}

/* A spare block that is too small is replaced, so the chain never outgrows the deepest use. */
static void move_to_next_block(struct arena *arena, size_t bytes)
{
    struct arena_block **link = arena->current ? &arena->current->next : &arena->first;
    if (!*link || (*link)->size < bytes) {
        struct arena_block *after = *link ? (*link)->next : NULL;
        const size_t size = bytes < SMALLEST_BLOCK ? SMALLEST_BLOCK : bytes;
        free(*link);
        *link = memory_resize(NULL, 1, sizeof **link + size);
        (*link)->next = after;
        (*link)->size = size;
    }
    arena->current = *link;
    arena->used = 0;
}

void *arena_take(struct arena *arena, size_t count, size_t size)
{
    const size_t asked = bytes_for(count, size);
    const size_t bytes = (asked + RED_ZONE + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->current || arena->current->size - arena->used < bytes)
        move_to_next_block(arena, bytes);
    char *start = arena->current->bytes + arena->used;
    arena->used += bytes;
    ASAN_POISON_MEMORY_REGION(start, bytes);
    ASAN_UNPOISON_MEMORY_REGION(start, asked);
    return start;
}

void *arena_zeroed(struct arena *arena, size_t count, size_t size)
{
    return memset(arena_take(arena, count, size), 0, count * size);
}

double *arena_doubles(struct arena *arena, size_t count)
{
    return arena_take(arena, count, sizeof(double));
}

double *arena_copy(struct arena *arena, const double *values, size_t count)
{
    return memcpy(arena_doubles(arena, count), values, count * sizeof *values);
}

void *arena_duplicate(struct arena *arena, const void *items, size_t count, size_t size)
{
    return memcpy(arena_take(arena, count, size), items, count * size);
}

const char *arena_printf(struct arena *arena, const char *format, ...)
{
    enum { LONGEST = 512 };
    char *text = arena_take(arena, LONGEST, 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, LONGEST, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(struct arena *arena)
{
    while (arena->first) {
        struct arena_block *next = arena->first->next;
        free(arena->first);
        arena->first = next;
    }
    arena_reset(arena);
}
